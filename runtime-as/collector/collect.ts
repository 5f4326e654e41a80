/** A precise, moving collection, step by step. copy.ts does the copying. */
import { COERCIONS_MOVE } from "../build";
import { INDEX_ROOT } from "../coercions/intern";
import { MEMO_ROOT } from "../coercions/memo";
import { traceGuards } from "../extensions/contracts/trace";
import { reclaimCoercions, roomToRegrow } from "../extensions/extended/reclaim";
import { sweepHistories } from "../extensions/transient/weak";
import { CONTROL_COERCIONS, CONTROL_COLLECTIONS, CONTROL_GLOBALS, CONTROL_GLOBALS_END } from "../layout";
import { allocate, collectsAlways, heapTop, isFull, recordUsage, resetHeap } from "../memory/heap";
import { homeOfRoots, moveRoots, rootBase, rootCapacity, rootDepth, rootTop } from "../memory/roots";
import { forgetScratch } from "../memory/scratch";
import { claimStack } from "../memory/stack";
import { addToTotal } from "../memory/statistics";
import { restore, save } from "../values/saving";
import { keepCheckedCopies } from "./checked";
import { beginCopy, copyEnd, copyStart, forward, forwardDyns, scanCopy } from "./copy";
import { HANDLES_ROOT } from "./handles";
import { HOST_FUNCTIONS_ROOT, sweepHostFunctions } from "./host-functions";

/** In the mode that collects at every allocation, the memory that was left is filled with this byte. */
const SPOILT: u8 = 0xfe;
/** In that mode the heap returns to its floor only once in this many collections. */
const ROUNDS_BETWEEN_SLIDES: u32 = 8;

/** A pointer that was not saved as a root only goes wrong if its object ends up somewhere else. */
function nextBase(floor: usize): usize {
  const keepsClimbing = collectsAlways() && load<u32>(CONTROL_COLLECTIONS) % ROUNDS_BETWEEN_SLIDES !== 0;
  return keepsClimbing ? heapTop : floor;
}

function copyWhatIsAlive(): void {
  forwardDyns(rootBase, rootTop);
  forwardDyns(load<usize>(CONTROL_GLOBALS), load<usize>(CONTROL_GLOBALS_END));
  if (!COERCIONS_MOVE) {
    forward(CONTROL_COERCIONS);
    forward(INDEX_ROOT);
    forward(MEMO_ROOT);
  }
  forward(HANDLES_ROOT);
  forward(HOST_FUNCTIONS_ROOT);
  scanCopy(copyStart);
  keepCheckedCopies();
  if (EXTENDED) traceGuards();
}

function sweepWeakTables(): void {
  sweepHostFunctions();
  if (TRANSIENT) sweepHistories();
  if (EXTENDED) reclaimCoercions();
}

/** Collects, and leaves room to allocate `request` bytes. */
export function collect(request: u64): void {
  claimStack();
  recordUsage();
  addToTotal(CONTROL_COLLECTIONS, 1);
  const home = homeOfRoots();
  const floor = home + rootCapacity;
  const base = nextBase(floor);

  beginCopy(base);
  copyWhatIsAlive();
  sweepWeakTables();

  const live = copyEnd - copyStart;
  if (rootBase !== home) moveRoots(home);
  if (collectsAlways()) memory.fill(floor, SPOILT, copyStart - floor);
  memory.copy(base, copyStart, live);
  forgetScratch();
  resetHeap(base, live, rootDepth(), EXTENDED ? request + roomToRegrow() : request);
}

export function collectIfFull(): void {
  if (isFull()) collect(0);
}

/** For compiled code, when `size` more bytes would pass the limit. */
export function collectAndAllocate(size: usize): usize {
  collect(size);
  return allocate(size);
}

/** Collects while holding one word, and gives that word's new value. */
export function collectHolding(word: u64, kind: u32, request: u64): u64 {
  save(word, kind);
  collect(request);
  return restore(word, kind);
}
