/** The rules for the built-in functions. */

import { PRIMITIVES, type PrimitiveName, VARIADIC } from "../../ir/calculi/primitives.js";
import { lambda, operate, use } from "../../ir/calculi/term.js";
import { consistent } from "../../ir/types/consistency.js";
import { paramsOf, resultOf } from "../../ir/types/type.js";
import type { ExpressionOf } from "../syntax/tree.js";
import type { Checker } from "./checker.js";
import { rejectMismatch } from "./conform.js";
import type { Expectation, TermB } from "./expectation.js";
import { checkCount } from "./operand-count.js";
import { OperatorCall } from "./operator-call.js";
import { valueAdvice } from "./operators.js";

const PARAMETER_NAMES = ["x", "y", "z"];

/** A primitive as a first-class function. */
export function primitiveValue(expression: ExpressionOf<"primitive">, expected?: Expectation): TermB {
  const { span } = expression;
  const operator = expression.name;
  const { type } = PRIMITIVES[operator];
  const params = paramsOf(type).map((param, i) => ({ name: PARAMETER_NAMES[i] ?? `x${i}`, type: param, span }));
  const args = params.map((param): TermB => use(param));
  const term = lambda(params, operate(operator, args, resultOf(type), span));
  if (!expected || consistent(type, expected.type)) return term;
  return rejectMismatch({ term, span, expected }, valueAdvice(operator, expected.type));
}

export function checkPrimitiveCall(call: ExpressionOf<"call">, operator: PrimitiveName, checker: Checker): TermB {
  const { type } = PRIMITIVES[operator];
  const result = resultOf(type);
  const isVariadic = VARIADIC.has(operator) && call.args.length > 2;
  const params = isVariadic ? call.args.map(() => result) : paramsOf(type);
  checkCount(call, { type }, params, operator);
  const operands = new OperatorCall(operator, checker.diagnostics);
  const args = call.args.map((arg, i) =>
    operands.operand({ type: params[i], subject: `Argument ${i + 1} of ${operator}` }, (wanted) =>
      checker.check(arg, wanted),
    ),
  );
  operands.conclude();
  if (!isVariadic) return operate(operator, args, result, call.span);
  return args.reduce((left, right) => operate(operator, [left, right], result, call.span));
}
