/** The rule for `lambda`, and the types that functions declare. */

import type { Annotation } from "../../ir/types/spelling.js";
import { DYN, functionType } from "../../ir/types/type.js";
import type { Expression, LambdaExpression } from "../syntax/tree.js";
import { checkBody } from "./bodies.js";
import type { Checker } from "./checker.js";
import type { Environment } from "./environment.js";
import type { Expectation, TermB } from "./expectation.js";
import { declaredByExtensionForm, expectedOfResult, finishLambda, typeOverParameters } from "./extensions.js";
import { signatureSpelling, withSpelling } from "./spellings.js";

/** The type of a recursive function, which comes from its annotations alone. */
export function declaredSignature({ params, result }: LambdaExpression, environment: Environment): Annotation {
  const declared = params.map((param) => ({ type: environment.writtenFor(param) ?? DYN, spelling: param.spelling }));
  const paramTypes = declared.map(({ type }) => type);
  const resultType = result ? environment.written(result.type) : DYN;
  return {
    type: typeOverParameters(params, functionType(paramTypes, resultType)),
    spelling: signatureSpelling(declared, { type: resultType, spelling: result?.spelling }),
  };
}

/** The type of an expression, if its annotations give all of it. */
export function declaredType(expression: Expression, environment: Environment): Annotation | undefined {
  if (expression.kind === "lambda") return expression.result && declaredSignature(expression, environment);
  return declaredByExtensionForm(expression, (inner) => declaredType(inner, environment));
}

/** A parameter with no annotation is Dyn, and a result with none has the type of the body. */
export function checkLambda(expression: LambdaExpression, expected: Expectation | undefined, checker: Checker): TermB {
  const { params, result, span } = expression;
  const { environment } = checker;
  const variables = params.map((param) => environment.bind(param, environment.writtenFor(param) ?? DYN));
  const wanted = result && {
    type: environment.written(result.type),
    spelling: result.spelling,
    subject: "The function's result",
  };
  const body = checkBody(expression, wanted && expectedOfResult(wanted, expected), checker);
  if (result) withSpelling(body, result.spelling);
  const paramTypes = variables.map(({ type }) => type);
  const type = functionType(paramTypes, body.type);
  return finishLambda({ kind: "lambda", type, params: variables, body, span }, expression, expected, checker);
}
