/**
 * The root stack holds the pointers and Dyns that are live across a possible collection, each as a Dyn word.
 * It may move, so a place on it is kept as a depth: its distance from the base, in bytes.
 */
import {
  CONTROL_BUILT_MAX_STACK,
  CONTROL_MAX_STACK,
  CONTROL_PEAK_ROOTS,
  CONTROL_STATIC_END,
  WORD_SIZE,
} from "../layout";
import { borrow, exhausted } from "./heap";
import { claimStack } from "./stack";
import { raisePeak } from "./statistics";

const FIRST_ROOT_CAPACITY: usize = 16384;

export let rootBase: usize = 0;
export let rootTop: usize = 0;
/** The highest that the top has been. Compiled code calls `reserveRoots` to pass it, which makes the peak exact. */
export let rootLimit: usize = 0;
export let rootCapacity: usize = FIRST_ROOT_CAPACITY;

/** Where the stack is, unless it has outgrown its place since the last collection. */
export function homeOfRoots(): usize {
  return load<usize>(CONTROL_STATIC_END);
}

export function startRoots(): void {
  rootBase = homeOfRoots();
  rootTop = rootBase;
  rootLimit = rootBase;
}

export function rootDepth(): usize {
  return rootTop - rootBase;
}

export function moveRoots(base: usize): void {
  memory.copy(base, rootBase, rootDepth());
  rootTop += base - rootBase;
  rootLimit += base - rootBase;
  rootBase = base;
}

/** The option is no help if the host has set another limit. */
function outOfStack(): void {
  const isAsBuilt = load<u32>(CONTROL_MAX_STACK) === load<u32>(CONTROL_BUILT_MAX_STACK);
  exhausted("stack", isAsBuilt ? "; --max-stack raises the limit" : "");
}

/**
 * Makes room for `size` more bytes of roots and gives the top, which may have moved: a stack that outgrows its
 * place lives in borrowed memory until the next collection makes that place larger.
 */
export function reserveRoots(size: usize): usize {
  const needed = rootDepth() + size;
  const most = load<usize>(CONTROL_MAX_STACK);
  if (needed > most) outOfStack();
  if (needed > rootCapacity) {
    claimStack();
    rootCapacity = <usize>min(2 * <u64>needed, <u64>most) & ~(WORD_SIZE - 1);
    moveRoots(borrow(rootCapacity));
  }
  raisePeak(CONTROL_PEAK_ROOTS, needed);
  rootLimit = rootBase + load<usize>(CONTROL_PEAK_ROOTS);
  return rootTop;
}

export function restoreRoots(depth: usize): void {
  rootTop = rootBase + depth;
}

export function pushRoot(word: u64): void {
  if (rootTop + WORD_SIZE > rootLimit) reserveRoots(WORD_SIZE);
  store<u64>(rootTop, word);
  rootTop += WORD_SIZE;
}

export function popRoot(): u64 {
  rootTop -= WORD_SIZE;
  return load<u64>(rootTop);
}
