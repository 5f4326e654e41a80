/**
 * Vectors of raw 32-bit words on the heap, for the runtime's own use. One that has not been made yet is null.
 *
 *   [ shape | length | slots … ]
 */
import { HALF_WORD_SIZE, VECTOR_ELEMENTS } from "../layout";
import { allocate } from "../memory/heap";
import { initCopy, initHeader, initZeroes } from "../memory/store";
import { setLength, storedLength, vectorSize } from "./objects";
import { TABLE_SHAPE } from "./shapes";

/** Makes a table of zeroes at an address that has room for it. */
export function placeTable(table: usize, length: u32): usize {
  initZeroes(table, tableSize(length));
  initHeader(table, TABLE_SHAPE);
  setLength(table, length);
  return table;
}

export function tableSize(length: u32): usize {
  return <usize>vectorSize(TABLE_SHAPE, length);
}

export function newTable(length: u32): usize {
  return placeTable(allocate(tableSize(length)), length);
}

/** A new table that starts with the slots of an old one. */
export function longerTable(old: usize, length: u32): usize {
  const table = newTable(length);
  initCopy(table, old, VECTOR_ELEMENTS, storedLength(old) * HALF_WORD_SIZE);
  return table;
}

export function slotOffset(index: u32): usize {
  return VECTOR_ELEMENTS + index * HALF_WORD_SIZE;
}

export function slotOf(table: usize, index: u32): usize {
  return table + slotOffset(index);
}

/** A table that is found by hashing has such a length. */
export function powerOfTwoAbove(count: u32): u32 {
  return (<u32>1) << (32 - clz(count));
}

/** An entry in a list of addresses that the compiler has laid out, which has no header. */
export function addressInList(list: usize, index: u32): usize {
  return load<usize>(list + index * HALF_WORD_SIZE);
}

/** 2^32 divided by the golden ratio. */
const HASH_FACTOR: u32 = 0x9e3779b1;

/** Adds a word to a hash. The high bits of the product are the good ones, and a table uses the low. */
export function mix(hash: u32, word: u32): u32 {
  const product = (hash ^ word) * HASH_FACTOR;
  return product ^ (product >> 15);
}
