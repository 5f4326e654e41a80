/**
 * Applying the guard that a coercion starts with. That takes three steps, and casts/apply.ts does the middle one:
 * `beginGuard`, applying the guard's view to the value, and `endGuard`.
 */
import { beginBlame } from "../../casts/blame";
import { IDENTITY, labelOf } from "../../coercions/coercion";
import { sourceKind } from "../../coercions/ends";
import { stop } from "../../failure/stop";
import { EXIT_BLAME, KIND_UNIT } from "../../layout";
import { writeBriefly } from "../../print/messages";
import { writeAscii } from "../../system/output";
import { writeText } from "../../system/write";
import { restore, restoreCoercion, save, saveCoercion } from "../../values/saving";
import { callProgram } from "../extended/program";
import { leaveUnapplied } from "../extended/shelf";
import { closureOf, guardInputKind, guardText, isTest, restOf, viewOf } from "./guards";

/** A value has broken the contract with this text. */
export function refute(label: u32, text: usize, kind: u32, value: u64): void {
  beginBlame(label);
  writeText(text);
  writeAscii(", got ");
  writeBriefly(value, kind);
  stop(EXIT_BLAME);
}

/** A test goes on with the value that it was given, unless its view has already done just what the rest would. */
function keepsValue(c: u32): bool {
  return isTest(c) && viewOf(c) !== restOf(c);
}

/** Saves what `endGuard` will need, and gives the kind as which the value is saved. */
export function beginGuard(c: u32, value: u64): u32 {
  const keptKind = keepsValue(c) ? sourceKind(c) : <u32>KIND_UNIT;
  save(value, keptKind);
  saveCoercion(c);
  return keptKind;
}

/**
 * Calls the guard on what its view gave. Gives the value to go on with, and leaves its coercion in `unapplied`.
 * May collect.
 */
export function endGuard(viewed: u64, value: u64, keptKind: u32): u64 {
  const c = restoreCoercion(IDENTITY);
  return isTest(c) ? endTest(c, viewed, value, keptKind) : endConversion(c, viewed);
}

function endTest(test: u32, viewed: u64, value: u64, keptKind: u32): u64 {
  const kind = guardInputKind(test);
  save(viewed, kind);
  saveCoercion(test);
  const holds = <u32>callProgram(closureOf(test), viewed) !== 0;
  const c = restoreCoercion(test);
  const tested = restore(viewed, kind);
  if (!holds) refute(labelOf(c), guardText(c), kind, tested);
  const isKept = keepsValue(c);
  leaveUnapplied(isKept ? restOf(c) : IDENTITY);
  return isKept ? restore(value, keptKind) : tested;
}

function endConversion(c: u32, viewed: u64): u64 {
  saveCoercion(c);
  const converted = closureOf(c) === 0 ? viewed : callProgram(closureOf(c), viewed);
  leaveUnapplied(restOf(restoreCoercion(c)));
  return converted;
}
