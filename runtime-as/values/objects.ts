/** Making heap objects, and reading them through their shapes. layout.ts has their pictures. */
import {
  FORM_PROXY,
  FORM_STRING,
  FORM_VECTOR,
  HALF_WORD_SIZE,
  HEADER_PRINTING,
  PROXY_COERCION,
  PROXY_TARGET,
  VECTOR_ELEMENTS,
  VECTOR_LENGTH,
  WORD_SIZE,
} from "../layout";
import { allocate } from "../memory/heap";
import { isWide } from "../memory/kinds";
import { initField, initHeader, initZeroes, setBits32 } from "../memory/store";
import { fieldCount, fieldKind, fieldOffset, formOfShape, NARROW_STRING_SHAPE, sizeOfShape } from "./shapes";

/** Never collects. The caller fills in the rest before anything may. */
export function newObject(shape: usize, size: usize): usize {
  const object = allocate(size);
  initHeader(object, shape);
  return object;
}

export function newZeroedObject(shape: usize, size: usize): usize {
  const object = allocate(size);
  initZeroes(object, size);
  initHeader(object, shape);
  return object;
}

/** An object's shape, with any marks. Only the collector marks an object that is no box or vector. */
export function headerOf(object: usize): usize {
  return load<usize>(object);
}

export function shapeOf(object: usize): usize {
  return headerOf(object) & ~HEADER_PRINTING;
}

export function formOfObject(object: usize): u32 {
  return formOfShape(shapeOf(object));
}

export function withoutProxy(object: usize): usize {
  return formOfObject(object) === FORM_PROXY ? load<usize>(object, PROXY_TARGET) : object;
}

export function coercionOfProxy(proxy: usize): u32 {
  return load<u32>(proxy, PROXY_COERCION);
}

/** Whether objects of this shape are vectors or strings. */
function storesLength(shape: usize): bool {
  return formOfShape(shape) <= <u32>FORM_STRING;
}

/** That of a vector or a string. Null has length 0, since the control block has a 0 where its length would be. */
export function storedLength(object: usize): u32 {
  return load<u32>(object, VECTOR_LENGTH);
}

export function setLength(object: usize, length: u32): void {
  setBits32(object + VECTOR_LENGTH, length);
}

/** The number of fields, elements or characters. */
export function lengthOf(object: usize): u32 {
  const shape = shapeOf(object);
  return storesLength(shape) ? storedLength(object) : fieldCount(shape);
}

/** In whole words. */
export function vectorSize(shape: usize, length: u64): u64 {
  return (VECTOR_ELEMENTS + length * sizeOfShape(shape) + (WORD_SIZE - 1)) & ~(WORD_SIZE - 1);
}

export function objectSize(object: usize, shape: usize): usize {
  if (!storesLength(shape)) return sizeOfShape(shape);
  return <usize>vectorSize(shape, storedLength(object));
}

export function loadByKind(address: usize, kind: u32): u64 {
  return isWide(kind) ? load<u64>(address) : <u64>load<u32>(address);
}

// These three are for a field or an element.

export function kindAt(object: usize, index: u32): u32 {
  return fieldKind(shapeOf(object), formOfObject(object) === FORM_VECTOR ? 0 : index);
}

export function offsetAt(object: usize, index: u32): usize {
  const shape = shapeOf(object);
  if (formOfShape(shape) !== FORM_VECTOR) return fieldOffset(shape, index);
  return VECTOR_ELEMENTS + index * sizeOfShape(shape);
}

export function wordAt(object: usize, index: u32): u64 {
  return loadByKind(object + offsetAt(object, index), kindAt(object, index));
}

/** Fills in a field of a new tuple or constructor. */
export function initFieldAt(object: usize, field: u32, word: u64): void {
  const shape = headerOf(object);
  initField(object, fieldOffset(shape, field), fieldKind(shape, field), word);
}

export function isNarrow(text: usize): bool {
  return headerOf(text) === NARROW_STRING_SHAPE;
}

export function characterAt(text: usize, index: u32): u32 {
  if (isNarrow(text)) return load<u8>(text + index, VECTOR_ELEMENTS);
  return load<u32>(text + index * HALF_WORD_SIZE, VECTOR_ELEMENTS);
}
