/** Copies of a term with other types in it. */

import { cached } from "../../support/collections.js";
import type { Substitution } from "../types/binders.js";
import type { Type } from "../types/type.js";
import { define, definitionsOf, type Term, type Variable } from "./term.js";
import { mapChildren } from "./walk.js";

/**
 * Replaces the types in a term. Those of its free variables must stay as they are.
 * @param keys what to make seals for, in place of these variables
 * @param renamed the variables that get a copy even if their types stay the same
 */
export function mapTypes<C>(
  root: Term<C>,
  map: (type: Type) => Type,
  inCast = (cast: C): C => cast,
  keys: Substitution = new Map(),
  renamed: ReadonlySet<Variable> = new Set(),
): Term<C> {
  const known = new Map<Type, Type>();
  const type = (old: Type): Type => cached(known, old, () => map(old));
  const copies = new Map<Variable, Variable>();
  const variable = (old: Variable): Variable =>
    type(old.type) === old.type && !renamed.has(old)
      ? old
      : cached(copies, old, () => ({ ...old, type: type(old.type) }));
  const own = (term: Term<C>): Term<C> => {
    switch (term.kind) {
      case "variable":
      case "unpack":
      case "shift":
        return { ...term, variable: variable(term.variable) };
      case "lambda":
        return { ...term, params: term.params.map(variable) };
      case "cast":
      case "keyed":
        return { ...term, cast: inCast(term.cast) };
      case "block":
      case "letrec":
        return {
          ...term,
          steps: definitionsOf(term).map((step) => define(step.variable && variable(step.variable), step.init)),
        };
      case "repeat":
        return { ...term, counter: variable(term.counter), accumulator: variable(term.accumulator) };
      case "inst":
        return { ...term, args: term.args.map(type), opens: term.opens.map((x) => keys.get(x) ?? type(x)) };
      case "pack":
        return { ...term, hidden: type(term.hidden) };
      default:
        return term;
    }
  };
  const visit = (term: Term<C>): Term<C> => ({ ...own(mapChildren(term, visit)), type: type(term.type) });
  return visit(root);
}
