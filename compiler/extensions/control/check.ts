/** The rules for `reset` and `shift`, as far as they can go before answers.ts has the order of evaluation. */

import { checkBody } from "../../front/check/bodies.js";
import type { Checker } from "../../front/check/checker.js";
import type { Expectation, TermB } from "../../front/check/expectation.js";
import { functionExpectedBy } from "../../front/check/extension-types.js";
import type { Binding, ExpressionOf } from "../../front/syntax/tree.js";
import type { Cast } from "../../ir/calculi/blame.js";
import { newLabel } from "../../ir/calculi/label.js";
import type { Lambda } from "../../ir/calculi/term.js";
import { DYN, functionType, type Type } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { indexFor } from "../contracts/parse/fragments.js";
import { answersOf, withAnswers } from "./types.js";

const ANSWER: Expectation = { type: DYN, subject: "The answer", isAnswer: true };

function hasControl({ whole }: Checker): boolean {
  return whole.features.firstUse("control") !== undefined;
}

export function checkReset(form: ExpressionOf<"reset">, expected: Expectation | undefined, checker: Checker): TermB {
  const body = checkBody(form, ANSWER, checker);
  return { kind: "reset", type: expected?.type ?? DYN, body, label: newLabel(form.span, expected?.label) };
}

export function checkShift(form: ExpressionOf<"shift">, expected: Expectation | undefined, checker: Checker): TermB {
  const type = expected?.type ?? DYN;
  const variable = checker.environment.bind(form.binder, functionType([type], expected?.answer ?? DYN));
  return { kind: "shift", type, variable, body: checkBody(form, ANSWER, checker), label: newLabel(form.span) };
}

/** What no `shift` may pass, but which keeps its own type. Only a program with control has these. */
export function delimited(term: TermB, span: Span, checker: Checker): TermB {
  const isValue =
    term.kind === "lambda" || term.kind === "tlambda" || (term.kind === "cast" && term.subject.kind === "lambda");
  if (isValue || !hasControl(checker)) return term;
  return { kind: "reset", type: term.type, body: term, label: newLabel(span), keepsType: true, span };
}

/** A continuation that is captured in the right side of a `letrec` can define its variable again. */
export function noteUnsteady(bindings: readonly Binding[], checker: Checker): void {
  if (!hasControl(checker)) return;
  for (const { binder, init } of bindings)
    if (init.kind !== "lambda") checker.whole.extensions.unsteady.add(indexFor(binder));
}

function answersExpected(ofFunction: Expectation | undefined): readonly [before: Type, after: Type] {
  const wanted = ofFunction && functionExpectedBy(ofFunction.type);
  return wanted ? answersOf(wanted) : [DYN, DYN];
}

/** Tells the tails of a function what its continuation gives, unless that is Dyn. */
export function withExpectedAnswer(result: Expectation, ofFunction: Expectation | undefined): Expectation {
  const [before] = answersExpected(ofFunction);
  return before === DYN ? result : { ...result, answer: before };
}

/** Gives a function the answer types that are expected of it, and a label for the casts on its answers. */
export function withExpectedAnswers(
  made: Lambda<Cast>,
  span: Span,
  expected: Expectation | undefined,
  checker: Checker,
): Lambda<Cast> {
  if (!hasControl(checker)) return made;
  return { ...made, type: withAnswers(made.type, answersExpected(expected)), label: newLabel(span, expected?.label) };
}
