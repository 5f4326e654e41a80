/** Reading heap objects through their shapes. A value of any type travels as a word: its bits, widened to 64. */
import {
  BIG_INT_SIZE,
  FIELD_OFFSET_SHIFT,
  FORM_BIG_INT,
  FORM_PROXY,
  FORM_STRING,
  FORM_VECTOR,
  HEADER_PRINTING,
  KIND_CHAR,
  KIND_DYN,
  KIND_FLOAT,
  PROXY_SIZE,
  PROXY_TARGET,
  SHAPE_COUNT,
  SHAPE_FIELDS,
  SHAPE_FORM,
  SHAPE_SIZE,
  VECTOR_ELEMENTS,
  VECTOR_LENGTH,
} from "./layout";

export const PROXY_SHAPE = memory.data<u32>([FORM_PROXY, PROXY_SIZE, PROXY_TARGET, PROXY_TARGET + 4, 0, 0, 0]);
/** The same, for the proxies of boxes and vectors that only tag and untag one kind of number. */
export const INT_PROXY_SHAPE = memory.data<u32>([FORM_PROXY, PROXY_SIZE, PROXY_TARGET, PROXY_TARGET + 4, 0, 0, 0]);
export const FLOAT_PROXY_SHAPE = memory.data<u32>([FORM_PROXY, PROXY_SIZE, PROXY_TARGET, PROXY_TARGET + 4, 0, 0, 0]);
export const BIG_INT_SHAPE = memory.data<u32>([FORM_BIG_INT, BIG_INT_SIZE, 0, 0, 0, 0, 0]);
/** A vector of raw 32-bit words, for the runtime's own tables. */
export const TABLE_SHAPE = memory.data<u32>([FORM_VECTOR, 4, 0, 0, 0, 0, 1, 0, 0, KIND_CHAR]);
/** A tuple that the host made, of a length that the program has no shape for. It is laid out as a vector of Dyns. */
export const LOOSE_TUPLE_SHAPE = memory.data<u32>([FORM_VECTOR, 8, 0, 0, 0, 0, 1, 0, 0, KIND_DYN]);
export const NARROW_STRING_SHAPE = memory.data<u32>([FORM_STRING, 1, 0, 0, 0, 0, 0]);
export const WIDE_STRING_SHAPE = memory.data<u32>([FORM_STRING, 4, 0, 0, 0, 0, 0]);

export function shapeOf(object: usize): usize {
  return load<usize>(object) & ~HEADER_PRINTING;
}

export function formOf(object: usize): u32 {
  return load<u32>(shapeOf(object), SHAPE_FORM);
}

export function withoutProxy(object: usize): usize {
  return formOf(object) === FORM_PROXY ? load<usize>(object, PROXY_TARGET) : object;
}

export function vectorSize(shape: usize, length: u64): u64 {
  return (VECTOR_ELEMENTS + length * load<u32>(shape, SHAPE_SIZE) + 7) & ~7;
}

export function objectSize(object: usize, shape: usize): usize {
  if (load<u32>(shape, SHAPE_FORM) > <u32>FORM_STRING) return load<usize>(shape, SHAPE_SIZE);
  return <usize>vectorSize(shape, load<u32>(object, VECTOR_LENGTH));
}

/** The number of fields, elements or characters. */
export function lengthOf(object: usize): u32 {
  return formOf(object) <= <u32>FORM_STRING
    ? load<u32>(object, VECTOR_LENGTH)
    : load<u32>(shapeOf(object), SHAPE_COUNT);
}

export function fieldKind(shape: usize, field: u32): u32 {
  return load<u8>(shape + 4 * field, SHAPE_FIELDS);
}

export function fieldOffset(shape: usize, field: u32): usize {
  return load<u32>(shape + 4 * field, SHAPE_FIELDS) >> FIELD_OFFSET_SHIFT;
}

export function isWide(kind: u32): bool {
  return kind <= <u32>KIND_FLOAT || kind === KIND_DYN;
}

export function loadWord(address: usize, kind: u32): u64 {
  return isWide(kind) ? load<u64>(address) : <u64>load<u32>(address);
}

export function storeWord(address: usize, kind: u32, word: u64): void {
  if (isWide(kind)) store<u64>(address, word);
  else store<u32>(address, <u32>word);
}

/** The kind of field or element `index`. */
export function kindAt(object: usize, index: u32): u32 {
  return fieldKind(shapeOf(object), formOf(object) === FORM_VECTOR ? 0 : index);
}

export function addressAt(object: usize, index: u32): usize {
  const shape = shapeOf(object);
  if (formOf(object) !== FORM_VECTOR) return object + fieldOffset(shape, index);
  return object + VECTOR_ELEMENTS + index * load<u32>(shape, SHAPE_SIZE);
}

export function wordAt(object: usize, index: u32): u64 {
  return loadWord(addressAt(object, index), kindAt(object, index));
}

export function characterAt(text: usize, index: u32): u32 {
  const isNarrow = load<usize>(text) === NARROW_STRING_SHAPE;
  return isNarrow ? <u32>load<u8>(text + index, VECTOR_ELEMENTS) : load<u32>(text + index * 4, VECTOR_ELEMENTS);
}
