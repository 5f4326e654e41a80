/** The rules for using a value: calls, projections, reads and writes. A Dyn is cast to the ground type needed. */

import { newLabel } from "../calculi/label.js";
import type { PrimitiveName } from "../calculi/primitives.js";
import { apply, block, constant, define } from "../calculi/term.js";
import { giveUp } from "../report/diagnostic.js";
import type { Span } from "../report/source.js";
import { last, plural } from "../support/collections.js";
import { checkParameterCount } from "../syntax/limits.js";
import type { Expression, ReferenceOperator } from "../syntax/tree.js";
import { bare, independent, representation } from "../types/contracts.js";
import { parameter } from "../types/datatype.js";
import { passes } from "../types/kinds.js";
import { groundUnderAll, instanceAtDyn, open } from "../types/quantifiers.js";
import { type Annotation, openedWith, partSpellings } from "../types/spelling.js";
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
} from "../types/type.js";
import type { Checker } from "./checker.js";
import { type Check, type Checked, conform, type Expectation, sealed, withoutAll } from "./context.js";
import { applyDependent, projectDependent } from "./dependent.js";
import { checkCount } from "./operand-count.js";
import { OperatorCall } from "./operator-call.js";
import { counterpartAdvice } from "./operators.js";
import { inferInstance } from "./polymorphism.js";
import { checkPrimitiveCall } from "./primitives.js";
import { annotationOf, rejectType, speltAsOperands, withSpelling } from "./spellings.js";

type Call = Expression & { readonly kind: "call" };

/** Readies a value to be used as a `noun`, whose ground type is `ground`. */
function usedAs(given: Checked, span: Span, ground: () => Type, noun: string, advice?: string): Checked {
  const term = withoutAll(given);
  if (term.type === DYN) return conform(term, span, { type: ground(), subject: noun });
  if (bare(term.type).kind === ground().kind) return term;
  return rejectType(given, span, (type) => `expected ${noun}, got ${type}`, advice);
}

/** The instance of a polymorphic function, with the aliases that its operands give to the type arguments. */
function speltInstance(callee: Checked, operands: readonly Checked[]): Annotation {
  if (callee.kind !== "inst") return annotationOf(callee);
  const { subject, args, type } = callee;
  const templates = (): readonly Type[] =>
    paramsOf(
      instanceAtDyn(
        open(
          bare(subject.type),
          args.map((_, i) => parameter(i)),
        ),
      ),
    );
  const inferred = speltAsOperands(args, templates, operands);
  return inferred ? { type, spelling: openedWith(annotationOf(subject), inferred) } : annotationOf(callee);
}

export function checkCall(call: Call, expected: Expectation | undefined, checker: Checker): Checked {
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
  const signature = bare(given.type).kind === "All" && groundUnderAll(bare(given.type));
  const isInferred = signature && signature.kind === "Function";
  if (isInferred) checkCount(call, annotationOf(given), paramsOf(signature), name);
  const { term, finishers } = isInferred
    ? inferInstance(given, args, expected, checker)
    : { term: usedAs(given, callee.span, ground, "a function"), finishers: undefined };
  const params = paramsOf(independent(term.type));
  const own = annotationOf(term);
  checkCount(call, own, params, name);
  const spellings = partSpellings(own);
  const isLibrary = callee.kind === "variable" && checker.environment.whole.library.has(callee.binder);
  const builtIn = isLibrary ? new OperatorCall(name, checker.diagnostics) : undefined;
  const operands: Checked[] = [];
  const operand = (i: number, type: Type): Checked => {
    const wanted = { type, spelling: spellings[i], subject: `Argument ${i + 1} of ${name}` };
    const finish = finishers?.[i] ?? ((expected: Expectation): Checked => check(args[i], expected));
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
): Checked {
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
  const stored = (value: Expression): Checked =>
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
