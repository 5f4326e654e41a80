/** How values of each type are held at run time. runtime-as/layout.ts has the pictures. */

import * as layout from "../../../runtime-as/layout.js";
import { groundOf } from "../../ir/types/ground.js";
import type { Type } from "../../ir/types/type.js";
import { DYN } from "../../ir/types/type.js";
import type { CoreKind, CoreType } from "../core/types.js";
import { coreType } from "../core/types.js";
import type { Atom } from "./closed.js";
import { extensionGroundCode } from "./extension-grounds.js";

export type ValueType = "i32" | "i64" | "f64";

interface Storage {
  /** What the runtime calls it. */
  readonly kind: number;
  /** What holds it in a local. */
  readonly valueType: ValueType;
  /** Its bytes in an object. */
  readonly size: number;
}

/** A new kind of type does not compile until it has a row here. */
const STORAGE: Readonly<Record<CoreKind, Storage>> = {
  Int: { kind: layout.KIND_INT, valueType: "i64", size: 8 },
  Key: { kind: layout.KIND_INT, valueType: "i64", size: 8 },
  PackageKey: { kind: layout.KIND_INT, valueType: "i64", size: 8 },
  Float: { kind: layout.KIND_FLOAT, valueType: "f64", size: 8 },
  Bool: { kind: layout.KIND_BOOL, valueType: "i32", size: 4 },
  Char: { kind: layout.KIND_CHAR, valueType: "i32", size: 4 },
  Unit: { kind: layout.KIND_UNIT, valueType: "i32", size: 4 },
  Mark: { kind: layout.KIND_UNIT, valueType: "i32", size: 4 },
  String: { kind: layout.KIND_STRING, valueType: "i32", size: 4 },
  Data: { kind: layout.KIND_DATA, valueType: "i32", size: 4 },
  Dyn: { kind: layout.KIND_DYN, valueType: "i64", size: 8 },
  Function: { kind: layout.KIND_FUNCTION, valueType: "i32", size: 4 },
  Tuple: { kind: layout.KIND_TUPLE, valueType: "i32", size: 4 },
  Ref: { kind: layout.KIND_REF, valueType: "i32", size: 4 },
  Vect: { kind: layout.KIND_VECT, valueType: "i32", size: 4 },
  MRef: { kind: layout.KIND_MREF, valueType: "i32", size: 4 },
  MVect: { kind: layout.KIND_MVECT, valueType: "i32", size: 4 },
};

export function isPointer(type: CoreType): boolean {
  return STORAGE[type.kind].kind >= layout.KIND_POINTER;
}

/** The kind of a field that holds this type. */
export function kindOf(type: CoreType): number {
  return isPointer(type) ? layout.KIND_POINTER : STORAGE[type.kind].kind;
}

export function withArity(kind: number, arity: number): number {
  return kind | (arity << layout.KIND_BITS);
}

/** What tells apart the ground types of one kind. */
function arityOf({ kind, parts, data }: Type): number {
  if (data) return data.number;
  if (kind === "Function") return parts.length - 1;
  return kind === "Tuple" ? parts.length : 0;
}

/** The number of a type's ground type. */
export function groundCode(type: Type): number {
  return extensionGroundCode(type) ?? withArity(STORAGE[coreType(groundOf(type)).kind].kind, arityOf(type));
}

export function valueTypeOf(type: CoreType): ValueType {
  return STORAGE[type.kind].valueType;
}

export function sizeOf(type: CoreType): number {
  return STORAGE[type.kind].size;
}

/** Whether the collector must see values of this type. */
export function isTraced(type: CoreType): boolean {
  return type === DYN || isPointer(type);
}

/** Whether an atom is known to be an Int that sits in a Dyn as itself. */
export function isSmallInt(atom: Atom): boolean {
  if (atom.kind !== "constant" || typeof atom.value !== "bigint") return false;
  return BigInt.asIntN(layout.DYN_INT_BITS, atom.value) === atom.value;
}
