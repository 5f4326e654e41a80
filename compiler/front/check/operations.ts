/** The rules for using a value: calls, projections, reads and writes. A Dyn is cast to the ground type needed. */

import { applyDependent, projectDependent } from "../../extensions/contracts/check/dependent.js";
import { representation, withoutContracts, withoutDependencies } from "../../extensions/contracts/types.js";
import { inferInstance } from "../../extensions/polymorphism/check.js";
import { groundUnderAll, instanceAtDyn } from "../../extensions/polymorphism/types.js";
import { newLabel } from "../../ir/calculi/label.js";
import type { PrimitiveName, ReferenceOperator } from "../../ir/calculi/primitives.js";
import { apply, block, constant, define } from "../../ir/calculi/term.js";
import { open } from "../../ir/types/binders.js";
import { parameter } from "../../ir/types/datatype.js";
import { passes } from "../../ir/types/kind-test.js";
import { type Annotation, openedWith, partSpellings } from "../../ir/types/spelling.js";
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
  type Type,
  UNIT,
} from "../../ir/types/type.js";
import { giveUp } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { last, plural } from "../../support/collections.js";
import { checkParameterCount } from "../syntax/limits.js";
import type { Expression } from "../syntax/tree.js";
import type { Checker } from "./checker.js";
import { type Check, conform, type Expectation, sealed, type TermB, withoutAll } from "./context.js";
import { checkCount } from "./operand-count.js";
import { OperatorCall } from "./operator-call.js";
import { counterpartAdvice } from "./operators.js";
import { checkPrimitiveCall } from "./primitives.js";
import { annotationOf, rejectType, speltAsOperands, withSpelling } from "./spellings.js";

type Call = Expression & { readonly kind: "call" };

/** Readies a value to be used as a `noun`, whose ground type is `ground`. */
function usedAs(given: TermB, span: Span, ground: () => Type, noun: string, advice?: string): TermB {
  const term = withoutAll(given);
  if (term.type === DYN) return conform(term, span, { type: ground(), subject: noun });
  if (withoutContracts(term.type).kind === ground().kind) return term;
  return rejectType(given, span, (type) => `expected ${noun}, got ${type}`, advice);
}

/** The instance of a polymorphic function, with the aliases that its operands give to the type arguments. */
function speltInstance(callee: TermB, operands: readonly TermB[]): Annotation {
  if (callee.kind !== "inst") return annotationOf(callee);
  const { subject, args, type } = callee;
  const templates = (): readonly Type[] =>
    paramsOf(
      instanceAtDyn(
        open(
          withoutContracts(subject.type),
          args.map((_, i) => parameter(i)),
        ),
      ),
    );
  const inferred = speltAsOperands(args, templates, operands);
  return inferred ? { type, spelling: openedWith(annotationOf(subject), inferred) } : annotationOf(callee);
}

export function checkCall(call: Call, expected: Expectation | undefined, checker: Checker): TermB {
  const { callee, args } = call;
  const { check } = checker;
  if (callee.kind === "primitive") return checkPrimitiveCall(call, callee.name as PrimitiveName, checker);
  if (callee.kind === "invalid") {
    for (const arg of args) check(arg, { type: DYN, subject: "An argument" });
    giveUp();
  }
  checkParameterCount(args.length, call.span);
  const ground = (): Type => functionType(Array(args.length).fill(DYN), DYN);
  const name = callee.kind === "variable" ? callee.binder.name : "this function";
  const given = check(callee);
  const signature = withoutContracts(given.type).kind === "All" && groundUnderAll(withoutContracts(given.type));
  const isInferred = signature && signature.kind === "Function";
  if (isInferred) checkCount(call, annotationOf(given), paramsOf(signature), name);
  const { term, finishers } = isInferred
    ? inferInstance(given, args, expected, checker)
    : { term: usedAs(given, callee.span, ground, "a function"), finishers: undefined };
  const params = paramsOf(withoutDependencies(term.type));
  const own = annotationOf(term);
  checkCount(call, own, params, name);
  const spellings = partSpellings(own);
  const isLibrary = callee.kind === "variable" && checker.environment.whole.library.has(callee.binder);
  const builtIn = isLibrary ? new OperatorCall(name, checker.diagnostics) : undefined;
  const operands: TermB[] = [];
  const operand = (i: number, type: Type): TermB => {
    const wanted = { type, spelling: spellings[i], subject: `Argument ${i + 1} of ${name}` };
    const finish = finishers?.[i] ?? ((expected: Expectation): TermB => check(args[i], expected));
    operands[i] = builtIn ? builtIn.operand(wanted, finish) : finish(wanted);
    return operands[i];
  };
  const result =
    term.type.kind === "Dependent"
      ? applyDependent(term, call, operand, checker.environment)
      : apply(
          term,
          params.map((param, i) => operand(i, param)),
          call.span,
        );
  builtIn?.conclude();
  return withSpelling(result, partSpellings(isInferred ? speltInstance(term, operands) : own)[params.length]);
}

