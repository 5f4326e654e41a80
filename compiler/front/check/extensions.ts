/**
 * Where the checker's rules for expressions meet the extensions. A function whose name ends in `ByExtension` gives
 * nothing where the core's own rule applies. Datatypes meet them in extension-data.ts.
 */

import { applyDependent, dependentOn, projectDependent } from "../../extensions/contracts/check/dependent.js";
import { conformWithProof } from "../../extensions/contracts/check/proof.js";
import { outsideBinders } from "../../extensions/contracts/check/values.js";
import { withoutDependencies } from "../../extensions/contracts/types.js";
import {
  checkReset,
  checkShift,
  delimited,
  noteUnsteady,
  withExpectedAnswer,
  withExpectedAnswers,
} from "../../extensions/control/check.js";
import { labelOfMonotonicAccess } from "../../extensions/monotonic/check.js";
import {
  checkInst,
  checkPack,
  checkTypeLambda,
  checkUnpack,
  declaredByTypeLambda,
} from "../../extensions/polymorphism/check/forms.js";
import { type InferredCallee, inferInstance } from "../../extensions/polymorphism/check/instances.js";
import { instantiatedAtDyn, sealed } from "../../extensions/polymorphism/check/values.js";
import type { Cast } from "../../ir/calculi/blame.js";
import type { Label } from "../../ir/calculi/label.js";
import type { ReferenceOperator } from "../../ir/calculi/primitives.js";
import type { Lambda } from "../../ir/calculi/term.js";
import type { Annotation } from "../../ir/types/spelling.js";
import { isMonotonic, paramsOf, type ReferenceKind, type Type } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import type {
  Binder,
  Binding,
  Expression,
  ExpressionOf,
  ExtensionExpression,
  LambdaExpression,
} from "../syntax/tree.js";
import type { Checker, ExtensionState } from "./checker.js";
import { conform } from "./conform.js";
import type { CheckOperand, Expectation, TermB } from "./expectation.js";

export function newExtensionState(): ExtensionState {
  return { unsteady: new Set(), copies: new Map() };
}

// Forms

/** The rule for a form that is not the core's. */
export function checkExtensionForm(
  form: ExtensionExpression,
  expected: Expectation | undefined,
  checker: Checker,
): TermB {
  const cast = (term: TermB): TermB => meetExpectation(term, form, expected, checker);
  switch (form.kind) {
    case "tlambda":
      return cast(checkTypeLambda(form, expected, checker));
    case "inst":
      return cast(checkInst(form, checker));
    case "pack":
      return cast(checkPack(form, checker));
    case "unpack":
      return checkUnpack(form, expected, checker);
    case "reset":
      return cast(checkReset(form, expected, checker));
    case "shift":
      return cast(checkShift(form, expected, checker));
  }
}

/** The type of such a form, if its annotations give all of it. */
export function declaredByExtensionForm(
  form: Expression,
  declaredType: (inner: Expression) => Annotation | undefined,
): Annotation | undefined {
  return form.kind === "tlambda" ? declaredByTypeLambda(form, declaredType(form.body)) : undefined;
}

// Values

/** Casts an expression's value to what is expected of it. A refinement that plainly holds is not checked. */
export function meetExpectation(
  term: TermB,
  expression: Expression,
  expected: Expectation | undefined,
  checker: Checker,
): TermB {
  if (expected?.type.kind === "Refine") return conformWithProof(term, expression, expected, checker);
  return conform(term, expression.span, expected);
}

/** Readies a value to be called, taken apart or printed: it loses its refinements, and is instantiated at Dyn. */
export function readyForUse(term: TermB): TermB {
  return instantiatedAtDyn(term);
}

/** Readies a value to be shown by the program, which must not see through a type variable. */
export function readyToShow(term: TermB): TermB {
  return sealed(readyForUse(term));
}

/** Readies a value to be asked for its kind. Only a type variable at the top could give that away. */
export function readyToTest(term: TermB): TermB {
  const ready = readyForUse(term);
  return ready.type.variable ? sealed(ready) : ready;
}

// Scopes

/** Takes a value out of the scope of some names, which the contracts in its type can then no longer mention. */
export function leaveScope(term: TermB, binders: readonly Binder[], span: Span): TermB {
  return outsideBinders(term, binders, span);
}

/** Called before the right sides of a `letrec` are checked. */
export function enterLetrec(bindings: readonly Binding[], checker: Checker): void {
  noteUnsteady(bindings, checker);
}

/** A term that runs for a file or for the host, and so has nothing around it that a `shift` could capture. */
export function atTopLevel(term: TermB, span: Span, checker: Checker): TermB {
  return delimited(term, span, checker);
}

/** Whether a function of this type must be made in its turn. A predicate may need any of the definitions before it. */
export function mayNeedEarlierValues(type: Type): boolean {
  return type.kind === "Refine";
}

/** Whether a term is made without running anything, as a `lambda` is. */
export function isExtensionFunction(term: TermB): boolean {
  return term.kind === "tlambda";
}

// Functions

/** The type of a function with these parameters, which its contracts may mention. */
export function typeOverParameters(params: readonly Binder[], type: Type): Type {
  return dependentOn(params, type);
}

/** What is expected of a function's body, given its result type and what is expected of the function. */
export function expectedOfResult(result: Expectation, ofFunction: Expectation | undefined): Expectation {
  return withExpectedAnswer(result, ofFunction);
}

/** A function takes its answer types from the type that is expected of it, and its type may mention its parameters. */
export function finishLambda(
  made: Lambda<Cast>,
  { params, span }: LambdaExpression,
  expected: Expectation | undefined,
  checker: Checker,
): TermB {
  const answered = withExpectedAnswers(made, span, expected, checker);
  const type = typeOverParameters(params, answered.type);
  return type === answered.type ? answered : { ...answered, type };
}

// Calls and projections

/** What a call's operands make of its callee, if that is a polymorphic function. */
export function inferCallee(
  callee: TermB,
  call: ExpressionOf<"call">,
  name: string,
  expected: Expectation | undefined,
  checker: Checker,
): InferredCallee | undefined {
  return inferInstance(callee, call, name, expected, checker);
}

/** The parameters of a callee that is ready for use, without the contracts by which they mention each other. */
export function parametersOf(callee: Type): readonly Type[] {
  return paramsOf(withoutDependencies(callee));
}

export function applyByExtension(
  callee: TermB,
  call: ExpressionOf<"call">,
  checkOperand: CheckOperand,
  checker: Checker,
): TermB | undefined {
  return callee.type.kind === "Dependent" ? applyDependent(callee, call, checkOperand, checker) : undefined;
}

export function projectByExtension(
  tuple: TermB,
  form: ExpressionOf<"tuple-proj">,
  checker: Checker,
): TermB | undefined {
  return tuple.type.kind === "Dependent" ? projectDependent(tuple, form, checker) : undefined;
}

// Boxes and vectors

/** The label of an operation on a box or a vector, if the operation can itself be blamed. */
export function labelOfAccess(
  operator: ReferenceOperator,
  holder: Type,
  span: Span,
  lastOperand: Span,
): Label | undefined {
  return isMonotonic(holder) ? labelOfMonotonicAccess(operator, span, lastOperand) : undefined;
}

/** What a message calls a box or a vector of this kind. */
export function nounForHolder(kind: ReferenceKind, noun: string): string {
  return isMonotonic({ kind }) ? `monotonic ${noun}` : noun;
}
