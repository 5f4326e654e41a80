/** Refuses the programs that transient checks cannot give a meaning to. */

import type { Cast } from "../../ir/calculi/blame.js";
import { findType } from "../../ir/calculi/survey.js";
import type { Term } from "../../ir/calculi/term.js";
import type { Feature, Features } from "../../ir/features.js";
import { showType } from "../../ir/types/show.js";
import { isQuantified } from "../../ir/types/type.js";
import { reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { WHEN_COPIED } from "../polymorphism/copy.js";

const WAY_OUT = "Leave out --semantics transient, and the program gets guarded casts.";

const MISSING: readonly (readonly [Feature, string])[] = [
  ["contracts", "contracts"],
  ["control", "shift or reset"],
  ["monotonic references", "monotonic references"],
];

export function refuseWhatTransientLacks(features: Features): void {
  for (const [feature, name] of MISSING) {
    const span = features.firstUse(feature);
    if (span) reject(span, `transient semantics has no ${name}, which this uses`, WAY_OUT);
  }
}

/**
 * Refuses the polymorphism that is left once generics have been copied.
 * @param firstUse the place to give if there is no better
 */
export function refuseSeals(copied: Term<Cast>, firstUse: Span): void {
  const left = findType(copied, (type) => isQuantified(type) || type.variable !== undefined);
  if (!left) return;
  const message = `transient semantics has no seals, which ${showType(left.type)} needs here`;
  reject(left.span ?? firstUse, message, `A polymorphic function works if it ${WHEN_COPIED}. ${WAY_OUT}`);
}
