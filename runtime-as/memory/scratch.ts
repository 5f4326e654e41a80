/** Growable stacks of 32-bit words, which stand in for recursion. What they hold does not outlive a collection. */
import { HALF_WORD_SIZE } from "../layout";
import { borrow } from "./heap";

//   stack   [ address | capacity | size ]      The last two are in bytes.
const STACK_ADDRESS = 0;
const STACK_CAPACITY = 4;
const STACK_USED = 8;
const STACK_SIZE = 12;
const STACK_COUNT = 7;
const FIRST_CAPACITY: usize = 256;

const STACKS = memory.data(STACK_COUNT * STACK_SIZE, HALF_WORD_SIZE);

/** What is left of a composition. */
export const WORK: usize = 0;
/** Coercion nodes under construction. */
export const DRAFTS: usize = STACK_SIZE;
/** What to undo or patch afterwards. */
export const TRAIL: usize = 2 * STACK_SIZE;
/** The objects that a cast or the printer is in the middle of, or the line that is being read. */
export const PATH: usize = 3 * STACK_SIZE;
/** What the host and the module pass each other. */
export const HOST_BUFFER: usize = 4 * STACK_SIZE;
// These two are for the extensions.
export const KEYS: usize = 5 * STACK_SIZE;
export const VIEWS: usize = 6 * STACK_SIZE;

export function emptyScratch(): void {
  for (let stack: usize = 0; stack < <usize>(STACK_COUNT * STACK_SIZE); stack += STACK_SIZE) truncate(stack, 0);
}

export function forgetScratch(): void {
  memory.fill(STACKS, 0, STACK_COUNT * STACK_SIZE);
}

export function baseOf(stack: usize): usize {
  return load<usize>(STACKS + stack, STACK_ADDRESS);
}

export function sizeOf(stack: usize): usize {
  return load<usize>(STACKS + stack, STACK_USED);
}

export function wordCountOf(stack: usize): u32 {
  return <u32>sizeOf(stack) / HALF_WORD_SIZE;
}

/** Counted from the bottom. */
export function stackWord(stack: usize, index: u32): u32 {
  return load<u32>(baseOf(stack) + index * HALF_WORD_SIZE);
}

export function truncate(stack: usize, size: usize): void {
  store<usize>(STACKS + stack, size, STACK_USED);
}

function grow(stack: usize): void {
  const size = sizeOf(stack);
  const capacity = max(FIRST_CAPACITY, 2 * size);
  const base = borrow(capacity);
  memory.copy(base, baseOf(stack), size);
  store<usize>(STACKS + stack, base, STACK_ADDRESS);
  store<usize>(STACKS + stack, capacity, STACK_CAPACITY);
}

// A record is a few words that are pushed together. Its address is good until the next push.

/** Gives the address of a new record, for the caller to fill in. */
export function pushRecord(stack: usize, recordSize: usize): usize {
  const size = sizeOf(stack);
  if (size + recordSize > load<usize>(STACKS + stack, STACK_CAPACITY)) grow(stack);
  truncate(stack, size + recordSize);
  return baseOf(stack) + size;
}

export function topRecord(stack: usize, recordSize: usize): usize {
  return baseOf(stack) + sizeOf(stack) - recordSize;
}

export function popRecord(stack: usize, recordSize: usize): usize {
  const size = sizeOf(stack) - recordSize;
  truncate(stack, size);
  return baseOf(stack) + size;
}

export function push(stack: usize, word: u32): void {
  store<u32>(inline.always(pushRecord(stack, HALF_WORD_SIZE)), word);
}

export function pop(stack: usize): u32 {
  return load<u32>(popRecord(stack, HALF_WORD_SIZE));
}
