/** Which types a program has, and which of them its casts reach. Any other type needs no checks in any dialect. */
import { type Boundary, usesHandles } from "../boundary/boundary.js";
import { dataType, fieldTypes } from "../types/datatype.js";
import type { Type } from "../types/type.js";
import { typesCrossed, typesHeld } from "../types/within.js";
import type { Cast } from "./blame.js";
import { bindersOf, forEachTerm, type Term } from "./term.js";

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
