/** M[X := K]: what an instantiation does to the body of a `tlambda`, and an `unpack` to its own. */

import type { Guard } from "../../extensions/contracts/guard.js";
import { slotVariable, WITNESSES, witnessPosition } from "../../extensions/polymorphism/types.js";
import { cached } from "../../support/collections.js";
import { headOf, type Layer } from "../../support/regular.js";
import { replace, type Substitution } from "../types/binders.js";
import { DYN, type Type } from "../types/type.js";
import { type Canonical, canonicals, isKeyed, variablesIn } from "./canonical.js";
import type { CommonHead } from "./coercion.js";
import { define, mapChildren, type Term, type Variable } from "./term.js";

/** In λS a key is only a tag, and a value under it has the type that the key hides. */
export function hiddenBy(key: Type): Type {
  return key.variable?.hides ?? key;
}

export function hiddenTypes(keys: Substitution): Substitution {
  return new Map([...keys].map(([variable, key]) => [variable, hiddenBy(key)]));
}

function underExists(keys: Substitution): Substitution {
  const deeper = (x: Type): Type => {
    const position = witnessPosition(x);
    return position === undefined ? x : slotVariable(WITNESSES, position + 1);
  };
  return new Map([...keys].map(([variable, key]) => [deeper(variable), deeper(key)]));
}

/** s[X := K]. Where K is Dyn there is no seal, so X! and X?p go. */
export function withKeys(root: Canonical, given: Substitution): Canonical {
  type Seed = readonly [s: Canonical, keys: Substitution];
  const relevant = ([s, keys]: Seed): [Type, Type][] => [...keys].filter(([x]) => variablesIn(s).has(x));
  const expand = (seed: Seed): Canonical | Layer<CommonHead, Seed> => {
    const [s] = seed;
    const keys = new Map(relevant(seed));
    if (keys.size === 0) return s;
    const head = headOf<CommonHead>(s);
    const seeds = s.parts.map((part): Seed => [part, s.kind === "Exists" ? underExists(keys) : keys]);
    if (head.kind === "generalise") {
      const unshadowed = new Map([...keys].filter(([x]) => x.variable?.slot?.group !== head.group));
      const ground = replace(head.ground, hiddenTypes(keys));
      return { head: { ...head, ground }, seeds: seeds.with(1, [s.parts[1], unshadowed]) };
    }
    if ("guard" in head) {
      const [input, output] = [head.input, head.output].map((type) => replace(type, hiddenTypes(keys)));
      return { head: { ...head, input, output }, seeds };
    }
    if (!("ground" in head)) return { head, seeds };
    const ground = keys.get(head.ground) ?? head.ground;
    if (ground === DYN) return expand(seeds[0]);
    return {
      head: { ...head, ground, ...(head.kind === "fail" && { expected: keys.get(head.expected) ?? head.expected }) },
      seeds,
    };
  };
  const keyOf = (seed: Seed): string => `${seed[0].id}:${relevant(seed).map(([x, key]) => `${x.id}=${key.id}`)}`;
  return canonicals.unfold<Seed>([root, given], keyOf, expand);
}

/** A coercion with other guards in place of its own. */
export function mapGuards(root: Canonical, map: (guard: Guard) => Guard): Canonical {
  return canonicals.unfold(
    root,
    (s) => s,
    (s) =>
      isKeyed(s)
        ? { head: { ...headOf<CommonHead>(s), ...("guard" in s && { guard: map(s.guard) }) }, seeds: s.parts }
        : s,
  );
}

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
          steps: term.steps.flatMap((step) =>
            step.kind === "value" ? define(step.variable && variable(step.variable), step.init) : [],
          ),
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
