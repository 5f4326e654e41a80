/**
 * Going under All and Exists, and what a cast does with them.
 *
 * A bound variable is a number, its level. A quantifier takes the levels just above those that are free in it
 * (Gauthier and Pottier's numbering). So types that differ only in their names are one object, and unlike with
 * de Bruijn indices a recursive type stays finite when its cycle passes a quantifier.
 * No Bound variable is free in a type outside this file: a body is always opened first.
 */
import { WITNESS_GROUP } from "../../../runtime-as/layout.js";
import { cached } from "../../support/collections.js";
import { components, holdsCoinductively } from "../../support/graph.js";
import { headOf, type Layer, variableName } from "../../support/regular.js";
import { shared } from "../../support/shelves.js";
import { endsOfSlots } from "./slots.js";
import {
  answersOf,
  DYN,
  groundOf,
  hasAnswers,
  type Quantifier,
  resultOf,
  sameShape,
  type Type,
  type TypeHead,
  type TypeVariable,
  types,
} from "./type.js";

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

function boundBy({ level = 0, count = 0 }: TypeHead): Type[] {
  return Array.from({ length: count }, (_, i) => boundAt(level + i));
}

const NO_VARIABLES: ReadonlySet<Type> = new Set();
const freeVariables = new WeakMap<Type, ReadonlySet<Type>>();

export function freeIn(root: Type): ReadonlySet<Type> {
  const unknown = (parts: readonly Type[]): Type[] => parts.filter((part) => !freeVariables.has(part));
  for (const cycle of components(unknown([root]), ({ parts }) => unknown(parts))) {
    for (let changed = true; changed; ) {
      changed = false;
      for (const type of cycle) {
        const isVariable = type.kind === "Bound" || type.kind === "Variable";
        const found = new Set(isVariable ? [type] : type.parts.flatMap((part) => [...(freeVariables.get(part) ?? [])]));
        for (const bound of boundBy(type)) found.delete(bound);
        changed ||= cycle.length > 1 && found.size > (freeVariables.get(type)?.size ?? 0);
        freeVariables.set(type, found.size > 0 ? found : NO_VARIABLES);
      }
    }
  }
  return freeVariables.get(root) ?? NO_VARIABLES;
}

