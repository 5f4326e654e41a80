/** Where casts are inserted. `conform` makes each one that stands for a use of consistency. */

import { castTerm } from "../../ir/calculi/blame.js";
import { BULLET, type Label, newLabel } from "../../ir/calculi/label.js";
import { use } from "../../ir/calculi/term.js";
import { consistent } from "../../ir/types/consistency.js";
import { withoutContracts } from "../../ir/types/extensions.js";
import { DYN, type Type } from "../../ir/types/type.js";
import { reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import type { Expectation, Mismatch, TermB } from "./expectation.js";
import { checkMayLeave } from "./extension-types.js";
import { explainMismatch } from "./mismatch.js";
import { placedAt } from "./places.js";
import { annotationOf, describe } from "./spellings.js";

/** Gives a term another type, by a cast that cannot fail. */
export function assume(term: TermB, type: Type): TermB {
  return term.type === type ? term : { ...castTerm(term, type, BULLET), span: term.span };
}

/** A cast that is one part of another, and has its label. */
export function partCast(term: TermB, to: Type, label: Label): TermB {
  if (term.type === to) return term;
  return { kind: "cast", type: to, subject: term, cast: { from: term.type, to, label, isPart: true }, span: term.span };
}

/** A program with an error is never run, so any term of the right type will do. */
export function standIn(expected: Expectation | undefined): TermB {
  return use({ name: "invalid", type: expected?.type ?? DYN });
}

/** @param advice takes the place of the usual explanation, in sentences that each start on a new line */
export function rejectMismatch({ term, span, expected }: Mismatch, advice?: string): never {
  const { shown, glossary } = describe(expected, annotationOf(term));
  const [wanted, got] = shown;
  const explanation = advice ?? explainMismatch(withoutContracts(term.type), withoutContracts(expected.type));
  return reject(
    span,
    `expected ${wanted}, got ${got}`,
    `${expected.subject} must have type ${wanted}.${glossary}${explanation}`,
  );
}

/** Casts the value of the expression at `span` to what is expected of it. */
export function conform(term: TermB, span: Span, expected: Expectation | undefined): TermB {
  if (!expected || term.type === expected.type) return term;
  checkMayLeave(term.type, span, expected);
  if (!consistent(term.type, expected.type)) {
    const report = expected.onMismatch ?? rejectMismatch;
    report({ term, span, expected });
    return standIn(expected);
  }
  const from = annotationOf(term);
  const to = { type: expected.type, spelling: expected.spelling };
  const written = from.spelling || to.spelling ? { from, to } : undefined;
  const label = newLabel(span, expected.label, false, written);
  const cast = { from: from.type, to: to.type, label, isAnswer: expected.isAnswer };
  return { kind: "cast", type: to.type, subject: placedAt(span, term), cast, span };
}