export function checkField(
  expression: Expression & { readonly kind: "tuple-proj" },
  { check, environment }: Checker,
): TermB {
  const { subject, index } = expression;
  const term = withoutAll(check(subject));
  const { kind, parts } = representation(term.type);
  if (kind === "Dyn") return { kind: "field", type: DYN, subject: term, index, label: newLabel(subject.span) };
  if (kind !== "Tuple" || index >= parts.length) {
    rejectType(term, subject.span, (type) => `expected a tuple of at least ${plural(index + 1, "field")}, got ${type}`);
  }
  if (term.type.kind === "Dependent")
    return withSpelling(projectDependent(term, expression, environment), partSpellings(annotationOf(term))[index]);
  return { kind: "field", type: term.type.parts[index], subject: term, index, span: expression.span };
}

/** One on a monotonic cell has a label: that of the value which it writes, or else its own. */
export function referenceOperation(
  operator: ReferenceOperator,
  args: readonly TermB[],
  type: Type,
  span: Span,
  lastOperand = span,
): TermB {
  const holder = operator === "box" || operator === "vector" ? type : args[0].type;
  const label = isMonotonic(holder) ? newLabel(operator.endsWith("!") ? lastOperand : span) : undefined;
  return { kind: "operate", type, operator, args, span, label };
}

export function checkReference(expression: Expression & { readonly kind: "reference" }, check: Check): TermB {
  const { operator, holder, args, span } = expression;
  const done = (type: Type, ...operands: TermB[]): TermB =>
    referenceOperation(operator, operands, type, span, last(args).span);
  const index = (): TermB => check(args[1], { type: INT, subject: "An index" });
  if (operator === "box") {
    const content = check(args[0]);
    return done(referenceType(holder, content.type), content);
  }
  if (operator === "vector") {
    const [length, fill] = [check(args[0], { type: INT, subject: "A length" }), check(args[1])];
    return done(referenceType(holder, fill.type), length, fill);
  }
  const noun = `a ${isMonotonic({ kind: holder }) ? "monotonic " : ""}${isBox({ kind: holder }) ? "box" : "vector"}`;
  const given = check(args[0]);
  const advice = counterpartAdvice(operator, given.type);
  const target = usedAs(given, args[0].span, () => referenceType(holder, DYN), noun, advice);
  const element = elementOf(target.type);
  const stored = (value: Expression): TermB =>
    check(value, { type: element, spelling: partSpellings(annotationOf(target))[0], subject: "The stored value" });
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

/** The kind of a value that is not a Dyn is in its type. */
export function checkIs({ subject, test }: Expression & { readonly kind: "is?" }, check: Check): TermB {
  const given = withoutAll(check(subject));
  const term = given.type.variable ? sealed(given) : given;
  if (term.type === DYN) return { kind: "operate", type: BOOL, operator: "is?", args: [term], test };
  return block(
    [define(undefined, term)],
    constant(
      BOOL,
      [representation, withoutContracts].some((erased) => passes(test, erased(term.type))),
    ),
  );
}
