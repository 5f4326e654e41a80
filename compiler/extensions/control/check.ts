/** The rules for `reset` and `shift`, as far as they can go before answers.ts has the order of evaluation. */

import type { Expectation, TermB } from "../../front/check/context.js";
import type { Environment } from "../../front/check/environment.js";
import type { Body, ExpressionOf } from "../../front/syntax/tree.js";
import { newLabel } from "../../ir/calculi/label.js";
import { DYN, functionType } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";

export function checkControl(
  expression: ExpressionOf<"reset" | "shift">,
  expected: Expectation | undefined,
  environment: Environment,
  checkBody: (body: Body, expected: Expectation) => TermB,
): TermB {
  const { body, span } = expression;
  const type = expected?.type ?? DYN;
  const answer = { type: DYN, subject: "The answer", isAnswer: true };
  if (expression.kind === "reset")
    return { kind: "reset", type, body: checkBody(body, answer), label: newLabel(span, expected?.label) };
  const variable = environment.bind(expression.binder, functionType([type], expected?.answer ?? DYN));
  return { kind: "shift", type, variable, body: checkBody(body, answer), label: newLabel(span) };
}

/** What no `shift` may pass, but which keeps its own type. Only a program with control has these. */
export function delimited(term: TermB, span: Span, { whole }: Environment): TermB {
  const isValue =
    term.kind === "lambda" || term.kind === "tlambda" || (term.kind === "cast" && term.subject.kind === "lambda");
  return whole.hasControl && !isValue
    ? { kind: "reset", type: term.type, body: term, label: newLabel(span), keepsType: true }
    : term;
}
