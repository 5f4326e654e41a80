/**
 * Memory, from low addresses to high:
 *
 *   [ control block | static data | root stack | heap: base … top … limit | room for the collector's copy ]
 *
 * Compiled code allocates by moving `top`, and collects when that would pass `limit`. The runtime never collects in
 * the middle of its work: it allocates past the limit instead, so none of its pointers need to be roots.
 */
import { noMoreMemory, outOfMemory, outOfStack } from "./failure";
import {
  ADDRESS_END,
  CONTROL_ALLOCATED,
  CONTROL_COLLECT_ALWAYS,
  CONTROL_MAX_HEAP,
  CONTROL_MAX_STACK,
  CONTROL_PEAK_HEAP,
  CONTROL_PEAK_LIVE,
  CONTROL_PEAK_ROOTS,
  CONTROL_RECOVERS,
  CONTROL_STATIC_END,
} from "./layout";

const PAGE_BITS: u64 = 16;
const FIRST_ROOT_CAPACITY: usize = 16384;
/** The least room for allocation after a collection. It is small enough to stay in a processor's cache. */
const LEAST_ROOM: u64 = 1 << 20;
/** Room grows with what survives, so the time spent copying stays in proportion to the time spent allocating. */
const ROOM_PER_LIVE_BYTE: u64 = 3;

export let heapBase: usize = 0;
export let heapTop: usize = 0;
export let heapLimit: usize = 0;
export let memoryEnd: usize = 0;
/** Bytes between base and top that the runtime borrowed for itself, and that die at the next collection. */
let borrowed: usize = 0;
/** How much of the heap is already counted as allocated. */
let counted: usize = 0;

// The root stack holds the pointers and Dyns that are live across a possible collection, each as a Dyn word.
export let rootBase: usize = 0;
export let rootTop: usize = 0;
/** The highest that the top has been. Compiled code calls `reserveRoots` to pass it, which makes the peak exact. */
export let rootLimit: usize = 0;
export let rootCapacity: usize = FIRST_ROOT_CAPACITY;

/** In frames of `descend`: more than the deepest of the runtime's own calls need. */
const STACK_MARGIN: u32 = 128;

function descend(frames: u32): void {
  if (frames > 0) descend(frames - 1);
  claims++;
}

/**
 * Uses up some of the host's stack and gives it back. Work that must not be cut off halfway does this first, so that
 * if the stack is about to run out, it runs out here and the instance stays usable.
 */
export function claimStack(): void {
  if (load<u32>(CONTROL_RECOVERS) !== 0) descend(STACK_MARGIN);
}

/** Keeps the calls above from being optimised away. */
export let claims: u32 = 0;

function tryToReach(end: u64): bool {
  if (end <= memoryEnd) return true;
  if (end > <u64>ADDRESS_END || memory.grow(<i32>(((end - memoryEnd - 1) >> PAGE_BITS) + 1)) < 0) return false;
  memoryEnd = <usize>((<u64>memory.size()) << PAGE_BITS);
  return true;
}

/** Makes memory reach `end`, with some to spare if it can, because growing is slow. */
export function reach(end: u64): void {
  if (end > memoryEnd && !tryToReach(end + (end >> 3)) && !tryToReach(end)) noMoreMemory();
}

export function raise(peak: usize, value: usize): void {
  if (value > load<usize>(peak)) store<usize>(peak, value);
}

export function count(counter: usize, amount: u64): void {
  store<u64>(counter, load<u64>(counter) + amount);
}

/** Brings the heap's figures in the control block up to date. */
export function recordUsage(): void {
  const used = heapTop - heapBase - borrowed;
  raise(CONTROL_PEAK_HEAP, used);
  count(CONTROL_ALLOCATED, used - counted);
  counted = used;
}

/** Starts a new round of allocation above `live` bytes at `base`, with room for at least `request` more. */
export function resetHeap(base: usize, live: usize, request: u64): void {
  const most = <u64>load<u32>(CONTROL_MAX_HEAP);
  const needed = live + request;
  // With less room than this, the program would do little but collect.
  const leastRoom = (needed >> 5) + 64;
  if (needed + leastRoom > <u64>ADDRESS_END) noMoreMemory();
  if (needed + leastRoom > most) outOfMemory();
  let room = min(max(LEAST_ROOM, ROOM_PER_LIVE_BYTE * live + (rootTop - rootBase)), most - needed);
  // The next collection needs space for its copy too, so where memory is short the heap gives way.
  while (!tryToReach(base + 2 * needed + room + (room >> 2)) && room >> 1 >= leastRoom) room >>= 1;
  reach(base + needed + room);
  heapBase = base;
  heapTop = base + live;
  heapLimit = load<u32>(CONTROL_COLLECT_ALWAYS) !== 0 ? 0 : <usize>(base + needed + room);
  borrowed = 0;
  counted = live;
  raise(CONTROL_PEAK_LIVE, live);
}

export function startHeap(): void {
  memoryEnd = <usize>((<u64>memory.size()) << PAGE_BITS);
  rootBase = load<usize>(CONTROL_STATIC_END);
  rootTop = rootBase;
  rootLimit = rootBase;
  resetHeap(rootBase + rootCapacity, 0, 0);
}

function advance(size: u64): usize {
  const address = heapTop;
  reach(address + size);
  heapTop = address + <usize>size;
  return address;
}

/** Allocates without collecting. One cast can overshoot the limit, but by no more than the largest heap. */
export function allocate(size: usize): usize {
  const address = heapTop;
  if (address + size <= heapLimit && size < 1 << 20) {
    heapTop = address + size;
    return address;
  }
  if (<u64>(address - heapBase - borrowed) + size > 2 * <u64>load<u32>(CONTROL_MAX_HEAP)) outOfMemory();
  return advance(size);
}

/** Memory that is good until the next collection. */
export function borrow(size: u64): usize {
  borrowed += <usize>size;
  return advance(size);
}

export function moveRoots(base: usize): void {
  memory.copy(base, rootBase, rootTop - rootBase);
  rootTop += base - rootBase;
  rootLimit += base - rootBase;
  rootBase = base;
}

/**
 * Makes room for `size` more bytes of roots and gives the top, which may have moved: a stack that outgrows its
 * place lives in borrowed memory until the next collection makes that place larger.
 */
export function reserveRoots(size: usize): usize {
  const needed = rootTop - rootBase + size;
  const most = load<usize>(CONTROL_MAX_STACK);
  if (needed > most) outOfStack();
  if (needed > rootCapacity) {
    claimStack();
    rootCapacity = <usize>min(2 * <u64>needed, <u64>most) & ~7;
    moveRoots(borrow(rootCapacity));
  }
  raise(CONTROL_PEAK_ROOTS, needed);
  rootLimit = rootBase + load<usize>(CONTROL_PEAK_ROOTS);
  return rootTop;
}

export function restoreRoots(depth: usize): void {
  rootTop = rootBase + depth;
}

export function pushRoot(word: u64): void {
  if (rootTop + 8 > rootLimit) reserveRoots(8);
  store<u64>(rootTop, word);
  rootTop += 8;
}

export function popRoot(): u64 {
  rootTop -= 8;
  return load<u64>(rootTop);
}
