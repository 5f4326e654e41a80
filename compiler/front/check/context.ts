/** What the checker's rules share: expected types, and the one place where a cast is inserted. */

import {
  representation,
  withoutContracts,
  withoutContractsOn,
  withoutOuterRefinements,
} from "../../extensions/contracts/types.js";
import { type Cast, castTerm } from "../../ir/calculi/blame.js";
import { BULLET, type Label, newLabel } from "../../ir/calculi/label.js";
import { instantiate, type Term, use } from "../../ir/calculi/term.js";
import { freeIn, repeatedFor, replace } from "../../ir/types/binders.js";
import { consistent } from "../../ir/types/consistency.js";
import { showType } from "../../ir/types/show.js";
import type { Annotation } from "../../ir/types/spelling.js";
import { DYN, type Type } from "../../ir/types/type.js";
import { reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import type { Expression } from "../syntax/tree.js";
import { explainMismatch } from "./mismatch.js";
import { annotationOf, describe } from "./spellings.js";

export type TermB = Term<Cast>;

/** A type that the context asks of an expression. */
export interface Expectation extends Annotation {
  /** Who asks, to complete "... must have type T". */
  readonly subject: string;
  /** The label of the `ann` that asks. */
  readonly label?: string;
  /** The variables of each `unpack` whose body this is a tail of. */
  readonly unpacked?: readonly Type[];
  /** For a tail of a function, what its continuation gives. */
  readonly answer?: Type;
  /** Whether this is a tail of a `reset` or a `shift`. It is cast to Dyn for now, and answers.ts finds the real type. */
  readonly isAnswer?: boolean;
  /** Takes a value of the wrong type, for one who has more to say of it than `conform` has. */
  readonly onMismatch?: (mismatch: Mismatch) => void;
}

export interface Mismatch {
  readonly term: TermB;
  readonly span: Span;
  readonly expected: Expectation;
}

export type Check = (expression: Expression, expected?: Expectation) => TermB;

export function checkNoEscape(type: Type, unpacked: readonly Type[], span: Span): void {
  const escaping = unpacked.find((variable) => freeIn(type).has(variable));
  if (!escaping) return;
  const note = `This has type ${showType(type)}, and the type of an unpack's body cannot mention its variable.`;
  reject(span, `the abstract type ${showType(escaping)} would leave its unpack`, note);
}

/** Gives a term another type with the same representation, and checks nothing. */
export function assume(term: TermB, type: Type): TermB {
  return term.type === type ? term : castTerm(term, type, BULLET);
}

/** A cast that is one part of another, and has its label. */
export function partCast(term: TermB, to: Type, label: Label): TermB {
  return term.type === to
    ? term
    : { kind: "cast", type: to, subject: term, cast: { from: term.type, to, label, isPart: true } };
}

/** A value that is about to be used needs no refinement, and if it is polymorphic is instantiated at Dyn. */
export function withoutAll(given: TermB): TermB {
  const term = assume(given, withoutOuterRefinements(given.type));
  return term.type.kind === "All" ? withoutAll(instantiate(term, repeatedFor(term.type, DYN))) : term;
}

/** A value as it is shown to `display`, `error` or `is?`, which must not see through a type variable. */
export function sealed(term: TermB): TermB {
  const shown = withoutAll(term);
  const type = representation(shown.type);
  const variables = [...freeIn(type)];
  return variables.length > 0 ? castTerm(shown, replace(type, new Map(variables.map((x) => [x, DYN]))), BULLET) : shown;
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
  checkNoEscape(withoutContracts(term.type), expected.unpacked ?? [], span);
  if (!consistent(term.type, expected.type)) {
    (expected.onMismatch ?? rejectMismatch)({ term, span, expected });
    return standIn(expected);
  }
  const from = annotationOf(term);
  const to = { type: expected.type, spelling: expected.spelling };
  const cast = {
    from: term.type,
    to: expected.type,
    label: newLabel(span, expected.label, false, from.spelling || to.spelling ? { from, to } : undefined),
    isAnswer: expected.isAnswer,
  };
  return { kind: "cast", type: expected.type, subject: term, cast };
}

/** Casts a term to a type that does not mention these variables, whose scope ends around it. */
export function outside(term: TermB, variables: readonly Type[], span: Span): TermB {
  const type = withoutContractsOn(term.type, variables, true);
  return conform(term, span, { type, subject: "This expression" });
}
