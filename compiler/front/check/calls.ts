/** The rule for a call. Each operand is cast to the type of its parameter. */

import { apply } from "../../ir/calculi/term.js";
import { partSpellings } from "../../ir/types/spelling.js";
import { DYN, functionType, type Type } from "../../ir/types/type.js";
import { giveUp } from "../../report/diagnostic.js";
import { checkParameterCount } from "../syntax/limits.js";
import type { ExpressionOf } from "../syntax/tree.js";
import type { Checker } from "./checker.js";
import type { CheckOperand, Expectation, Finish, TermB } from "./expectation.js";
import { applyByExtension, inferCallee, parametersOf } from "./extensions.js";
import { checkCount } from "./operand-count.js";
import { usedAs } from "./operations.js";
import { OperatorCall } from "./operator-call.js";
import { checkPrimitiveCall } from "./primitives.js";
import { annotationOf, withSpelling } from "./spellings.js";

export function checkCall(call: ExpressionOf<"call">, expected: Expectation | undefined, checker: Checker): TermB {
  const { callee, args } = call;
  if (callee.kind === "primitive") return checkPrimitiveCall(call, callee.name, checker);
  if (callee.kind === "invalid") {
    for (const arg of args) checker.check(arg, { type: DYN, subject: "An argument" });
    giveUp();
  }
  checkParameterCount(args.length, call.span);
  const name = callee.kind === "variable" ? callee.binder.name : "this function";
  const given = checker.check(callee);
  const inferred = inferCallee(given, call, name, expected, checker);
  const ground = (): Type => functionType(Array(args.length).fill(DYN), DYN);
  const term = inferred?.term ?? usedAs(given, callee.span, { kind: "Function", noun: "a function", ground });
  const params = parametersOf(term.type);
  const signature = annotationOf(term);
  checkCount(call, signature, params, name);

  const spellings = partSpellings(signature);
  const isLibrary = callee.kind === "variable" && checker.whole.library.has(callee.binder);
  const libraryCall = isLibrary ? new OperatorCall(name, checker.diagnostics) : undefined;
  const operands: TermB[] = [];
  const checkOperand: CheckOperand = (i, type) => {
    const wanted = { type, spelling: spellings[i], subject: `Argument ${i + 1} of ${name}` };
    const finish: Finish = inferred?.finishers[i] ?? ((expectation) => checker.check(args[i], expectation));
    operands[i] = libraryCall ? libraryCall.operand(wanted, finish) : finish(wanted);
    return operands[i];
  };
  let result = applyByExtension(term, call, checkOperand, checker);
  if (!result) {
    const values = params.map((param, i) => checkOperand(i, param));
    result = apply(term, values, call.span);
  }
  libraryCall?.conclude();
  const finalSpellings = inferred ? partSpellings(inferred.speltBy(operands)) : spellings;
  const spelling = finalSpellings[params.length];
  return spelling ? withSpelling(result, spelling) : result;
}