function rebuild(root: Type, given: Substitution, isNumbered: boolean): Type {
  type Seed = readonly [type: Type, substitution: Substitution];
  const imagesOf = ([type, substitution]: Seed): Type[] => [...freeIn(type)].map((x) => substitution.get(x) ?? x);
  const expand = (seed: Seed): Type | Layer<TypeHead, Seed> => {
    const [type, substitution] = seed;
    if (type.parts.length === 0) return substitution.get(type) ?? type;
    if (isNumbered && [...freeIn(type)].every((x) => (substitution.get(x) ?? x) === x)) return type;
    if (!type.count) return { head: headOf<TypeHead>(type), seeds: type.parts.map((part) => [part, substitution]) };
    const level = imagesOf(seed).reduce(
      (most, x) => (x.kind === "Bound" ? Math.max(most, (x.level ?? 0) + 1) : most),
      0,
    );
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

export function openAtDyn(type: Type): Type {
  return open(type, repeatedFor(type, DYN));
}

/** A type with no All at its head. */
export function instanceAtDyn(type: Type): Type {
  return type.kind === "All" ? instanceAtDyn(openAtDyn(type)) : type;
}

/** Stands for any variable that a cast passes by, since both of its ends have it at the same place. */
export const ANY_VARIABLE = sharedVariable({ name: "_" });

/**
 * The variables that coercions bind come in groups. Witnesses are those of the existentials around, innermost first.
 * The free group has the keys that compiled code supplies. Each generalisation takes one of the rest.
 */
export const [WITNESSES, FREE_GROUP, FIRST_GENERALISED] = [WITNESS_GROUP, WITNESS_GROUP + 1, WITNESS_GROUP + 2];
export const MOST_WITNESSES = 16;

const slotVariables = new Map<string, Type>();

export function slotVariable(group: number, position: number): Type {
  return cached(slotVariables, `${group},${position}`, () => {
    const mark = group === WITNESSES ? "∃" : group === FREE_GROUP ? "$" : "′".repeat(group - FIRST_GENERALISED + 1);
    const name = group < FIRST_GENERALISED ? mark + position : variableName(position) + mark;
    return sharedVariable({ name, slot: { group, position } });
  });
}

export function witnessPosition({ variable }: Type): number | undefined {
  return variable?.slot?.group === WITNESSES ? variable.slot.position : undefined;
}

/** A type as it is seen from under `by` more existentials, leaving aside the witnesses before `first`. */
export function shifted(type: Type, by = 1, first = 0): Type {
  const witnesses = [...freeIn(type)].filter((x) => (witnessPosition(x) ?? -1) >= first);
  return replace(type, new Map(witnesses.map((x) => [x, slotVariable(WITNESSES, (witnessPosition(x) ?? 0) + by)])));
}

/** A type's parts as a cast between two of its shape sees them. */
export function opened(type: Type): Pick<Type, "parts"> {
  if (type.kind === "Exists") return { parts: [open(shifted(type), [slotVariable(WITNESSES, 0)])] };
  return type.kind === "All" ? { parts: [open(type, repeatedFor(type, ANY_VARIABLE))] } : type;
}

export function slotsOfCast(from: Type, to: Type): { from: Type; to: Type; inward: boolean }[] {
  if (!hasAnswers(from) && !hasAnswers(to)) return endsOfSlots(from, opened(from), opened(to));
  const [ours, theirs] = [from, to].map((type) => ({ parts: [resultOf(type), ...answersOf(type)] }));
  return [...endsOfSlots(from, from, to).slice(0, -1), ...endsOfSlots({ kind: "Answers" }, ours, theirs)];
}

/** Whether two All types have their variables at the same places, so that a cast between them needs no seal. */
function areAligned(first: Type, second: Type): boolean {
  const isOpen = (type: Type): boolean => [...freeIn(type)].some(({ kind }) => kind === "Bound");
  return (
    sameShape(first, second) &&
    holdsCoinductively(
      [first.parts[0], second.parts[0]],
      ([a, b]) => `${a.id},${b.id}`,
      ([a, b]) => {
        if (a === b || !(isOpen(a) || isOpen(b))) return [];
        return sameShape(a, b) && a.level === b.level && a.parts.map((part, i) => [part, b.parts[i]]);
      },
    )
  );
}

/** Whether a cast starts by instantiating its source at Dyn. */
export function instantiates(from: Type, to: Type): boolean {
  return from.kind === "All" && !areAligned(from, to);
}

/** Whether a cast wraps its value until that is instantiated. */
export function generalises(from: Type, to: Type): boolean {
  return to.kind === "All" && from.kind !== "All";
}

/** The first group of variables that is free in neither type. Taking the first keeps a recursive cast finite. */
export function unusedGroup(a: Type, b: Type): number {
  const used = new Set([...freeIn(a), ...freeIn(b)].map(({ variable }) => variable?.slot?.group));
  let group = FIRST_GENERALISED;
  while (used.has(group)) group++;
  return group;
}

export function groupFor({ count = 0 }: Type, group: number): Type[] {
  return Array.from({ length: count }, (_, position) => slotVariable(group, position));
}

/** The ends of what is left of a cast once it has instantiated or generalised, if it starts by doing either. */
export function stepPastAll(from: Type, to: Type): readonly [Type, Type] | undefined {
  if (instantiates(from, to)) return [openAtDyn(from), to];
  return generalises(from, to) ? [from, open(to, groupFor(to, unusedGroup(from, to)))] : undefined;
}

/** The ground type that a Dyn must have to be cast to this type, if every instantiation needs the same. */
export function groundUnderAll(type: Type): Type | undefined {
  const head = instanceAtDyn(type);
  if (head.contract) return groundUnderAll(head.parts[0]);
  return head === DYN ? undefined : groundOf(head);
}
