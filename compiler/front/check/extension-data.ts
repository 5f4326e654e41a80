/**
 * Where the rules for constructors and patterns meet the extensions. Only contracts add to them. A function whose name
 * ends in `ByExtension` gives nothing where the core's own rule applies.
 *
 * It is apart from extensions.ts because polymorphism, which that file calls, infers its instances as constructors do.
 */

import {
  checkedConstructorValue,
  constructChecked,
  likeInstance,
} from "../../extensions/contracts/check/constructors.js";
import {
  type BoundSoFar,
  castToBase,
  dependentFields,
  viewAsBase,
  warnOfLikePattern,
} from "../../extensions/contracts/check/patterns.js";
import { baseOf, hasContracts, likeType, withoutOuterRefinements } from "../../extensions/contracts/types.js";
import type { Cast } from "../../ir/calculi/blame.js";
import { newLabel } from "../../ir/calculi/label.js";
import type { Definition, Variable } from "../../ir/calculi/term.js";
import { representation } from "../../ir/types/extensions.js";
import { type Constructor, type Datatype, DYN, type Type } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import type { Binder, Expression, Pattern } from "../syntax/tree.js";
import type { Checker } from "./checker.js";
import type { Environment } from "./environment.js";
import type { CheckOperand, TermB } from "./expectation.js";

// Constructors

/** The instance that a construction has, if its operands have no say in that. */
export function instanceByExtension(data: Datatype, expected: Type | undefined): Type | undefined {
  return data.like && likeInstance(data, expected);
}

/** Whether a construction can only be checked against an expected type, from which its term parameters come. */
export function needsExpectedType({ like }: Datatype): boolean {
  return like !== undefined && like.terms.length > 0;
}

/** What an expected type asks of a plain constructor. The cast that follows sees to the rest. */
export function dataExpectedBy(expected: Type): Type {
  const own = withoutOuterRefinements(expected);
  return own.kind === "Like" ? baseOf(own) : own;
}

interface ConstructorCall {
  readonly operands: readonly Expression[];
  readonly checkField: CheckOperand;
  readonly span: Span;
  /** That of an `ann` around it. */
  readonly label?: string;
}

export function constructByExtension(
  ctor: Constructor,
  type: Type,
  { operands, checkField, span, label }: ConstructorCall,
  checker: Checker,
): TermB | undefined {
  if (!ctor.contracts) return undefined;
  return constructChecked(ctor, type, { expressions: operands, check: checkField }, newLabel(span, label), checker);
}

export function constructorValueByExtension(
  ctor: Constructor,
  type: Type,
  span: Span,
  checker: Checker,
): TermB | undefined {
  return ctor.contracts && checkedConstructorValue(ctor, type, span, checker);
}

// Patterns

/** A field has a binder if it needs a variable, whatever its pattern is. */
export interface PatternField {
  readonly type: Type;
  readonly binder?: Binder;
}

/** The type whose fields a pattern with this ground type sees in a subject. */
export function instanceMatched(subject: Type, ground: Type): Type {
  if (representation(subject) !== DYN) return withoutOuterRefinements(subject);
  return ground.data?.like ? likeType(ground.data) : ground;
}

export function patternFieldsByExtension(
  instance: Type,
  ctor: Constructor | undefined,
  patterns: readonly Pattern[],
): PatternField[] | undefined {
  return ctor?.contracts || hasContracts(instance) ? dependentFields(instance, ctor, patterns) : undefined;
}

/** The cast that a subject needs before it is tested for this constructor: from a `#:like` datatype to its base. */
export function viewFor(ctor: Constructor | undefined, subject: Type, span: Span): Cast | undefined {
  return ctor && viewAsBase(ctor, subject, span);
}

/** Makes that cast in the middle of a decision tree. The value needs the steps before it. */
export function castToView(
  holder: Variable,
  view: Cast,
  clause: BoundSoFar,
  environment: Environment,
): { steps: Definition<Cast>[]; value: TermB } {
  return castToBase(holder, view, clause, environment);
}

/** Warns of a pattern that no Dyn can match. */
export function warnOfPatternsOnDyn(patterns: readonly Pattern[], checker: Checker): void {
  warnOfLikePattern(patterns, checker);
}
