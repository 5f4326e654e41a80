/** `#:answer BEFORE AFTER`, at the end of a function type. */

import { type Datum, isKeyword } from "../../front/syntax/reader.js";
import type { TypeReader, TypeSeed, WrittenType } from "../../front/syntax/written-type.js";
import { reject } from "../../report/diagnostic.js";
import { last } from "../../support/collections.js";

/** @param options all that follows the result */
export function checkAnswerOption([keyword, ...answers]: readonly Datum[]): void {
  if (isKeyword(keyword, "#:answer") && answers.length === 2) return;
  const usage = "The form is (T ... -> T #:answer BEFORE AFTER).";
  reject(keyword.span, "expected #:answer and two types after the result", usage);
}

/** Gives none if both are Dyn, which is what a function type without them has. */
export function readAnswerTypes(
  [, ...answers]: readonly Datum[],
  written: WrittenType,
  reader: TypeReader,
): TypeSeed[] {
  reader.names.features.note("control", written.datum.span);
  const seeds = answers.map((datum) => reader.seed({ ...written, datum }));
  return seeds.every((seed) => reader.isDyn(seed)) ? [] : seeds;
}

/** The parts of a function type, with any answer types beside its result. */
export function withAnswerSeeds(parts: readonly TypeSeed[], answers: readonly TypeSeed[]): readonly TypeSeed[] {
  if (answers.length === 0) return parts;
  return [...parts.slice(0, -1), { ready: { head: { kind: "Answers" }, seeds: [last(parts), ...answers] } }];
}
