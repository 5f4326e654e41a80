/**
 * Every store that the runtime makes into a heap object, apart from the collector's own. A write barrier goes here.
 *
 *   init…    fills in a new object: no collection can have come since it was allocated
 *   write…   overwrites part of an object that may be old, with something that may lead to a young one
 *   set…     stores what leads to no object, in an object of any age
 *
 * The root stack, the scratch stacks, globals and the control block are no objects, and are stored into directly.
 */
import { VECTOR_ELEMENTS, WORD_SIZE } from "../layout";
import { isWide } from "./kinds";

export function initHeader(object: usize, shape: usize): void {
  store<usize>(object, shape);
}

export function initPointer(object: usize, offset: usize, pointer: usize): void {
  store<usize>(object + offset, pointer);
}

export function initWeakPointer(table: usize, offset: usize, pointer: usize): void {
  store<usize>(table + offset, pointer);
}

export function initDyn(object: usize, offset: usize, dyn: u64): void {
  store<u64>(object + offset, dyn);
}

/** A coercion may lead to the closures of its guards. No object's coercion is ever overwritten. */
export function initCoercion(object: usize, offset: usize, coercion: u32): void {
  store<u32>(object + offset, coercion);
}

export function initField(object: usize, offset: usize, kind: u32, word: u64): void {
  storeByKind(object + offset, kind, word);
}

/** Makes each element of a vector of `size` bytes the same word. */
export function initElements(vector: usize, size: usize, kind: u32, word: u64): void {
  const pattern = isWide(kind) ? word : word | (word << 32);
  const end = vector + size;
  for (let at = vector + VECTOR_ELEMENTS; at < end; at += WORD_SIZE) store<u64>(at, pattern);
}

/** Zero is a null pointer, and as a Dyn an Int, so the collector can scan the object at any time after this. */
export function initZeroes(object: usize, size: usize): void {
  memory.fill(object, 0, size);
}

/** Copies part of another object that is laid out the same, to the same place. */
export function initCopy(object: usize, source: usize, offset: usize, size: usize): void {
  memory.copy(object + offset, source + offset, size);
}

export function writeDyn(object: usize, offset: usize, dyn: u64): void {
  store<u64>(object + offset, dyn);
}

/** The kind says whether the word is a pointer, a Dyn or neither. */
export function writeField(object: usize, offset: usize, kind: u32, word: u64): void {
  storeByKind(object + offset, kind, word);
}

/** A pointer that keeps nothing alive. The table's owner brings it up to date after each collection. */
export function writeWeakPointer(table: usize, offset: usize, pointer: usize): void {
  store<usize>(table + offset, pointer);
}

/** Adds a node to the coercion table. That of a guard points to its closure. */
export function writeNode(table: usize, offset: usize, node: usize, size: usize): void {
  memory.copy(table + offset, node, size);
}

/** Overwrites the header too, so the object's new shape says which words are pointers and Dyns. */
export function writeObject(object: usize, source: usize, size: usize): void {
  memory.copy(object, source, size);
}

/** Changes the marks in a header. Its shape is static data. */
export function setHeader(object: usize, header: usize): void {
  store<usize>(object, header);
}

export function setBits8(address: usize, bits: u32): void {
  store<u8>(address, bits);
}

export function setBits32(address: usize, bits: u32): void {
  store<u32>(address, bits);
}

export function setBits64(address: usize, bits: u64): void {
  store<u64>(address, bits);
}

export function setBytes(address: usize, source: usize, size: usize): void {
  memory.copy(address, source, size);
}

function storeByKind(address: usize, kind: u32, word: u64): void {
  if (isWide(kind)) store<u64>(address, word);
  else store<u32>(address, <u32>word);
}
