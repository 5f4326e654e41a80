/**
 * The host's own functions are closures with an id. A weak table has the closure for each id, so that an id comes free
 * when its closure dies.
 *
 *   [ shape | code | id | unused ]
 */

import { CLOSURE_CODE, HALF_WORD_SIZE, HOST_FUNCTION_ID, HOST_FUNCTION_SIZE } from "../layout";
import { setBits32, writeWeakPointer } from "../memory/store";
import { newObject, storedLength } from "../values/objects";
import { HOST_FUNCTION_SHAPE } from "../values/shapes";
import { longerTable, slotOf, slotOffset } from "../values/table";
import { slide, survivor } from "./copy";

/** The table is a root, but what it holds is not. */
export const HOST_FUNCTIONS_ROOT = memory.data(HALF_WORD_SIZE, HALF_WORD_SIZE);
const LEAST_IDS: u32 = 16;

/** A closure keeps memory of the host's alive. It is allocated with this much waste, to bring a collection nearer. */
const BALLAST = 2048;

/** No id below this is free. */
let nextId: u32 = 0;

export function isHostFunctionLive(id: u32): bool {
  const table = load<usize>(HOST_FUNCTIONS_ROOT);
  return id < storedLength(table) && load<usize>(slotOf(table, id)) !== 0;
}

/** Gives a closure with an id that no live one has. Never collects. */
export function newHostFunction(code: u32): usize {
  while (isHostFunctionLive(nextId)) nextId++;
  let table = load<usize>(HOST_FUNCTIONS_ROOT);
  if (nextId === storedLength(table)) {
    table = longerTable(table, max(LEAST_IDS, 2 * nextId));
    store<usize>(HOST_FUNCTIONS_ROOT, table);
  }
  const closure = newObject(HOST_FUNCTION_SHAPE, HOST_FUNCTION_SIZE + BALLAST);
  setBits32(closure + CLOSURE_CODE, code);
  setBits32(closure + HOST_FUNCTION_ID, nextId);
  writeWeakPointer(table, slotOffset(nextId), closure);
  return closure;
}

/** Once the collector has copied all that is alive, this frees the ids of the rest. */
export function sweepHostFunctions(): void {
  if (load<usize>(HOST_FUNCTIONS_ROOT) === 0) return;
  const table = load<usize>(HOST_FUNCTIONS_ROOT) + slide;
  for (let id: u32 = 0; id < storedLength(table); id++) {
    const slot = slotOf(table, id);
    store<usize>(slot, survivor(load<usize>(slot)));
  }
  nextId = 0;
}
