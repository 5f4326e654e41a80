/** Changes to types that must reach the fields of datatypes too. */
import { cached } from "../../support/collections.js";
import { reachable } from "../../support/graph.js";
import { headOf, type Layer, nodesOf } from "../../support/regular.js";
import { renumber } from "./binders.js";
import { addConstructor, fieldTypes, mentionsParameter, newDatatype } from "./datatype.js";
import { type Constructor, type Datatype, groundOf, type Type, type TypeHead, types } from "./type.js";

function fieldsOf(data: Datatype | undefined): Type[] {
  return data?.constructors.flatMap(({ fields }) => fields) ?? [];
}

/** All the parts of some types, and of the fields of the datatypes in them. */
export function typesWithin(roots: readonly Type[]): Set<Type> {
  return reachable(roots, (type) => type.parts.concat(fieldsOf(type.data)));
}

/** The fields of a datatype's instance that depend on its type arguments, each with its declared type. */
export function openFields(type: Type): { readonly template: Type; readonly field: Type }[] {
  const constructors = type.parts.length > 0 ? (type.data?.constructors ?? []) : [];
  return constructors.flatMap((ctor) =>
    ctor.fields.flatMap((template, i) =>
      mentionsParameter(template) ? { template, field: fieldTypes(type, ctor)[i] } : [],
    ),
  );
}

/** The types of all that values of these types hold. Unlike `typesWithin`, this gives fields their type arguments. */
export function typesHeld(roots: Iterable<Type>): Set<Type> {
  return reachable(roots, (type) =>
    type.parts.concat(type.data?.constructors.flatMap((ctor) => fieldTypes(type, ctor)) ?? []),
  );
}

/** The types at which a cast between these can show a value, or a part of one. */
export function typesCrossed(ends: Iterable<Type>): Set<Type> {
  return reachable(ends, (type) => [
    ...type.parts,
    ...openFields(type).map(({ field }) => field),
    ...(type.count || type.contract ? [] : [groundOf(type)]),
  ]);
}

/** For each datatype whose fields a change affects, another of the same name and number with the changed fields. */
export class Twins {
  private readonly twins = new WeakMap<Datatype, Datatype>();

  constructor(
    private readonly isAffected: (type: Type) => boolean,
    private readonly change: (field: Type) => Type,
  ) {}

  datatype(data: Datatype): Datatype {
    const known = this.twins.get(data);
    if (known) return known;
    const isSame = ![...typesWithin(fieldsOf(data))].some(this.isAffected);
    const twin = isSame ? data : { ...data, ...newDatatype(data.name, data.arity, data.number), inward: data.inward };
    this.twins.set(data, twin);
    if (!isSame) for (const { name, fields } of data.constructors) addConstructor(twin, name, fields.map(this.change));
    return twin;
  }

  ctor({ data, tag }: Constructor): Constructor {
    return this.datatype(data).constructors[tag];
  }

  head(type: Type): TypeHead {
    return { ...headOf<TypeHead>(type), ...(type.data && { data: this.datatype(type.data) }) };
  }
}

const plain = new WeakMap<Type, Type>();

/** A type as a host sees it, since a call from there is delimited. */
export function withoutAnswers(root: Type): Type {
  const expand = (type: Type): Layer<TypeHead, Type> =>
    type.kind === "Answers" ? expand(type.parts[0]) : { head: headOf<TypeHead>(type), seeds: type.parts };
  return cached(plain, root, () =>
    nodesOf(root).some(({ kind }) => kind === "Answers") ? renumber(types.unfold(root, (type) => type, expand)) : root,
  );
}
