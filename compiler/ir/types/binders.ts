/**
 * Types that bind variables: going under one, and putting types in place of variables.
 *
 * A bound variable is a number, its level. A quantifier takes the levels just above those that are free in it
 * (Gauthier and Pottier's numbering). So types that differ only in their names are one object, and unlike with
 * de Bruijn indices a recursive type stays finite when its cycle passes a quantifier.
 * No Bound variable is free in a type outside this file: a body is always opened first.
 */

import { headOf, type Layer } from "../../support/regular.js";
import { shared } from "../../support/shelves.js";
import { unknownCycles } from "./summaries.js";
import { type Quantifier, type Type, type TypeHead, type TypeVariable, types } from "./type.js";

export type Substitution = ReadonlyMap<Type, Type>;

let variables = 0;

export function newVariable(about: Omit<TypeVariable, "id">): Type {
  return types.make({ kind: "Variable", variable: { ...about, id: variables++ } });
}

/** One that all programs use. */
export function sharedVariable(about: Omit<TypeVariable, "id">): Type {
  return types.make({ kind: "Variable", variable: shared({ ...about, id: variables++ }) });
}

export function boundAt(level: number): Type {
  return types.make({ kind: "Bound", level });
}

/** The variables that a head binds, if any. */
export function boundBy({ level = 0, count = 0 }: TypeHead): Type[] {
  return Array.from({ length: count }, (_, i) => boundAt(level + i));
}

const NO_VARIABLES: ReadonlySet<Type> = new Set();
const freeVariables = new WeakMap<Type, ReadonlySet<Type>>();

/** Given what is known so far of its parts. */
function freeInNode(type: Type): ReadonlySet<Type> {
  if (type.kind === "Bound" || type.kind === "Variable") return new Set([type]);
  const found = new Set(type.parts.flatMap((part) => [...(freeVariables.get(part) ?? [])]));
  for (const bound of boundBy(type)) found.delete(bound);
  return found.size > 0 ? found : NO_VARIABLES;
}

export function freeIn(root: Type): ReadonlySet<Type> {
  for (const cycle of unknownCycles(root, freeVariables)) {
    for (let changed = true; changed; ) {
      changed = false;
      for (const type of cycle) {
        const found = freeInNode(type);
        changed ||= cycle.length > 1 && found.size > (freeVariables.get(type)?.size ?? 0);
        freeVariables.set(type, found);
      }
    }
  }
  return freeVariables.get(root) ?? NO_VARIABLES;
}

/** The first level above those of the Bound variables among these. */
function levelAbove(variables: readonly Type[]): number {
  const bound = variables.filter(({ kind }) => kind === "Bound");
  return bound.reduce((most, { level = 0 }) => Math.max(most, level + 1), 0);
}

function rebuild(root: Type, given: Substitution, isNumbered: boolean): Type {
  type Seed = readonly [type: Type, substitution: Substitution];
  const imagesOf = ([type, substitution]: Seed): Type[] => [...freeIn(type)].map((x) => substitution.get(x) ?? x);
  const expand = (seed: Seed): Type | Layer<TypeHead, Seed> => {
    const [type, substitution] = seed;
    if (type.parts.length === 0) return substitution.get(type) ?? type;
    if (isNumbered && [...freeIn(type)].every((x) => (substitution.get(x) ?? x) === x)) return type;
    if (!type.count) return { head: headOf<TypeHead>(type), seeds: type.parts.map((part) => [part, substitution]) };
    const level = levelAbove(imagesOf(seed));
    const inner = new Map([...substitution, ...boundBy(type).map((x, i) => [x, boundAt(level + i)] as const)]);
    return { head: { ...headOf<TypeHead>(type), level }, seeds: [[type.parts[0], inner]] };
  };
  return types.unfold<Seed>([root, given], (seed) => `${seed[0].id}:${imagesOf(seed).map(({ id }) => id)}`, expand);
}

/** A[X := B] */
export function replace(type: Type, substitution: Substitution): Type {
  return freeIn(type).size === 0 ? type : rebuild(type, substitution, true);
}

/** Gives the proper levels to a type whose quantifiers have any levels that do not clash. */
export function renumber(type: Type): Type {
  return rebuild(type, new Map(), false);
}

export function substitution(from: readonly Type[], to: readonly Type[]): Substitution {
  return new Map(from.map((variable, i) => [variable, to[i]]));
}

export function quantify(
  kind: Quantifier | "Dependent",
  over: readonly Type[],
  body: Type,
  names?: readonly string[],
): Type {
  const head = { kind, level: 0, count: over.length, ...(names && { names }) };
  return types.make(head, [replace(body, substitution(over, boundBy(head)))]);
}

/** A quantifier's body, with these types for its variables. */
export function open(type: Type, args: readonly Type[]): Type {
  return replace(type.parts[0], substitution(boundBy(type), args));
}

export function repeatedFor({ count = 0 }: Type, arg: Type): Type[] {
  return Array(count).fill(arg);
}
