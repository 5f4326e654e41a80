/** The rules for boxes and vectors. */

import { holderOf } from "../../ir/calculi/operation.js";
import type { ReferenceOperator } from "../../ir/calculi/primitives.js";
import { partSpellings } from "../../ir/types/spelling.js";
import { DYN, elementOf, INT, isBox, referenceType, type Type, UNIT } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { last, present } from "../../support/collections.js";
import type { Expression, ExpressionOf } from "../syntax/tree.js";
import type { Checker } from "./checker.js";
import type { Expectation, TermB } from "./expectation.js";
import { labelOfAccess, nounForHolder } from "./extensions.js";
import { usedAs } from "./operations.js";
import { counterpartAdvice } from "./operators.js";
import { annotationOf } from "./spellings.js";

function referenceOperation(
  operator: ReferenceOperator,
  args: readonly TermB[],
  type: Type,
  span: Span,
  lastOperand: Span,
): TermB {
  const operandTypes = args.map((arg) => arg.type);
  const label = labelOfAccess(operator, holderOf(operator, operandTypes, type), span, lastOperand);
  return { kind: "operate", type, operator, args, span, label };
}

export function checkEmptyVector({ span }: ExpressionOf<"empty-vector">, expected: Expectation | undefined): TermB {
  return referenceOperation("vector", [], present(expected, "the type of an empty vector").type, span, span);
}

export function checkReference({ operator, holder, args, span }: ExpressionOf<"reference">, checker: Checker): TermB {
  const done = (type: Type, ...operands: TermB[]): TermB =>
    referenceOperation(operator, operands, type, span, last(args).span);
  if (operator === "box") {
    const content = checker.check(args[0]);
    return done(referenceType(holder, content.type), content);
  }
  if (operator === "vector") {
    const length = checker.check(args[0], { type: INT, subject: "A length" });
    const fill = checker.check(args[1]);
    return done(referenceType(holder, fill.type), length, fill);
  }
  const noun = `a ${nounForHolder(holder, isBox({ kind: holder }) ? "box" : "vector")}`;
  const given = checker.check(args[0]);
  const advice = counterpartAdvice(operator, given.type);
  const ground = (): Type => referenceType(holder, DYN);
  const target = usedAs(given, args[0].span, { kind: holder, noun, ground, advice });
  const element = elementOf(target.type);
  const index = (): TermB => checker.check(args[1], { type: INT, subject: "An index" });
  const stored = (value: Expression): TermB => {
    const [spelling] = partSpellings(annotationOf(target));
    return checker.check(value, { type: element, spelling, subject: "The stored value" });
  };
  switch (operator) {
    case "unbox":
      return done(element, target);
    case "box-set!":
      return done(UNIT, target, stored(args[1]));
    case "vector-ref":
      return done(element, target, index());
    case "vector-set!":
      return done(UNIT, target, index(), stored(args[2]));
    case "vector-length":
      return done(INT, target);
  }
}
