/** The rules for using a value: calls, projections, reads and writes. A Dyn is cast to the ground type needed. */

import { newLabel } from "../calculi/label.js";
import { PRIMITIVES, type PrimitiveName, VARIADIC } from "../calculi/primitives.js";
import { apply, block, constant, define, lambda, operate, use } from "../calculi/term.js";
import { reject } from "../report/diagnostic.js";
import type { Span } from "../report/source.js";
import { last, plural } from "../support/collections.js";
import { checkParameterCount } from "../syntax/limits.js";
import type { Expression, ReferenceOperator } from "../syntax/tree.js";
import { bare, independent, representation } from "../types/contracts.js";
import { passes } from "../types/kinds.js";
import { groundUnderAll } from "../types/quantifiers.js";
import { showType } from "../types/show.js";
import {
  BOOL,
  DYN,
  elementOf,
  functionType,
  INT,
  isBox,
  isMonotonic,
  paramsOf,
  referenceType,
  resultOf,
  type Type,
  UNIT,
} from "../types/type.js";
import type { Checker } from "./checker.js";
import { type Check, type Checked, conform, type Expectation, sealed, withoutAll } from "./context.js";
import { applyDependent, projectDependent } from "./dependent.js";
import { inferInstance } from "./polymorphism.js";

type Call = Expression & { readonly kind: "call" };

/** A primitive as a first-class function. */
export function primitiveValue(name: string, span: Span): Checked {
  const operator = name as PrimitiveName;
  const { type } = PRIMITIVES[operator];
  const params = paramsOf(type).map((param, i) => ({ name: "xyz"[i], type: param, span }));
  const args = params.map((param): Checked => use(param));
  return lambda(params, operate(operator, args, resultOf(type), span));
}

/** Readies a value to be used as a `noun`, whose ground type is `ground`. */
function usedAs(given: Checked, span: Span, ground: () => Type, noun: string): Checked {
  const term = withoutAll(given);
  if (term.type === DYN) return conform(term, span, { type: ground(), subject: noun });
  return bare(term.type).kind === ground().kind ? term : reject(span, `expected ${noun}, got ${showType(given.type)}`);
}

function checkCount({ args, span }: Call, type: Type, params: readonly Type[], name: string): void {
  if (args.length === params.length) return;
  const expects = params.length > 0 ? `It expects ${params.map(showType).join(", ")}.` : undefined;
  const note = type.kind === "All" ? `It has type ${showType(type)}.` : expects;
  reject(span, `${name} takes ${plural(params.length, "argument")}, but is given ${args.length}`, note);
}

function checkArguments(call: Call, type: Type, params: readonly Type[], name: string, check: Check): Checked[] {
  checkCount(call, type, params, name);
  return call.args.map((arg, i) => check(arg, { type: params[i], subject: `Argument ${i + 1} of ${name}` }));
}

function checkPrimitiveCall(call: Call, operator: PrimitiveName, check: Check): Checked {
  const { type } = PRIMITIVES[operator];
  const result = resultOf(type);
  const variadic = VARIADIC.has(operator) && call.args.length > 2;
  const args = checkArguments(call, type, variadic ? call.args.map(() => result) : paramsOf(type), operator, check);
  if (!variadic) return operate(operator, args, result, call.span);
  return args.reduce((left, right) => operate(operator, [left, right], result, call.span));
}

