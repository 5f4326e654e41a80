/** Vectors of raw words on the heap, for the runtime's own use. */
import { allocate } from "./heap";
import { VECTOR_ELEMENTS, VECTOR_LENGTH } from "./layout";
import { TABLE_SHAPE, vectorSize } from "./objects";

/** Two pointers that the runtime keeps alive: the index of the coercion table, and the memo of compositions. */
export const TABLES = memory.data(8, 4);

/** A table of zeroes. */
export function newTable(length: u32): usize {
  const size = <usize>vectorSize(TABLE_SHAPE, length);
  const table = allocate(size);
  memory.fill(table, 0, size);
  store<usize>(table, TABLE_SHAPE);
  store<u32>(table, length, VECTOR_LENGTH);
  return table;
}

/** A table that has not been made yet is null, and the word at its length's address is 0. */
export function tableLength(table: usize): u32 {
  return load<u32>(table, VECTOR_LENGTH);
}

export function slotOf(table: usize, index: u32): usize {
  return table + VECTOR_ELEMENTS + 4 * index;
}

export function mix(hash: u32, word: u32): u32 {
  const product = (hash ^ word) * 0x9e3779b1;
  return product ^ (product >> 15);
}
