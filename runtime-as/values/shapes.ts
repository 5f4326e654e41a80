/**
 * Shapes: reading one, and those of the objects that the runtime makes by itself. The compiler lays out all others.
 * A shape here stops after its last word that is ever read.
 */
import {
  BIG_INT_SIZE,
  FIELD_OFFSET_SHIFT,
  FORM_BIG_INT,
  FORM_CLOSURE,
  FORM_PROXY,
  FORM_STRING,
  FORM_VECTOR,
  HALF_WORD_SIZE,
  HOST_FUNCTION_SIZE,
  KIND_CHAR,
  KIND_DYN,
  PROXY_COERCION,
  PROXY_SIZE,
  PROXY_TARGET,
  SHAPE_COUNT,
  SHAPE_FIELDS,
  SHAPE_FORM,
  SHAPE_SIZE,
  SHAPE_TAG,
  WORD_SIZE,
} from "../layout";

// biome-ignore-all format: a line for each shape shows which word is which

export function formOfShape(shape: usize): u32 {
  return load<u32>(shape, SHAPE_FORM);
}

/** The size of an object, or of one element if it has a length. */
export function sizeOfShape(shape: usize): u32 {
  return load<u32>(shape, SHAPE_SIZE);
}

export function fieldCount(shape: usize): u32 {
  return load<u32>(shape, SHAPE_COUNT);
}

export function tagOfShape(shape: usize): u32 {
  return load<u32>(shape, SHAPE_TAG);
}

export function fieldKind(shape: usize, field: u32): u32 {
  return load<u8>(shape + field * HALF_WORD_SIZE, SHAPE_FIELDS);
}

export function fieldOffset(shape: usize, field: u32): usize {
  return load<u32>(shape + field * HALF_WORD_SIZE, SHAPE_FIELDS) >> FIELD_OFFSET_SHIFT;
}

/** Of a vector. */
export function elementKind(shape: usize): u32 {
  return fieldKind(shape, 0);
}

//   [ shape | code, or length 0 | target | coercion ]
export const PROXY_SHAPE = memory.data<u32>([
  FORM_PROXY,
  PROXY_SIZE,
  /* pointers */ PROXY_TARGET,
  PROXY_COERCION,
  /* Dyns */ 0,
  0,
  /* fields */ 0,
]);
// Compiled code knows the next two by their addresses: the proxies that only tag and untag one kind of number.
export const INT_PROXY_SHAPE = memory.data<u32>([
  FORM_PROXY,
  PROXY_SIZE,
  /* pointers */ PROXY_TARGET,
  PROXY_COERCION,
  /* Dyns */ 0,
  0,
  /* fields */ 0,
]);
export const FLOAT_PROXY_SHAPE = memory.data<u32>([
  FORM_PROXY,
  PROXY_SIZE,
  /* pointers */ PROXY_TARGET,
  PROXY_COERCION,
  /* Dyns */ 0,
  0,
  /* fields */ 0,
]);

//   [ shape | unused | value : 64 ]
export const BIG_INT_SHAPE = memory.data<u32>([
  FORM_BIG_INT,
  BIG_INT_SIZE,
  /* pointers */ 0,
  0,
  /* Dyns */ 0,
  0,
  /* fields */ 0,
]);

//   [ shape | code | id | unused ]
export const HOST_FUNCTION_SHAPE = memory.data<u32>([
  FORM_CLOSURE,
  HOST_FUNCTION_SIZE,
  /* pointers */ 0,
  0,
  /* Dyns */ 0,
  0,
  /* fields */ 0,
]);

//   [ shape | length | characters … ]
export const NARROW_STRING_SHAPE = memory.data<u32>([
  FORM_STRING,
  /* bytes each */ 1,
  /* pointers */ 0,
  0,
  /* Dyns */ 0,
  0,
  /* fields */ 0,
]);
export const WIDE_STRING_SHAPE = memory.data<u32>([
  FORM_STRING,
  /* bytes each */ HALF_WORD_SIZE,
  /* pointers */ 0,
  0,
  /* Dyns */ 0,
  0,
  /* fields */ 0,
]);

//   [ shape | length | 32-bit words that the collector does not follow … ]
export const TABLE_SHAPE = memory.data<u32>([
  FORM_VECTOR,
  HALF_WORD_SIZE,
  /* pointers */ 0,
  0,
  /* Dyns */ 0,
  0,
  /* fields */ 1,
  /* hidden, tag */ 0,
  0,
  KIND_CHAR,
]);

//   [ shape | length | Dyns … ]
export const HANDLES_SHAPE = memory.data<u32>([
  FORM_VECTOR,
  WORD_SIZE,
  /* pointers */ 0,
  0,
  /* Dyns */ 0,
  0,
  /* fields */ 1,
  /* hidden, tag */ 0,
  0,
  KIND_DYN,
]);
/** A tuple that the host made, of a length that the program has no shape for. */
export const LOOSE_TUPLE_SHAPE = memory.data<u32>([
  FORM_VECTOR,
  WORD_SIZE,
  /* pointers */ 0,
  0,
  /* Dyns */ 0,
  0,
  /* fields */ 1,
  /* hidden, tag */ 0,
  0,
  KIND_DYN,
]);