export function checkCall(call: Call, expected: Expectation | undefined, checker: Checker): Checked {
  const { callee, args } = call;
  const { check } = checker;
  if (callee.kind === "primitive") return checkPrimitiveCall(call, callee.name as PrimitiveName, check);
  checkParameterCount(args.length, call.span);
  const ground = (): Type => functionType(Array(args.length).fill(DYN), DYN);
  const name = callee.kind === "variable" ? callee.binder.name : "this function";
  const given = check(callee);
  const signature = bare(given.type).kind === "All" && groundUnderAll(bare(given.type));
  const isInferred = signature && signature.kind === "Function";
  if (isInferred) checkCount(call, given.type, paramsOf(signature), name);
  const { term, finishers } = isInferred
    ? inferInstance(given, args, expected, checker)
    : { term: usedAs(given, callee.span, ground, "a function"), finishers: undefined };
  const params = paramsOf(independent(term.type));
  checkCount(call, term.type, params, name);
  const operand = (i: number, type: Type): Checked => {
    const wanted = { type, subject: `Argument ${i + 1} of ${name}` };
    return finishers ? finishers[i](wanted) : check(args[i], wanted);
  };
  if (term.type.kind === "Dependent") return applyDependent(term, call, operand, checker.environment);
  return apply(
    term,
    params.map((param, i) => operand(i, param)),
    call.span,
  );
}

export function checkField(
  expression: Expression & { readonly kind: "tuple-proj" },
  { check, environment }: Checker,
): Checked {
  const { subject, index } = expression;
  const term = withoutAll(check(subject));
  const { kind, parts } = representation(term.type);
  if (kind === "Dyn") return { kind: "field", type: DYN, subject: term, index, label: newLabel(subject.span) };
  if (kind !== "Tuple" || index >= parts.length) {
    reject(subject.span, `expected a tuple of at least ${plural(index + 1, "field")}, got ${showType(term.type)}`);
  }
  if (term.type.kind === "Dependent") return projectDependent(term, expression, environment);
  return { kind: "field", type: term.type.parts[index], subject: term, index, span: expression.span };
}

/** One on a monotonic cell has a label: that of the value which it writes, or else its own. */
export function referenceOperation(
  operator: ReferenceOperator,
  args: readonly Checked[],
  type: Type,
  span: Span,
  lastOperand = span,
): Checked {
  const holder = operator === "box" || operator === "vector" ? type : args[0].type;
  const label = isMonotonic(holder) ? newLabel(operator.endsWith("!") ? lastOperand : span) : undefined;
  return { kind: "operate", type, operator, args, span, label };
}

export function checkReference(expression: Expression & { readonly kind: "reference" }, check: Check): Checked {
  const { operator, holder, args, span } = expression;
  const done = (type: Type, ...operands: Checked[]): Checked =>
    referenceOperation(operator, operands, type, span, last(args).span);
  const index = (): Checked => check(args[1], { type: INT, subject: "An index" });
  const stored = (value: Expression, type: Type): Checked => check(value, { type, subject: "The stored value" });
  if (operator === "box") {
    const content = check(args[0]);
    return done(referenceType(holder, content.type), content);
  }
  if (operator === "vector") {
    const [length, fill] = [check(args[0], { type: INT, subject: "A length" }), check(args[1])];
    return done(referenceType(holder, fill.type), length, fill);
  }
  const noun = `a ${isMonotonic({ kind: holder }) ? "monotonic " : ""}${isBox({ kind: holder }) ? "box" : "vector"}`;
  const target = usedAs(check(args[0]), args[0].span, () => referenceType(holder, DYN), noun);
  const element = elementOf(target.type);
  switch (operator) {
    case "unbox":
      return done(element, target);
    case "box-set!":
      return done(UNIT, target, stored(args[1], element));
    case "vector-ref":
      return done(element, target, index());
    case "vector-set!":
      return done(UNIT, target, index(), stored(args[2], element));
    case "vector-length":
      return done(INT, target);
  }
}

/** The kind of a value that is not a Dyn is in its type. */
export function checkIs({ subject, test }: Expression & { readonly kind: "is?" }, check: Check): Checked {
  const given = withoutAll(check(subject));
  const term = given.type.variable ? sealed(given) : given;
  if (term.type === DYN) return { kind: "operate", type: BOOL, operator: "is?", args: [term], test };
  return block(
    [define(undefined, term)],
    constant(
      BOOL,
      [representation, bare].some((erased) => passes(test, erased(term.type))),
    ),
  );
}
