/**
 * The fields of heap objects. Every store that compiled code makes into the heap is made here, and is one of two kinds:
 *
 *   initialise   into an object that has just been allocated, with nothing that could collect in between
 *   overwrite    into an object that may be old, which is where a write barrier belongs
 *
 * outside-heap.ts has the stores to the rest of memory.
 */

import type { CoreType } from "../core/types.js";
import { sizeOf, type ValueType, valueTypeOf } from "../lower/storage.js";
import type { Expr, Operand } from "./runtime.js";
import type { Shape } from "./shapes.js";
import type { Target } from "./target.js";

/** Where an object has the address of its shape. */
const SHAPE_OFFSET = 0;

export interface HeapField {
  readonly object: Operand;
  /** Of the field, or of the first element. */
  readonly offset: number;
  /** The Int that says which element. */
  readonly index?: Operand;
  /** What the field holds, and so whether the collector follows it. */
  readonly type: CoreType;
  /** Whether the field takes a whole word, and its value is handled as that word's bits. */
  readonly isWord?: boolean;
}

function valueTypeIn({ type, isWord }: HeapField): ValueType {
  return isWord ? "i64" : valueTypeOf(type);
}

/** The address that the field's offset is added to. */
function baseOf(t: Target, { object, index, type }: HeapField): Expr {
  const { m } = t;
  return index ? m.i32.add(object(), m.i32.shl(m.i32.wrap(index()), t.i32(Math.log2(sizeOf(type))))) : object();
}

function store(t: Target, field: HeapField, value: Expr): Expr {
  return t.m[valueTypeIn(field)].store(field.offset, 0, baseOf(t, field), value);
}

export function loadField(t: Target, field: HeapField): Expr {
  return t.load(valueTypeIn(field), field.offset, baseOf(t, field));
}

export function loadShape(t: Target, object: Expr): Expr {
  return t.load("i32", SHAPE_OFFSET, object);
}

export function initialiseField(t: Target, field: HeapField, value: Expr): Expr {
  return store(t, field, value);
}

export function overwriteField(t: Target, field: HeapField, value: Expr): Expr {
  return store(t, field, value);
}

/** Sets a part of a new object that is no value of the program, such as the index of a closure's code. */
export function initialiseHeader(t: Target, object: Operand, offset: number, value: number): Expr {
  return t.m.i32.store(offset, 0, object(), t.i32(value));
}

export function initialiseShape(t: Target, object: Operand, shape: Shape): Expr {
  return initialiseHeader(t, object, SHAPE_OFFSET, shape.address);
}
