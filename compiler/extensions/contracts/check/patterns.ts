/** Patterns on values with contracts: fields that mention each other, and a `#:like` value that is matched as its base. */

import type { Checker } from "../../../front/check/checker.js";
import { assume } from "../../../front/check/conform.js";
import type { Environment } from "../../../front/check/environment.js";
import type { TermB } from "../../../front/check/expectation.js";
import type { Binder, Pattern } from "../../../front/syntax/tree.js";
import { type Cast, castTerm } from "../../../ir/calculi/blame.js";
import { newLabel } from "../../../ir/calculi/label.js";
import { type Definition, define, use, type Variable } from "../../../ir/calculi/term.js";
import { replace } from "../../../ir/types/binders.js";
import { representation } from "../../../ir/types/extensions.js";
import type { Constructor, Type } from "../../../ir/types/type.js";
import type { Span } from "../../../report/source.js";
import { present } from "../../../support/collections.js";
import { indexFor } from "../parse/fragments.js";
import {
  baseOf,
  freshBody,
  isFirstOrder,
  likeType,
  mentions,
  UNKNOWN,
  withoutContractsOn,
  withoutOuterRefinements,
  writtenFields,
} from "../types.js";
import { temporary } from "./values.js";

/** The types of the fields, where each that another mentions has a binder. */
export function dependentFields(
  type: Type,
  ctor: Constructor | undefined,
  patterns: readonly Pattern[],
): { binder?: Binder; type: Type }[] {
  const { variables, body } = freshBody(type);
  const names = ctor?.contracts?.names ?? variables;
  const declared = ctor ? writtenFields(type, ctor) : body.parts;
  const fields = declared.map((field) => {
    const known = withoutContractsOn(field, [UNKNOWN], true);
    return representation(known) === representation(field) ? known : field;
  });
  const binders = names.map((name, i): Binder | undefined => {
    const pattern = patterns[i];
    if (pattern.kind === "any" && pattern.binder) return pattern.binder;
    const isMentioned = fields.some((field) => mentions(field, [name]));
    return isMentioned ? { name: name.variable?.name ?? "_", span: pattern.span } : undefined;
  });
  const given = new Map(names.map((name, i) => [name, binders[i] ? indexFor(binders[i]) : UNKNOWN]));
  return fields.map((field, i) => ({ binder: binders[i], type: replace(field, given) }));
}

/** The cast to its base, if the subject is of a `#:like` datatype and the constructor is one of the base's. */
export function viewAsBase(ctor: Constructor, subject: Type, span: Span): Cast | undefined {
  const like = withoutOuterRefinements(subject);
  if (like.kind !== "Like" || !like.data || ctor.data !== baseOf(like).data) return undefined;
  // The arguments matter only to the functions and cells inside, whose contracts stay in force.
  const from = isFirstOrder(like) ? likeType(like.data) : like;
  return { from, to: baseOf(like), label: newLabel(span) };
}

/** The variables of a clause, part of the way through its tests. */
export interface BoundSoFar {
  readonly binders: readonly Binder[];
  readonly variables: readonly Variable[];
  /** The part of the value that each variable stands for, as far as is known. */
  readonly bound: ReadonlyMap<Variable, Variable>;
}

/** The view's type may mention variables that the clause has not bound yet, so the steps bind stand-ins for those. */
export function castToBase(
  holder: Variable,
  { from, to, label }: Cast,
  { binders, variables, bound }: BoundSoFar,
  environment: Environment,
): { steps: Definition<Cast>[]; value: TermB } {
  const steps: Definition<Cast>[] = [];
  const standIns = new Map<Type, Type>();
  const withStandIns = (type: Type): Type => {
    for (const [i, index] of binders.map(indexFor).entries()) {
      if (standIns.has(index) || !mentions(type, [index])) continue;
      const own = variables[i];
      const standIn = temporary(own.name, withStandIns(own.type), label.span, environment);
      steps.push(define(standIn.variable, use(present(bound.get(own), own.name))));
      standIns.set(index, standIn.index);
    }
    return replace(type, standIns);
  };
  const like = assume(use(holder), withStandIns(from));
  return { steps, value: assume(castTerm(like, to, label), representation(to)) };
}

/** Warns of the first pattern for a `#:like` datatype, among those of a `match` on a Dyn. */
export function warnOfLikePattern(patterns: readonly Pattern[], { whole, diagnostics }: Checker): void {
  if (whole.hasStandIns) return;
  for (const pattern of patterns) {
    const data = pattern.kind === "record" ? pattern.ctor?.data : undefined;
    if (!data?.like) continue;
    const note = `A value of ${data.name} enters Dyn as its base. Cast the value to that datatype first.`;
    diagnostics.warn(pattern.span, "this pattern never matches a Dyn", note);
    return;
  }
}
