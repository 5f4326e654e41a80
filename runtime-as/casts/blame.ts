/** The report of a cast that has failed. */
import { explainSealed, isSeal, sealedBy, sealerOf } from "../extensions/polymorphism/seals";
import { writeSuspects } from "../extensions/transient/suspects";
import { writeGround, writeNamesakes } from "../failure/grounds";
import { isNegative, siteOfLabel, writeLabelName } from "../failure/labels";
import { beginReportAt, stop } from "../failure/stop";
import { CONTROL_FAILED_NEGATIVE, EXIT_BLAME } from "../layout";
import { kindOfGround } from "../memory/kinds";
import { writeBriefly } from "../print/messages";
import { writeAscii } from "../system/output";
import { contentOf, groundOfDyn } from "../values/dyn";

/** Writes the first line, up to what was expected. */
export function beginBlame(label: u32): void {
  beginReportAt(siteOfLabel(label));
  store<u32>(CONTROL_FAILED_NEGATIVE, isNegative(label));
  if (TRANSIENT) writeAscii("blame (transient)");
  else writeAscii(isNegative(label) ? "blame (negative)" : "blame (positive)");
  writeLabelName(label);
  writeAscii(": expected ");
}

/** @param value a word of the ground type `got` */
export function blame(label: u32, expected: u32, got: u32, value: u64): void {
  beginBlame(label);
  writeGround(expected);
  writeAscii(", got ");
  writeGround(got);
  if (EXTENDED && isSeal(got)) explainSealed(expected, got);
  else {
    writeNamesakes(expected, got);
    writeAscii("\nThe value is ");
    writeBriefly(value, kindOfGround(got));
  }
  if (TRANSIENT) writeSuspects(label, got);
  stop(EXIT_BLAME);
}

export function failProjection(dyn: u64, expected: u32, label: u32): void {
  const ground = groundOfDyn(dyn);
  const got = EXTENDED && isSeal(ground) ? sealedBy(sealerOf(dyn)) : ground;
  blame(label, expected, got, contentOf(ground, dyn));
}
