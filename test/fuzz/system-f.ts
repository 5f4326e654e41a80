/**
 * Section 6 of the polymorphic blame calculus: a fully typed program means what it does in plain System F. That
 * reading has no seals, conversions or casts, so here an instantiation puts in the type itself, and makes no key.
 */
import assert from "node:assert/strict";
import { listCasts } from "../../compiler/front/check/casts.js";
import { mapChildren } from "../../compiler/ir/calculi/walk.js";
import { RuntimeLibrary } from "../../compiler/reference/library.js";
import { Machine } from "../../compiler/reference/machine.js";
import { Stop } from "../../compiler/reference/value.js";
import { memoryStreams } from "../support/in-process.js";

function plain(original) {
  const term = mapChildren(original, plain);
  return term.kind === "inst" ? { ...term, hasKeys: true } : term;
}

const NO_CASTS = {
  reduce: () => assert.fail("System F has no casts"),
  // An `unpack` just binds the content.
  seals: { typeFor: (key) => key.variable?.hides ?? key, convert: (term) => term },
};

/** @param outcome what λB gave */
export function assertSameInSystemF(program, outcome) {
  assert.deepEqual(listCasts(program), [], "a fully typed program has a cast");
  const streams = memoryStreams();
  const library = new RuntimeLibrary(streams);
  const machine = new Machine(plain(program), NO_CASTS, library, { frames: 1e6, cells: 1e6 });
  let exit = 0;
  try {
    while (machine.step());
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
    exit = 4;
  }
  library.flush();
  assert.deepEqual({ out: outcome.out, exit: outcome.exit }, { out: streams.text().out, exit }, "System F disagrees");
}
