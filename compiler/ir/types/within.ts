/** Walks that go from a type to its parts, and on into the fields of datatypes. */

import { reachable } from "../../support/graph.js";
import { fieldTypes, mentionsParameter } from "./datatype.js";
import { crossesByItsGround } from "./extension-parts.js";
import { groundOf } from "./ground.js";
import { type Datatype, isCompound, type Type } from "./type.js";

/** The fields of all the constructors, in terms of the datatype's parameters. */
export function declaredFields(data: Datatype | undefined): Type[] {
  return data?.constructors.flatMap(({ fields }) => fields) ?? [];
}

/** The fields of all the constructors of a datatype's instance. Any other type has none. */
export function instanceFields(type: Type): Type[] {
  return type.data?.constructors.flatMap((ctor) => fieldTypes(type, ctor)) ?? [];
}

/** All the parts of some types, and of the fields of the datatypes in them. */
export function typesWithin(roots: readonly Type[]): Set<Type> {
  return reachable(roots, (type) => type.parts.concat(declaredFields(type.data)));
}

/** The types of all that values of these types hold. Unlike `typesWithin`, this gives fields their type arguments. */
export function typesHeld(roots: Iterable<Type>): Set<Type> {
  return reachable(roots, (type) => type.parts.concat(instanceFields(type)));
}

/** The fields of a datatype's instance that depend on its type arguments, each with its declared type. */
export function openFields(type: Type): { readonly template: Type; readonly field: Type }[] {
  if (!isCompound(type)) return [];
  const fields = instanceFields(type);
  return declaredFields(type.data)
    .map((template, i) => ({ template, field: fields[i] }))
    .filter(({ template }) => mentionsParameter(template));
}

/** The types at which a cast between these can show a value, or a part of one. */
export function typesCrossed(ends: Iterable<Type>): Set<Type> {
  return reachable(ends, (type) => {
    const inside = type.parts.concat(openFields(type).map(({ field }) => field));
    return crossesByItsGround(type) ? [...inside, groundOf(type)] : inside;
  });
}
