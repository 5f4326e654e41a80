/**
 * A precise, moving collector. It copies what is reachable to just above the heap, breadth first (Cheney's
 * algorithm), and then slides the copy down to the heap's base in one move. Pointers get their final values as
 * they are copied. So allocation reuses the same memory round after round, and the copy needs only as much
 * space as is live.
 */

import { holdsPointer, tagged } from "./dyn";
import { HOST_TABLES, sweepHostFunctions } from "./handles";
import {
  allocate,
  claimStack,
  count,
  heapBase,
  heapLimit,
  heapTop,
  memoryEnd,
  moveRoots,
  popRoot,
  pushRoot,
  reach,
  recordUsage,
  resetHeap,
  rootBase,
  rootCapacity,
  rootTop,
} from "./heap";
import { sweepHistories } from "./history";
import {
  CONTROL_COERCIONS,
  CONTROL_COLLECT_ALWAYS,
  CONTROL_COLLECTIONS,
  CONTROL_GLOBALS,
  CONTROL_GLOBALS_END,
  CONTROL_STATIC_END,
  FORM_VECTOR,
  HEADER_MOVED,
  KIND_DYN,
  KIND_POINTER,
  SHAPE_DYNS,
  SHAPE_DYNS_END,
  SHAPE_FORM,
  SHAPE_POINTERS,
  SHAPE_POINTERS_END,
  VECTOR_ELEMENTS,
  VECTOR_LENGTH,
} from "./layout";
import { fieldKind, objectSize } from "./objects";
import { reclaimCoercions, roomToRegrow, traceGuards } from "./reclaim";
import { forgetScratch } from "./scratch";
import { TABLES } from "./table";

/** Where the next object is copied to. */
let free: usize = 0;
/** How far the copy will slide down. */
let slide: usize = 0;

/** Points `slot` at the final address of its object, copying the object if this is the first pointer to it. */
function forward(slot: usize): void {
  const object = load<usize>(slot);
  if (object < heapBase) return;
  const header = load<usize>(object);
  if (header & HEADER_MOVED) {
    store<usize>(slot, header - HEADER_MOVED);
    return;
  }
  const size = inline.always(objectSize(object, header));
  const copy = free;
  if (size > memoryEnd - copy) reach(<u64>copy + size);
  if (size > 128) memory.copy(copy, object, size);
  else for (let i: usize = 0; i < size; i += 8) store<u64>(copy + i, load<u64>(object + i));
  free = copy + size;
  store<usize>(object, copy - slide + HEADER_MOVED);
  store<usize>(slot, copy - slide);
}

function forwardPointers(start: usize, end: usize): void {
  for (let slot = start; slot < end; slot += 4) inline.always(forward(slot));
}

/** A Dyn's pointer is its low half, which comes first in memory. */
function forwardDyns(start: usize, end: usize): void {
  for (let slot = start; slot < end; slot += 8) {
    if (inline.always(holdsPointer(load<u64>(slot)))) inline.always(forward(slot));
  }
}

/** Forwards the fields of every copied object, including those that this copies. */
function scan(start: usize): void {
  for (let object = start; object < free; ) {
    const shape = load<usize>(object);
    const size = inline.always(objectSize(object, shape));
    let pointers = load<usize>(shape, SHAPE_POINTERS);
    let pointersEnd = load<usize>(shape, SHAPE_POINTERS_END);
    let dyns = load<usize>(shape, SHAPE_DYNS);
    let dynsEnd = load<usize>(shape, SHAPE_DYNS_END);
    if (load<u32>(shape, SHAPE_FORM) === FORM_VECTOR) {
      const kind = fieldKind(shape, 0);
      pointers = dyns = VECTOR_ELEMENTS;
      pointersEnd = kind === KIND_POINTER ? load<usize>(object, VECTOR_LENGTH) * 4 + VECTOR_ELEMENTS : 0;
      dynsEnd = kind === KIND_DYN ? size : 0;
    }
    inline.always(forwardPointers(object + pointers, object + pointersEnd));
    inline.always(forwardDyns(object + dyns, object + dynsEnd));
    object += size;
  }
}

export function endOfCopy(): usize {
  return free;
}

/** Forwards one more pointer after the scan, and all that it leads to. */
export function keepAlive(slot: usize): void {
  const start = free;
  forward(slot);
  scan(start);
}

/** Collects, and leaves room to allocate `request` bytes. */
export function collect(request: u64): void {
  claimStack();
  recordUsage();
  count(CONTROL_COLLECTIONS, 1);
  const home = load<usize>(CONTROL_STATIC_END);
  const floor = home + rootCapacity;
  const copy = heapTop;
  const spoiling = load<u32>(CONTROL_COLLECT_ALWAYS) !== 0;
  // A pointer that was not saved as a root only goes wrong if its object ends up somewhere else.
  const base = spoiling && (load<u32>(CONTROL_COLLECTIONS) & 7) !== 0 ? copy : floor;
  free = copy;
  slide = copy - base;

  forwardDyns(rootBase, rootTop);
  forwardDyns(load<usize>(CONTROL_GLOBALS), load<usize>(CONTROL_GLOBALS_END));
  if (!EXTENDED) {
    forwardPointers(CONTROL_COERCIONS, CONTROL_COERCIONS + 4);
    forwardPointers(TABLES, TABLES + 8);
  }
  forwardPointers(HOST_TABLES, HOST_TABLES + 8);
  scan(copy);
  if (EXTENDED) traceGuards(copy);
  sweepHostFunctions(slide);
  if (TRANSIENT) free = sweepHistories(free, slide);
  if (EXTENDED) free = reclaimCoercions(copy, free, slide);

  if (rootBase !== home) moveRoots(home);
  if (spoiling) memory.fill(floor, 0xfe, copy - floor);
  memory.copy(base, copy, free - copy);
  forgetScratch();
  resetHeap(base, free - copy, EXTENDED ? request + roomToRegrow() : request);
}

/** For compiled code, when `size` more bytes would pass the limit. */
export function collectAndAllocate(size: usize): usize {
  collect(size);
  return allocate(size);
}

export function isFull(): bool {
  return heapTop > heapLimit;
}

/** Makes a word of the given kind a root, if the collector has to know of it. */
export function save(word: u64, kind: u32): void {
  if (kind >= <u32>KIND_DYN) pushRoot(kind === KIND_DYN ? word : tagged(KIND_POINTER, <u32>word));
}

export function restore(word: u64, kind: u32): u64 {
  if (kind < <u32>KIND_DYN) return word;
  return kind === KIND_DYN ? popRoot() : <u64>(<u32>popRoot());
}

/** Collects while holding one word, and gives that word's new value. */
export function collectHolding(word: u64, kind: u32, request: u64): u64 {
  save(word, kind);
  collect(request);
  return restore(word, kind);
}
