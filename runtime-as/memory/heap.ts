/**
 * Memory, from low addresses to high:
 *
 *   [ control block | static data | root stack | heap: base … top … limit | room for the collector's copy ]
 *
 * Compiled code allocates by moving `top`, and collects when that would pass `limit`. The runtime never collects in
 * the middle of its work: it allocates past the limit instead, so none of its pointers need to be roots.
 */
import {
  ADDRESS_END,
  CONTROL_ALLOCATED,
  CONTROL_BUILT_MAX_HEAP,
  CONTROL_COLLECT_ALWAYS,
  CONTROL_MAX_HEAP,
  CONTROL_PEAK_HEAP,
  CONTROL_PEAK_LIVE,
} from "../layout";
import { reportExhaustion } from "../system/report";
import { addToTotal, raisePeak } from "./statistics";

const PAGE_BITS: u64 = 16;
/** The least room for allocation after a collection. It is small enough to stay in a processor's cache. */
const LEAST_ROOM: u64 = 1 << 20;
/** Room grows with what survives, so the time spent copying stays in proportion to the time spent allocating. */
const ROOM_PER_LIVE_BYTE: u64 = 3;
/** Adding a size below this to an address cannot wrap around, since memory stops at ADDRESS_END. */
const SAFE_SIZE: usize = 1 << 20;

export let heapBase: usize = 0;
export let heapTop: usize = 0;
export let heapLimit: usize = 0;
export let memoryEnd: usize = 0;
/** Bytes between base and top that the runtime borrowed for itself, and that die at the next collection. */
let borrowed: usize = 0;
/** How much of the heap is already counted as allocated. */
let counted: usize = 0;

/** Brings the heap's figures in the control block up to date. */
export function recordUsage(): void {
  const used = heapTop - heapBase - borrowed;
  raisePeak(CONTROL_PEAK_HEAP, used);
  addToTotal(CONTROL_ALLOCATED, used - counted);
  counted = used;
}

export function exhausted(resource: string, remedy: string): void {
  recordUsage();
  reportExhaustion(resource, remedy);
}

/** The option is no help if the host has set another limit. */
function outOfMemory(): void {
  const isAsBuilt = load<u32>(CONTROL_MAX_HEAP) === load<u32>(CONTROL_BUILT_MAX_HEAP);
  exhausted("memory", isAsBuilt ? "; --max-heap raises the limit, up to 4G" : "");
}

/** The host gives no more, or a module cannot address it, whatever the limit on the heap. */
export function noMoreMemory(): void {
  exhausted("memory", "; there is no more to be had");
}

export function measureMemory(): void {
  memoryEnd = <usize>((<u64>memory.size()) << PAGE_BITS);
}

function tryToReach(end: u64): bool {
  if (end <= memoryEnd) return true;
  if (end > <u64>ADDRESS_END) return false;
  const pages = ((end - memoryEnd - 1) >> PAGE_BITS) + 1;
  if (memory.grow(<i32>pages) < 0) return false;
  measureMemory();
  return true;
}

/** Makes memory reach `end`, with an eighth to spare if it can, because growing is slow. */
export function reach(end: u64): void {
  if (end > memoryEnd && !tryToReach(end + end / 8) && !tryToReach(end)) noMoreMemory();
}

export function collectsAlways(): bool {
  return load<u32>(CONTROL_COLLECT_ALWAYS) !== 0;
}

/**
 * Starts a new round of allocation above `live` bytes at `base`, with room for at least `request` more.
 * @param roots the bytes of roots, which each collection also has to go through
 */
export function resetHeap(base: usize, live: usize, roots: usize, request: u64): void {
  const most = <u64>load<u32>(CONTROL_MAX_HEAP);
  const needed = live + request;
  // With less room than this, the program would do little but collect.
  const leastRoom = needed / 32 + 64;
  if (needed + leastRoom > <u64>ADDRESS_END) noMoreMemory();
  if (needed + leastRoom > most) outOfMemory();
  let room = min(max(LEAST_ROOM, ROOM_PER_LIVE_BYTE * live + roots), most - needed);
  // The next collection needs space for its copy too, so where memory is short the heap gives way.
  while (!tryToReach(base + 2 * needed + room + room / 4) && room / 2 >= leastRoom) room /= 2;
  reach(base + needed + room);
  heapBase = base;
  heapTop = base + live;
  heapLimit = collectsAlways() ? 0 : <usize>(base + needed + room);
  borrowed = 0;
  counted = live;
  raisePeak(CONTROL_PEAK_LIVE, live);
}

export function isFull(): bool {
  return heapTop > heapLimit;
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
  if (address + size <= heapLimit && size < SAFE_SIZE) {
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
