/** The expressions in types, as terms. Each use gets a copy, checked with the types and values that it has there. */

import { conform, type Expectation, type TermB } from "../../../front/check/context.js";
import { Environment } from "../../../front/check/environment.js";
import type { Expression } from "../../../front/syntax/tree.js";
import type { Cast } from "../../../ir/calculi/blame.js";
import { block, constant, define, type Lambda, lambda, type TermOf, type Variable } from "../../../ir/calculi/term.js";
import { freeIn, open, substitution } from "../../../ir/types/binders.js";
import { substitute } from "../../../ir/types/datatype.js";
import { BOOL, type Datatype, DYN, type Type } from "../../../ir/types/type.js";
import type { Span } from "../../../report/source.js";
import { nodesOf } from "../../../support/regular.js";
import { delimited } from "../../control/check.js";
import { binderOf, type Fragment, indexFor } from "../parse/fragments.js";
import { baseFields, freshBody, hasContracts, isContract, UNKNOWN } from "../types.js";

export type CheckIn = (environment: Environment, expression: Expression, expected?: Expectation) => TermB;

export const PREDICATE: Expectation = { type: BOOL, subject: "A predicate" };

/** A block of no steps around a copy, with the environment in which the indices in its types have their meaning. */
type Copy = TermOf<Cast, "block"> & { readonly environment: Environment };

export function isCopy(term: TermB): boolean {
  return "environment" in term;
}

export function asCopy(term: TermB): Copy | undefined {
  return isCopy(term) ? (term as Copy) : undefined;
}

export class Indices {
  constructor(private readonly checkIn: CheckIn) {}

  /** @param subject binds the value that a predicate tests */
  private copy(type: Type, outer: Environment, expected?: Expectation, subject?: (inner: Environment) => void): TermB {
    const { variables, captures, expression } = type.code as Fragment;
    const parts = type.parts.slice(Number(type.kind === "Refine"));
    const inner = new Environment(outer.whole, outer, substitution(variables, parts));
    const steps = captures.map((binder, i) => {
      const value = this.value(
        parts[variables.length + i],
        outer,
        binder.annotation && { type: binder.annotation, subject: binder.name },
      );
      return define(inner.bind(binder, value.type), value);
    });
    subject?.(inner);
    const body = delimited(this.checkIn(inner, expression, expected), expression.span, inner);
    const copy: Copy = { kind: "block", type: body.type, steps: [], body, environment: inner };
    return block(steps, copy);
  }

  value(index: Type, environment: Environment, expected?: Expectation): TermB {
    if (index.code) return this.copy(index, environment, expected);
    const binder = binderOf(index);
    return conform(environment.use(binder, binder.span), binder.span, expected);
  }

  /** The arguments of a `#:like` type. */
  argumentsOf({ data, parts }: Type, environment: Environment): TermB[] {
    const subject = `An argument of ${data?.name}`;
    return parts.map((index, i) => this.value(index, environment, { type: data?.like?.termTypes[i] ?? DYN, subject }));
  }

  /** A predicate that needs a value which is out of scope cannot be shown to hold. */
  predicate(type: Type, environment: Environment): Lambda<Cast> {
    const { subject } = type.code as Fragment;
    const params = [{ name: subject?.name ?? "x", type: type.parts[0] }];
    if (freeIn(type).has(UNKNOWN)) return lambda(params, constant(BOOL, false));
    const body = this.copy(type, environment, PREDICATE, (inner) => {
      if (subject) params[0] = inner.bind(subject, type.parts[0]);
    });
    return lambda(params, body);
  }

  /**
   * Checks every expression in the types that have been written, whether or not a cast needs it.
   * A declaration is checked with Dyn for its type parameters.
   */
  checkWritten(templates: readonly Type[], datatypes: readonly Datatype[], root: Environment, nowhere: Span): void {
    const { unchecked } = root.whole;
    const atDyn = (template: Type): Type => {
      const count = nodesOf(template).reduce((most, { index = -1 }) => Math.max(most, index + 1), 0);
      return substitute(template, Array(count).fill(DYN));
    };
    const bind = (indices: readonly Type[], types: readonly Type[]): void => {
      for (const [i, index] of indices.entries()) root.bind(binderOf(index), types[i]);
    };
    for (const template of templates.filter(hasContracts)) root.written(atDyn(template));
    for (const data of datatypes) {
      const { like, constructors } = data;
      if (like) bind(like.terms, like.termTypes);
      for (const type of like ? [like.base, ...like.termTypes] : []) root.written(type);
      for (const { fields, names, conditions, baseNames, base } of constructors.flatMap(
        ({ contracts }) => contracts ?? [],
      )) {
        bind(
          names,
          fields.map((field) => root.written(atDyn(field))),
        );
        if (base) bind(baseNames, baseFields(data, base, baseNames));
        for (const { test } of conditions) this.value(test, root, PREDICATE);
      }
    }
    const seen = new Set<Type>();
    for (let next = unchecked.pop(); next; next = unchecked.pop()) {
      const [type, environment] = next;
      if (seen.has(type)) continue;
      seen.add(type);
      for (const part of this.checkOne(type, environment, nowhere))
        if (hasContracts(part)) unchecked.push([part, environment]);
    }
  }

  /** Gives the types inside. */
  private checkOne(type: Type, environment: Environment, nowhere: Span): readonly Type[] {
    if (type.kind === "Refine") this.predicate(type, environment);
    if (type.kind === "Like" && !freeIn(type).has(UNKNOWN)) this.argumentsOf(type, environment);
    if (!type.count) return isContract(type) ? type.parts.slice(0, Number(type.kind === "Refine")) : type.parts;
    return [type.names ? openWithVariables(type, environment, nowhere).body : freshBody(type).body];
  }
}

/** A Dependent's body, with a new variable of the program for each parameter or field. */
export function openWithVariables(
  type: Type,
  environment: Environment,
  span: Span,
): { variables: Variable[]; body: Type } {
  const binders = (type.names ?? []).map((name) => ({ name: name || "x", span }));
  const body = open(type, binders.map(indexFor));
  return { variables: binders.map((binder, i) => environment.bind(binder, body.parts[i])), body };
}
