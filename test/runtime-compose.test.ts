/** The runtime's `compose` against the compiler's, on coercions laid out as a program's would be. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { CoercionTable } from "../compiler/back/wasm/coercion-table.js";
import { emitMemory } from "../compiler/back/wasm/link.js";
import { Target } from "../compiler/back/wasm/target.js";
import { toClosed } from "../compiler/compile.js";
import { wasiImports } from "../compiler/host/wasi.js";
import { compose } from "../compiler/ir/calculi/compose.js";
import { castToCoercion, coercionToCanonical } from "../compiler/ir/calculi/translate.js";
import { DEFAULT_OPTIONS } from "../compiler/options.js";
import * as layout from "../runtime-as/layout.js";
import { programOf } from "./support/in-process.js";
import { castChain, label, type } from "./support/types.js";

function typed(cast) {
  return { ...cast, coercion: coercionToCanonical(castToCoercion(cast)) };
}

function composeAll(casts) {
  return { from: casts[0].from, to: casts.at(-1).to, coercion: casts.map((cast) => cast.coercion).reduce(compose) };
}

const NO_CASTS = toClosed(programOf("0"), DEFAULT_OPTIONS);

/** A runtime whose table holds `known`. `apart` is laid out in a second table, which the runtime does not see. */
function runtimeWith(known, apart = []) {
  const target = new Target(NO_CASTS, DEFAULT_OPTIONS);
  const second = new CoercionTable(target.statics, target.shapes, target.lowered.proxies);
  const [words, wordsApart] = [known.map((c) => target.coercions.word(c)), apart.map((c) => second.word(c))];
  const secondTable = second.write().address;
  for (const name of ["startHeap", "compose"]) target.m.addFunctionExport(target.runtime.internal(name), `_${name}`);
  emitMemory(target, "test", DEFAULT_OPTIONS);
  const module = new WebAssembly.Module(target.m.emitBinary());
  target.m.dispose();
  const { exports } = new WebAssembly.Instance(module, wasiImports());
  exports._startHeap();
  const load = (address) => new DataView(exports.memory.buffer).getUint32(address, true);

  /** Whether a word of the runtime's table and one of the second table unfold to the same tree. */
  const same = (ours, theirs, assumed = new Set()) => {
    if ([ours, theirs].some((word) => word === 0 || word & layout.COERCION_IMMEDIATE)) return ours === theirs;
    if (assumed.has(`${ours},${theirs}`)) return true;
    assumed.add(`${ours},${theirs}`);
    const both = (offset) => [
      load(load(layout.CONTROL_COERCIONS) + ours + offset),
      load(secondTable + theirs + offset),
    ];
    const head = [layout.NODE_FORM, layout.NODE_GROUND, layout.NODE_LABEL, layout.NODE_DETAIL, layout.NODE_COUNT];
    const parts = Array.from({ length: both(layout.NODE_COUNT)[0] }, (_, i) => both(layout.NODE_PARTS + 4 * i));
    return head.map(both).every(([a, b]) => a === b) && parts.every(([a, b]) => same(a, b, assumed));
  };
  return { words, wordsApart, same, compose: exports._compose, interned: () => load(layout.CONTROL_INTERNED) };
}

const SETTINGS = { seed: 7, numRuns: 400 };

test("gives the very word that the compiler gave the composition", () => {
  const property = fc.property(castChain(3), (chain) => {
    const casts = chain.map(typed);
    const runtime = runtimeWith([...casts, composeAll(casts)]);
    const [r, s, t, expected] = runtime.words;
    expect(runtime.compose(runtime.compose(r, s), t)).toBe(expected);
    expect(runtime.compose(r, runtime.compose(s, t))).toBe(expected);
  });
  fc.assert(property, SETTINGS);
});

test("builds the same coercion when the table does not have it, and builds it once", () => {
  let built = 0;
  const property = fc.property(castChain(4), (chain) => {
    const casts = chain.map(typed);
    const runtime = runtimeWith(casts, [composeAll(casts)]);
    const leftFirst = runtime.words.reduce((s, t) => runtime.compose(s, t));
    expect(runtime.same(leftFirst, runtime.wordsApart[0])).toBe(true);
    expect(runtime.words.reduceRight((t, s) => runtime.compose(s, t))).toBe(leftFirst);
    if (runtime.interned() > 0) built++;
  });
  fc.assert(property, SETTINGS);
  expect(built).toBeGreaterThan(SETTINGS.numRuns / 4);
});

test("stops making coercions when recursive types of different periods are cast back and forth", () => {
  const two = type("(Rec S (Tuple Int (-> (Tuple Dyn (-> S)))))");
  const three = type("(Rec S (Tuple Dyn (-> (Tuple Int (-> (Tuple Int (-> S)))))))");
  const runtime = runtimeWith([
    typed({ from: two, to: three, label: label("p") }),
    typed({ from: three, to: two, label: label("q") }),
  ]);
  const counts = [];
  for (let round = 0, word = 0; round < 50; round++) {
    word = runtime.compose(word, runtime.words[round % 2]);
    counts.push(runtime.interned());
  }
  expect(counts[1]).toBeGreaterThan(0);
  expect(counts.at(-1)).toBe(counts[5]);
});
