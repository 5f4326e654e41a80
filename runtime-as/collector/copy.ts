/**
 * The copying that a collection does. What is reachable goes to just above the heap, breadth first (Cheney's
 * algorithm), and the copy then slides down to the heap's base in one move. Pointers get their final values as they
 * are copied. So allocation reuses the same memory round after round, and the copy needs only as much space as is live.
 *
 * This file stores into objects directly, and not through memory/store.ts.
 */
import {
  FORM_VECTOR,
  HALF_WORD_SIZE,
  HEADER_MOVED,
  KIND_DYN,
  KIND_POINTER,
  SHAPE_DYNS,
  SHAPE_DYNS_END,
  SHAPE_POINTERS,
  SHAPE_POINTERS_END,
  VECTOR_ELEMENTS,
  WORD_SIZE,
} from "../layout";
import { heapBase, heapTop, memoryEnd, reach } from "../memory/heap";
import { holdsPointer } from "../values/dyn";
import { headerOf, objectSize, storedLength } from "../values/objects";
import { elementKind, formOfShape } from "../values/shapes";

/** Up to this many bytes, a loop is faster than `memory.copy`. */
const MOST_COPIED_BY_LOOP: usize = 128;

export let copyStart: usize = 0;
/** Where the next object is copied to. */
export let copyEnd: usize = 0;
/** How far the copy will slide down. */
export let slide: usize = 0;

/** @param base where the copy will end up */
export function beginCopy(base: usize): void {
  copyStart = heapTop;
  copyEnd = heapTop;
  slide = heapTop - base;
}

/** Points `slot` at the final address of its object, copying the object if this is the first pointer to it. */
export function forward(slot: usize): void {
  const object = load<usize>(slot);
  if (object < heapBase) return;
  const header = headerOf(object);
  if (header & HEADER_MOVED) {
    store<usize>(slot, header - HEADER_MOVED);
    return;
  }
  const size = inline.always(objectSize(object, header));
  const copy = copyEnd;
  if (size > memoryEnd - copy) reach(<u64>copy + size);
  if (size > MOST_COPIED_BY_LOOP) memory.copy(copy, object, size);
  else for (let i: usize = 0; i < size; i += WORD_SIZE) store<u64>(copy + i, load<u64>(object + i));
  copyEnd = copy + size;
  store<usize>(object, copy - slide + HEADER_MOVED);
  store<usize>(slot, copy - slide);
}

function forwardPointers(start: usize, end: usize): void {
  for (let slot = start; slot < end; slot += HALF_WORD_SIZE) inline.always(forward(slot));
}

/** A Dyn's pointer is its low half, which comes first in memory. */
export function forwardDyns(start: usize, end: usize): void {
  for (let slot = start; slot < end; slot += WORD_SIZE) {
    if (inline.always(holdsPointer(load<u64>(slot)))) inline.always(forward(slot));
  }
}

/** Forwards the fields of every object that has been copied from `start` on, including those that this copies. */
export function scanCopy(start: usize): void {
  for (let object = start; object < copyEnd; ) {
    const shape = headerOf(object);
    const size = inline.always(objectSize(object, shape));
    let pointers = load<usize>(shape, SHAPE_POINTERS);
    let pointersEnd = load<usize>(shape, SHAPE_POINTERS_END);
    let dyns = load<usize>(shape, SHAPE_DYNS);
    let dynsEnd = load<usize>(shape, SHAPE_DYNS_END);
    if (formOfShape(shape) === FORM_VECTOR) {
      const kind = elementKind(shape);
      pointers = VECTOR_ELEMENTS;
      pointersEnd = kind === KIND_POINTER ? <usize>storedLength(object) * HALF_WORD_SIZE + VECTOR_ELEMENTS : 0;
      dyns = VECTOR_ELEMENTS;
      dynsEnd = kind === KIND_DYN ? size : 0;
    }
    inline.always(forwardPointers(object + pointers, object + pointersEnd));
    inline.always(forwardDyns(object + dyns, object + dynsEnd));
    object += size;
  }
}

// The rest is for after the first scan.

/** Forwards one more pointer, and all that it leads to. */
export function keepAlive(slot: usize): void {
  const start = copyEnd;
  forward(slot);
  scanCopy(start);
}

/** An object's final address, or null if it is dead. */
export function survivor(object: usize): usize {
  if (object < heapBase) return object;
  const header = headerOf(object);
  return header & HEADER_MOVED ? header - HEADER_MOVED : 0;
}

export function copiedObjectAfter(object: usize): usize {
  return object + objectSize(object, headerOf(object));
}

/** Gives room at the end of the copy, for an object of up to this size that is made during the collection. */
export function roomInCopy(size: usize): usize {
  reach(<u64>copyEnd + size);
  return copyEnd;
}

/** Takes in the object that has been made there, and gives its final address. */
export function addToCopy(object: usize): usize {
  copyEnd = copiedObjectAfter(object);
  return object - slide;
}
