/** Growable stacks of words, which stand in for recursion. What they hold does not outlive a collection. */
import { borrow } from "./heap";

// A stack is [ address | capacity | size ], in bytes.
const CAPACITY = 4;
const SIZE = 8;
const STACK_SIZE = 12;
const STACK_COUNT = 7;
const FIRST_CAPACITY: usize = 256;

const STACKS = memory.data(STACK_COUNT * STACK_SIZE, 4);

/** What is left of a composition. */
export const WORK: usize = 0;
/** Coercion nodes under construction. */
export const DRAFTS: usize = STACK_SIZE;
/** What to undo or patch afterwards. */
export const TRAIL: usize = 2 * STACK_SIZE;
/** The objects that a cast or the printer is in the middle of. */
export const PATH: usize = 3 * STACK_SIZE;
/** What the host and the module pass each other. */
export const BUFFER: usize = 4 * STACK_SIZE;
/** The keys for the next substitution. */
export const KEYS: usize = 5 * STACK_SIZE;
/** For each object that the printer is in the middle of, the coercion that it is seen through, and its depth. */
export const VIEWS: usize = 6 * STACK_SIZE;

export function emptyScratch(): void {
  for (let stack: usize = 0; stack < <usize>(STACK_COUNT * STACK_SIZE); stack += STACK_SIZE) truncate(stack, 0);
}

export function forgetScratch(): void {
  memory.fill(STACKS, 0, STACK_COUNT * STACK_SIZE);
}

export function baseOf(stack: usize): usize {
  return load<usize>(STACKS + stack);
}

export function sizeOf(stack: usize): usize {
  return load<usize>(STACKS + stack, SIZE);
}

export function truncate(stack: usize, size: usize): void {
  store<usize>(STACKS + stack, size, SIZE);
}

function grow(stack: usize): void {
  const size = sizeOf(stack);
  const capacity = max(FIRST_CAPACITY, 2 * size);
  const base = borrow(capacity);
  memory.copy(base, baseOf(stack), size);
  store<usize>(STACKS + stack, base);
  store<usize>(STACKS + stack, capacity, CAPACITY);
}

export function push(stack: usize, word: u32): void {
  const size = sizeOf(stack);
  if (size === load<usize>(STACKS + stack, CAPACITY)) grow(stack);
  store<u32>(baseOf(stack) + size, word);
  truncate(stack, size + 4);
}

export function pop(stack: usize): u32 {
  const size = sizeOf(stack) - 4;
  truncate(stack, size);
  return load<u32>(baseOf(stack) + size);
}

/** Pushes both words or, if the host's stack runs out, neither. */
export function pushPair(stack: usize, first: u32, second: u32): void {
  const size = sizeOf(stack);
  if (size + 8 > load<usize>(STACKS + stack, CAPACITY)) grow(stack);
  store<u64>(baseOf(stack) + size, ((<u64>second) << 32) | first);
  truncate(stack, size + 8);
}
