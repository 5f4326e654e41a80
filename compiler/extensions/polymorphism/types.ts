/** What a cast does with All and Exists. */

import { WITNESS_GROUP } from "../../../runtime-as/layout.js";
import { freeIn, open, repeatedFor, replace, sharedVariable } from "../../ir/types/binders.js";
import { groundOf } from "../../ir/types/ground.js";
import { isRelated, type TypePair, type TypeRelation } from "../../ir/types/relations.js";
import { DYN, sameShape, type Type } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";
import { variableName } from "../../support/regular.js";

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
export const WITNESSES = WITNESS_GROUP;
export const FREE_GROUP = WITNESSES + 1;
const FIRST_GENERALISED = FREE_GROUP + 1;
export const MOST_WITNESSES = 16;

const slotVariables = new Map<string, Type>();

function slotName(group: number, position: number): string {
  if (group === WITNESSES) return `∃${position}`;
  if (group === FREE_GROUP) return `$${position}`;
  return variableName(position) + "′".repeat(group - FIRST_GENERALISED + 1);
}

export function slotVariable(group: number, position: number): Type {
  const make = (): Type => sharedVariable({ name: slotName(group, position), slot: { group, position } });
  return cached(slotVariables, `${group},${position}`, make);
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

/** Whether two All types have their variables at the same places, so that a cast between them needs no seal. */
function areAligned(first: Type, second: Type): boolean {
  if (!sameShape(first, second)) return false;
  const isOpen = (type: Type): boolean => [...freeIn(type)].some(({ kind }) => kind === "Bound");
  return isRelated([first.parts[0], second.parts[0]], ([a, b]) => {
    if (a === b || !(isOpen(a) || isOpen(b))) return [];
    if (!sameShape(a, b) || a.level !== b.level) return false;
    return a.parts.map((part, i) => [part, b.parts[i]]);
  });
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
export function stepPastAll(from: Type, to: Type): TypePair | undefined {
  if (instantiates(from, to)) return [openAtDyn(from), to];
  return generalises(from, to) ? [from, open(to, groupFor(to, unusedGroup(from, to)))] : undefined;
}

/** The ground type that a Dyn must have to be cast to this type, if every instantiation needs the same. */
export function groundUnderAll(type: Type): Type | undefined {
  const head = instanceAtDyn(type);
  if (head.contract) return groundUnderAll(head.parts[0]);
  return head === DYN ? undefined : groundOf(head);
}

/** Types with quantifiers have no meet in general, so this picks one of the two, and where it can the more precise. */
export function inPlaceOfMeet(s: Type, t: Type, consistent: TypeRelation, isNaiveSubtype: TypeRelation): Type {
  if (!consistent(s, t)) return s;
  if (!consistent(t, s)) return t;
  return isNaiveSubtype(t, s) || (t.kind === "All" && s.kind !== "All") ? t : s;
}

/** @param nameAt gives the name of the bound variable of a level */
export function showQuantified(
  { kind, level = 0, count = 0 }: Type,
  body: string,
  nameAt: (level: number) => string,
): string {
  const variables = Array.from({ length: count }, (_, i) => nameAt(level + i));
  return `(${kind} (${variables.join(" ")}) ${body})`;
}
