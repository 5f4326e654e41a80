/**
 * Types. They are equi-recursive, so `Rec` is not among them: a recursive type is a cyclic graph.
 * Equal types are the same object.
 */
import { cached, last } from "../support/collections.js";
import { Forest, headOf, type Regular, showRegular } from "../support/regular.js";

export type BaseKind = "Int" | "Float" | "Bool" | "Char" | "Unit" | "String";
/** The parts of a Function are its parameters and then its result. Those of Data are its type arguments, if any. */
export type CompoundKind = "Function" | "Tuple" | "Ref" | "Vect" | "Data";

export interface Constructor {
  readonly name: string;
  readonly data: Datatype;
  /** Its place among the datatype's constructors. */
  readonly tag: number;
  /** In terms of the datatype's parameters. */
  readonly fields: readonly Type[];
}

export interface Datatype {
  readonly id: number;
  readonly name: string;
  readonly arity: number;
  /** Its place among the datatypes of its program. */
  readonly number: number;
  readonly constructors: Constructor[];
  /** The parameters that values can flow into. */
  readonly inward: number[];
}

export interface TypeHead {
  /** Bottom is the empty type. It occurs only in the meet of inconsistent types, never in a program. */
  readonly kind: "Dyn" | BaseKind | CompoundKind | "Parameter" | "Bottom";
  readonly data?: Datatype;
  /** Which Parameter. One occurs only in the declaration of an alias or a datatype. */
  readonly index?: number;
}

export type Type = Regular<TypeHead>;

export const types = new Forest<TypeHead>(({ kind, data, index }) => kind + (data?.id ?? index ?? ""));

export const DYN = types.make({ kind: "Dyn" });
export const INT = types.make({ kind: "Int" });
export const FLOAT = types.make({ kind: "Float" });
export const BOOL = types.make({ kind: "Bool" });
export const CHAR = types.make({ kind: "Char" });
export const UNIT = types.make({ kind: "Unit" });
export const STRING = types.make({ kind: "String" });
export const BOTTOM = types.make({ kind: "Bottom" });

export function functionType(params: readonly Type[], result: Type): Type {
  return types.make({ kind: "Function" }, [...params, result]);
}

export function tupleType(fields: readonly Type[]): Type {
  return fields.length === 0 ? UNIT : types.make({ kind: "Tuple" }, fields);
}

export function referenceType(kind: "Ref" | "Vect", element: Type): Type {
  return types.make({ kind }, [element]);
}

export function paramsOf(type: Type): readonly Type[] {
  return type.parts.slice(0, -1);
}

export function resultOf(type: Type): Type {
  return last(type.parts);
}

export function elementOf(type: Type): Type {
  return type.parts[0];
}

export function isCompound(type: Type): boolean {
  return type.parts.length > 0;
}

const grounds = new WeakMap<Type, Type>();

/** The one ground type that a type other than Dyn is consistent with. */
export function groundOf(type: Type): Type {
  if (!isCompound(type)) return type;
  return cached(grounds, type, () => types.make(headOf<TypeHead>(type), Array(type.parts.length).fill(DYN)));
}

/** Whether two types have the same constructor and arity. */
export function sameShape(a: Type, b: Type): boolean {
  return a.kind === b.kind && a.data === b.data && a.parts.length === b.parts.length;
}

export function showType(type: Type): string {
  const showNode = ({ kind, data }: Type, parts: string[]): string => {
    if (kind === "Function") return `(${[...parts.slice(0, -1), "->", last(parts)].join(" ")})`;
    if (kind === "Bottom") return "⊥";
    const name = data?.name ?? kind;
    return parts.length === 0 ? name : `(${name} ${parts.join(" ")})`;
  };
  return showRegular(type, showNode, (name, body) => `(Rec ${name} ${body})`);
}
