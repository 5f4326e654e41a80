/** Which types a program has, and which of them its casts reach. Any other type needs no checks in any dialect. */

import type { Span } from "../../report/source.js";
import { cached } from "../../support/collections.js";
import { type Boundary, usesHandles } from "../boundary/boundary.js";
import { dataType, fieldTypes } from "../types/datatype.js";
import type { Type } from "../types/type.js";
import { typesCrossed, typesHeld } from "../types/within.js";
import type { Cast } from "./blame.js";
import { BULLET } from "./label.js";
import { readsWrittenVariable, type Term } from "./term.js";
import { bindersOf, forEachTerm } from "./walk.js";

export function castsIn(root: Term<Cast>): Cast[] {
  const casts: Cast[] = [];
  forEachTerm(root, (term) => {
    if ((term.kind === "cast" || term.kind === "keyed") && !term.cast.drops) casts.push(term.cast);
  });
  return casts;
}

export function crossedTypes(root: Term<Cast>): Set<Type> {
  return typesCrossed(castsIn(root).flatMap(({ from, to }) => [from, to]));
}

export function allTypes(root: Term<Cast>): Set<Type> {
  const found = new Set<Type>();
  forEachTerm(root, (term) => {
    for (const { type } of [term, ...bindersOf(term)]) found.add(type);
  });
  return typesHeld(found);
}

/** The fields that a host reads and writes as Dyns, by casts that are in no term. */
export function fieldsAtHost(boundary: Boundary): Type[] {
  const datatypes = usesHandles(boundary) ? boundary.datatypes : [];
  return datatypes.flatMap((data) => data.constructors.flatMap((ctor) => fieldTypes(dataType(data), ctor)));
}

/** A type that a program has, and where it does. */
export interface Sighting {
  readonly type: Type;
  readonly span?: Span;
}

/** Whether a message about a term's type may point at it: it names or computes a value, and does not just assemble or pass one on. */
function isWorthPointingAt(term: Term<Cast>): boolean {
  if (term.kind === "operate") return term.operator !== "tuple" && term.operator !== "construct";
  return term.kind === "apply" || term.kind === "field" || readsWrittenVariable(term);
}

/** Finds a wanted type among those that a program's values hold. Its place is a cast's if possible, and otherwise the last that has one. */
export function findType(root: Term<Cast>, isWanted: (type: Type) => boolean): Sighting | undefined {
  const inCasts: Sighting[] = [];
  for (const { from, to, label } of castsIn(root)) {
    if (label !== BULLET) inCasts.push({ type: from, span: label.span }, { type: to, span: label.span });
  }
  const inTerms: Sighting[] = [];
  forEachTerm(root, (term) => {
    for (const variable of bindersOf(term)) inTerms.push(variable);
    inTerms.push({ type: term.type, span: isWorthPointingAt(term) ? term.span : undefined });
  });
  const known = new Map<Type, Type | null>();
  let unplaced: Sighting | undefined;
  for (const { type: whole, span } of inCasts.concat(inTerms.reverse())) {
    const type = cached(known, whole, () => [...typesHeld([whole])].find(isWanted) ?? null);
    if (type && span) return { type, span };
    if (type) unplaced ??= { type };
  }
  return unplaced;
}
