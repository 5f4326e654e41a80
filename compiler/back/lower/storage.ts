/** How values of each type are held at run time. runtime-as/layout.ts has the pictures. */
import * as layout from "../../../runtime-as/layout.js";
import { isPackage } from "../../extensions/polymorphism/types-keys.js";
import { DYN, isBox, isMonotonic, type Type } from "../../ir/types/type.js";
import { present } from "../../support/collections.js";

const KINDS: Partial<Record<Type["kind"], number>> = {
  Int: layout.KIND_INT,
  Key: layout.KIND_INT,
  PackageKey: layout.KIND_INT,
  Float: layout.KIND_FLOAT,
  Bool: layout.KIND_BOOL,
  Char: layout.KIND_CHAR,
  Unit: layout.KIND_UNIT,
  Mark: layout.KIND_UNIT,
  String: layout.KIND_STRING,
  Data: layout.KIND_DATA,
  Dyn: layout.KIND_DYN,
  Function: layout.KIND_FUNCTION,
  Tuple: layout.KIND_TUPLE,
  Ref: layout.KIND_REF,
  Vect: layout.KIND_VECT,
  MRef: layout.KIND_MREF,
  MVect: layout.KIND_MVECT,
};

export function isPointer(type: Type): boolean {
  return (KINDS[type.kind] ?? 0) >= layout.KIND_POINTER;
}

/** The kind of a field that holds this type. */
export function kindOf(type: Type): number {
  return isPointer(type) ? layout.KIND_POINTER : present(KINDS[type.kind], "kind");
}

export function withArity(kind: number, arity: number): number {
  return kind | (arity << layout.KIND_BITS);
}

/** The number of a type's ground type. */
export function groundCode(type: Type): number {
  if (type.variable) return layout.GROUND_SEALED;
  if (isMonotonic(type)) return isBox(type) ? layout.GROUND_MREF : layout.GROUND_MVECT;
  if (isPackage(type)) return layout.GROUND_PACKAGE;
  const arity = type.kind === "Tuple" ? type.parts.length : type.kind === "Function" ? type.parts.length - 1 : 0;
  return withArity(present(KINDS[type.kind], "kind"), type.data?.number ?? arity);
}

export type ValueType = "i32" | "i64" | "f64";

export function valueTypeOf({ kind }: Type): ValueType {
  return KINDS[kind] === layout.KIND_INT || kind === "Dyn" ? "i64" : kind === "Float" ? "f64" : "i32";
}

export function sizeOf(type: Type): number {
  return valueTypeOf(type) === "i32" ? 4 : layout.WORD_SIZE;
}

/** Whether the collector must see values of this type. */
export function isTraced(type: Type): boolean {
  return type === DYN || isPointer(type);
}

/** Whether an Int sits in a Dyn as itself. */
export function isSmallInt(value: bigint): boolean {
  return BigInt.asIntN(layout.DYN_INT_BITS, value) === value;
}
