/**
 * Types. They are equi-recursive, so `Rec` is not among them: a recursive type is a cyclic graph.
 * Equal types are the same object.
 */
import { cached, last } from "../support/collections.js";
import { reachable } from "../support/graph.js";
import { Forest, headOf, type Regular, showRegular, variableName } from "../support/regular.js";

export type BaseKind = "Int" | "Float" | "Bool" | "Char" | "Unit" | "String";
export type Quantifier = "All" | "Exists";
/**
 * The parts of a Function are its parameters and then its result. Those of Data are its type arguments, if any.
 * A quantifier's one part is its body, which is only ever reached through quantifiers.ts.
 */
export type CompoundKind = "Function" | "Tuple" | "Ref" | "Vect" | "Data" | Quantifier;
/** What is left of each quantifier in compiled code: a function that takes keys of this type. */
export type KeyKind = "Key" | "PackageKey";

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

/** A type variable whose binder is outside the type: in the program, in a coercion, or in an evaluator's store. */
export interface TypeVariable {
  readonly id: number;
  readonly name: string;
  /** For one that a coercion binds, its place there. */
  readonly slot?: { readonly group: number; readonly position: number };
  /** For one that an instantiation has made, the type that it stands for. */
  readonly hides?: Type;
}

export interface TypeHead {
  /** Bottom is the empty type. It occurs only in the meet of inconsistent types, never in a program. */
  readonly kind: "Dyn" | BaseKind | CompoundKind | KeyKind | "Parameter" | "Bound" | "Variable" | "Bottom";
  readonly data?: Datatype;
  /** Which Parameter. One occurs only in the declaration of an alias or a datatype. */
  readonly index?: number;
  /** A quantifier binds the `count` Bound variables whose levels start at its own. */
  readonly level?: number;
  readonly count?: number;
  readonly variable?: TypeVariable;
}

export type Type = Regular<TypeHead>;

export const types = new Forest<TypeHead>(({ kind, data, index, level, count, variable }) =>
  level === undefined ? kind + (data?.id ?? variable?.id ?? index ?? "") : `${kind}${level}+${count}`,
);

export const DYN = types.make({ kind: "Dyn" });
export const INT = types.make({ kind: "Int" });
export const FLOAT = types.make({ kind: "Float" });
export const BOOL = types.make({ kind: "Bool" });
export const CHAR = types.make({ kind: "Char" });
export const UNIT = types.make({ kind: "Unit" });
export const STRING = types.make({ kind: "String" });
export const BOTTOM = types.make({ kind: "Bottom" });
export const KEY = types.make({ kind: "Key" });
export const PACKAGE_KEY = types.make({ kind: "PackageKey" });
export const ANY_PACKAGE = types.make({ kind: "Exists", level: 0, count: 1 }, [DYN]);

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

export function isQuantified({ kind }: Type): boolean {
  return kind === "All" || kind === "Exists";
}

/** Whether a type is an existential, as written or as compiled. */
export function isPackage({ kind, parts }: Type): boolean {
  return kind === "Exists" || parts[0] === PACKAGE_KEY;
}

const grounds = new WeakMap<Type, Type>();

/** The one ground type that a type other than Dyn and All is consistent with. */
export function groundOf(type: Type): Type {
  if (!isCompound(type)) return type;
  return cached(grounds, type, () =>
    types.make(
      headOf<TypeHead>(type),
      type.parts.map((part) => (part === PACKAGE_KEY ? part : DYN)),
    ),
  );
}

/** Whether two types have the same constructor and arity. */
export function sameShape(a: Type, b: Type): boolean {
  if (a.parts.length === 0) return a === b;
  return a.kind === b.kind && a.data === b.data && a.parts.length === b.parts.length && a.count === b.count;
}

/** Names for a type's bound variables and cycles, other than those of its free variables. */
function unusedNames(type: Type): { bound: (level: number) => string; cycle: (count: number) => string } {
  const within = [...reachable([type], (part) => part.parts)];
  const taken = new Set(within.map(({ variable, data }) => (variable ?? data)?.name));
  const levels = within.reduce((most, { level = 0, count = 0 }) => Math.max(most, level + count), 0);
  const names: string[] = [];
  let next = 0;
  const nameAt = (i: number): string => {
    while (names.length <= i) {
      const name = variableName(next++);
      if (!taken.has(name)) names.push(name);
    }
    return names[i];
  };
  return { bound: nameAt, cycle: (count) => nameAt(levels + count) };
}

export function showType(type: Type): string {
  if (!isCompound(type) && type.kind !== "Bottom") return (type.variable ?? type.data)?.name ?? type.kind;
  const { bound, cycle } = unusedNames(type);
  const showNode = ({ kind, data, variable, level, count = 0 }: Type, parts: string[]): string => {
    if (kind === "Function") return `(${[...parts.slice(0, -1), "->", last(parts)].join(" ")})`;
    if (kind === "Bottom") return "⊥";
    if (level !== undefined) {
      const names = Array.from({ length: count }, (_, i) => bound(level + i));
      return kind === "Bound" ? bound(level) : `(${kind} (${names.join(" ")}) ${parts[0]})`;
    }
    const name = (variable ?? data)?.name ?? kind;
    return parts.length === 0 ? name : `(${name} ${parts.join(" ")})`;
  };
  return showRegular(type, showNode, (name, body) => `(Rec ${name} ${body})`, cycle);
}
