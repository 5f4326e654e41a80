/** The ways of running one generated program, with the checks of each stage on the way. */

import assert from "node:assert/strict";
import { statementsIn } from "../../compiler/back/lower/closed.js";
import { emitBinary } from "../../compiler/back/wasm/link.js";
import { toClosed } from "../../compiler/compile.js";
import { BULLET } from "../../compiler/ir/calculi/label.js";
import { isSafeCast } from "../../compiler/ir/calculi/safety.js";
import { forEachTerm } from "../../compiler/ir/calculi/walk.js";
import { groundOf } from "../../compiler/ir/types/ground.js";
import { DEFAULT_OPTIONS } from "../../compiler/options.js";
import { Engine } from "../../compiler/reference/engine.js";
import { checkEveryPass } from "../support/every-pass.js";
import { memoryStreams, runWasm, visible } from "../support/in-process.js";

/** A program that takes λB longer may be one that never ends, and is passed over. */
export const MOST_STEPS = 20_000;

/** The outcome under a calculus, or nothing if that takes too many steps. */
export function evaluate(program, calculus, mostSteps = 20 * MOST_STEPS) {
  const streams = memoryStreams();
  const engine = new Engine(program, calculus, "test.gtlc", streams);
  for (let steps = 0; engine.step(); steps++) if (steps > mostSteps) return undefined;
  const { exitCode } = engine.finish();
  const { label, isShown } = engine.stop?.reason.cause ?? {};
  return { outcome: visible({ ...streams.text(), exit: exitCode }), label, isBreach: isShown === true };
}

export const BUILDS = [
  ["-O0", { optimize: false }],
  ["-O2", {}],
  ["-O2 without flow analysis", { recoverTypes: false }],
];

/** Signs in the closed form that an optimisation has been at work, so that a run can show that it reaches each. */
export const OPTIMISATIONS = {
  "a box in a local": (op) => op.kind === "assign",
  "a dropped bounds check": (op) => op.operator === "vector-ref" && op.isInRange === true,
  "a known layout under a tag": (op) => op.kind === "inject" && groundOf(op.subject.type) !== op.subject.type,
  "a field of such a layout": (op) => op.layout !== undefined,
  "a proxy for numbers": (op) => op.coercion?.kind === "Vect" && op.coercion.parts[1].ground?.kind === "Int",
  "a call of a closure": (op) => op.kind === "call" && !op.code,
};

export function loweredWith(program, flags) {
  const options = { ...DEFAULT_OPTIONS, ...flags, semantics: program.semantics };
  return { lowered: toClosed(program, options, checkEveryPass()), options };
}

/** Gives each build's name and outcome, with and without a collection at every allocation. Adds to `kinds`. */
export function* compiledOutcomes(program, builds, kinds = {}) {
  for (const [name, flags] of builds) {
    const { lowered, options } = loweredWith(program, flags);
    const operations = [...lowered.program.bodies.values()]
      .flatMap(statementsIn)
      .flatMap(({ operation }) => operation ?? []);
    for (const [sign, isSign] of Object.entries(OPTIMISATIONS)) kinds[sign] ||= operations.some(isSign);
    kinds["a datatype value's proxy"] ||= [...lowered.proxies.outer].some(({ data }) => data !== undefined);
    kinds.seals ||= kinds.polymorphic && lowered.proxies.extensions.isExtended;
    const module = new WebAssembly.Module(emitBinary(lowered, "test.gtlc", options));
    for (const collectAlways of [false, true]) {
      const got = runWasm(module, { collectAlways });
      kinds.composes ||= got.statistics.compositions > 0;
      yield [`Wasm at ${name}${collectAlways ? ", always collecting," : ""}`, visible(got)];
    }
  }
}

/** Proposition 6 */
export function assertNotSafe(program, label) {
  assert(label !== BULLET && label !== BULLET.complement, "a cast that cannot fail has failed");
  forEachTerm(program, ({ kind, cast }) => {
    if (
      (kind !== "cast" && kind !== "keyed") ||
      cast.isPart ||
      cast.label !== (label.positive ? label : label.complement)
    )
      return;
    assert(!isSafeCast(cast, label), "a label that is statically safe was blamed");
  });
}
