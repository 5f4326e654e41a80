/**
 * Types that say more than a representation does. The values that one mentions are its indices: each is a term
 * variable, or an Index, which is some code with the indices that it captures.
 *
 *   Refine      [ base | types that the predicate mentions … | indices that it captures … ]
 *   Index       the same, without a base
 *   Like        [ an index for each term parameter … ]
 *   Dependent   [ a function or tuple type ], with a bound variable for each parameter or field
 *
 * The checker works with those. What it leaves in a cast has just two kinds, whose contracts say how to enforce them:
 *
 *   Tested      [ base ]
 *   Converted   [ the type that other types are cast to and from | its own representation ]
 */

import {
  freeIn,
  newVariable,
  open,
  quantify,
  renumber,
  repeatedFor,
  replace,
  sharedVariable,
  substitution,
} from "../../ir/types/binders.js";
import { dataType, fieldTypes, substitute } from "../../ir/types/datatype.js";
import { slotsOf } from "../../ir/types/slots.js";
import { anywhere } from "../../ir/types/summaries.js";
import {
  type Constructor,
  type Contract,
  type Datatype,
  DYN,
  isQuantified,
  isReference,
  type Type,
  type TypeHead,
  types,
} from "../../ir/types/type.js";
import { typesWithin } from "../../ir/types/within.js";
import { cached, present } from "../../support/collections.js";
import { headOf, type Layer } from "../../support/regular.js";

export function termVariable(name: string): Type {
  return newVariable({ name, isTerm: true });
}

/** The index of a value that has gone out of scope. */
export const UNKNOWN = sharedVariable({ name: "?", isTerm: true });

/** @param indices are all unknown unless they are given */
export function likeType(data: Datatype, indices?: readonly Type[]): Type {
  const { termCount } = present(data.like, "base");
  return types.make({ kind: "Like", data }, indices ?? Array(termCount).fill(UNKNOWN));
}

export function baseOf({ data }: Pick<Type, "data">): Type {
  return present(data?.like, "base").base;
}

let contracts = 0;

export function newContract(about: Omit<Contract, "id">): Contract {
  return { ...about, id: contracts++ };
}

export function isContract({ kind, contract }: Type): boolean {
  return kind === "Refine" || kind === "Dependent" || kind === "Like" || contract !== undefined;
}

export const hasContracts = anywhere(isContract);

function eraser(under: (contract: Type) => Type): (root: Type) => Type {
  const known = new WeakMap<Type, Type>();
  const expand = (type: Type): Type | Layer<TypeHead, Type> => {
    if (isContract(type)) return expand(under(type));
    return hasContracts(type) ? { head: headOf<TypeHead>(type), seeds: type.parts } : type;
  };
  return (root) =>
    hasContracts(root) ? cached(known, root, () => renumber(types.unfold(root, (type) => type, expand))) : root;
}

/** The type of the values at run time. */
export const representation = eraser(({ kind, data, parts }) => {
  if (data) return dataType(data);
  return kind === "Converted" ? parts[1] : parts[0];
});

/** The type as other types see it, which has each `#:like` datatype's base. */
export const withoutContracts = eraser((type) => (type.data ? baseOf(type) : type.parts[0]));

/** A type, and each base under its outermost refinements. */
export function layersOf(type: Type): Type[] {
  return type.kind === "Refine" || type.kind === "Tested" ? [type, ...layersOf(type.parts[0])] : [type];
}

export function withoutOuterRefinements(type: Type): Type {
  return type.kind === "Refine" ? withoutOuterRefinements(type.parts[0]) : type;
}

export function mentions(type: Type, variables: readonly Type[]): boolean {
  if (!hasContracts(type) && !type.variable && !type.code) return false;
  return variables.some((x) => freeIn(type).has(x));
}

/** A function or tuple type, in which these variables stand for the parameters or fields. */
export function dependent(variables: readonly Type[], body: Type): Type {
  if (!mentions(body, variables)) return body;
  const names = variables.map((x) => (x.variable && freeIn(body).has(x) ? x.variable.name : ""));
  return quantify("Dependent", variables, body, names);
}

/** The body of a Dependent, an All or an Exists, with fresh variables. Any other type is its own body. */
export function freshBody(type: Type): { variables: Type[]; body: Type } {
  const variables = repeatedFor(type, DYN).map((_, i) =>
    type.names ? termVariable(type.names[i] || "_") : newVariable({ name: "X" }),
  );
  return { variables, body: type.count ? open(type, variables) : type };
}

/** The fields of a constructor as they are declared, at an instance of its datatype. */
export function writtenFields(type: Type, ctor: Constructor): readonly Type[] {
  if (!ctor.contracts) return fieldTypes(type, ctor);
  const terms = ctor.data.like?.terms;
  return ctor.contracts.fields.map((field) =>
    terms ? replace(field, substitution(terms, type.parts)) : substitute(field, type.parts),
  );
}

/** Whether the values of a type are all there at once, so that checking one is never put off. */
export function isFirstOrder(root: Type): boolean {
  const within = typesWithin([representation(root)]);
  return [...within].every((type) => type.kind !== "Function" && !isReference(type) && !isQuantified(type));
}

/**
 * A type without the contracts that mention some variables. A cast to it keeps them in force.
 * @param keepsLike lets a `#:like` datatype stay, with unknown parameters, where values of it only come out
 */
export function withoutContractsOn(root: Type, gone: readonly Type[], keepsLike = false): Type {
  type Seed = readonly [type: Type, isCovariant: boolean];
  const expand = ([type, isCovariant]: Seed): Type | Layer<TypeHead, Seed> => {
    if (!hasContracts(type) || !mentions(type, gone)) return type;
    if (type.kind === "Refine") return expand([type.parts[0], isCovariant]);
    if (type.count) return withoutContracts(type);
    if (type.kind === "Like" && type.data)
      return keepsLike && isCovariant && isFirstOrder(type) ? likeType(type.data) : baseOf(type);
    const inward = slotsOf(type, type.parts.length)
      .filter((slot) => slot.inward)
      .map((slot) => slot.index);
    return {
      head: headOf<TypeHead>(type),
      seeds: type.parts.map((part, i) => [part, isCovariant && !inward.includes(i)]),
    };
  };
  return types.unfold<Seed>([root, true], ([type, isCovariant]) => `${type.id},${isCovariant}`, expand);
}

/** A Dependent, an All or an Exists, without the contracts that mention its variables. */
export function withoutDependencies(type: Type): Type {
  if (!type.count || !hasContracts(type)) return type;
  const { variables, body } = freshBody(type);
  const plain = withoutContractsOn(body, variables);
  return type.kind === "All" || type.kind === "Exists" ? quantify(type.kind, variables, plain) : plain;
}

/** The fields of the base's constructor, which mention each other by these names. */
export function baseFields(data: Datatype, base: Constructor, names: readonly Type[]): Type[] {
  const renaming = substitution(base.contracts?.names ?? [], names);
  return writtenFields(baseOf({ data }), base).map((field) => replace(field, renaming));
}
