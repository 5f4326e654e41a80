/**
 * Handles, by which the host holds values. A handle is an index into a vector that is a root.
 *
 *   [ shape | length | for each handle its Dyn, or KIND_FREE and the next free handle … ]
 */
import { hostError } from "../failure/stop";
import { HALF_WORD_SIZE, KIND_FREE, VECTOR_ELEMENTS, WORD_SIZE } from "../layout";
import { initCopy, setBits64, writeDyn } from "../memory/store";
import { tagged, tagOfDyn } from "../values/dyn";
import { newZeroedObject, setLength, storedLength } from "../values/objects";
import { HANDLES_SHAPE } from "../values/shapes";

export const HANDLES_ROOT = memory.data(HALF_WORD_SIZE, HALF_WORD_SIZE);
const LEAST_HANDLES: u32 = 16;

/** Handle 0 is never used, and ends the list of free ones. */
let firstFree: u32 = 0;
let firstUnused: u32 = 1;

function handleVector(): usize {
  return load<usize>(HANDLES_ROOT);
}

function offsetOfHandle(handle: u32): usize {
  return VECTOR_ELEMENTS + handle * WORD_SIZE;
}

function contentOfHandle(handle: u32): u64 {
  return load<u64>(handleVector() + offsetOfHandle(handle));
}

function growHandles(): void {
  const old = handleVector();
  const length = max(LEAST_HANDLES, 2 * storedLength(old));
  const size = offsetOfHandle(length);
  const vector = newZeroedObject(HANDLES_SHAPE, size);
  setLength(vector, length);
  initCopy(vector, old, VECTOR_ELEMENTS, storedLength(old) * WORD_SIZE);
  store<usize>(HANDLES_ROOT, vector);
}

/** Never collects. */
export function newHandle(dyn: u64): u32 {
  let handle = firstFree;
  if (handle !== 0) firstFree = <u32>contentOfHandle(handle);
  else {
    if (firstUnused >= storedLength(handleVector())) growHandles();
    handle = firstUnused++;
  }
  writeDyn(handleVector(), offsetOfHandle(handle), dyn);
  return handle;
}

export function heldBy(handle: u32): u64 {
  if (handle === 0 || handle >= firstUnused || tagOfDyn(contentOfHandle(handle)) === KIND_FREE) {
    hostError("used a handle that it does not hold");
  }
  return contentOfHandle(handle);
}

/** Gives a handle's value, and frees the handle. */
export function takeHandle(handle: u32): u64 {
  const dyn = heldBy(handle);
  setBits64(handleVector() + offsetOfHandle(handle), tagged(KIND_FREE, firstFree));
  firstFree = handle;
  return dyn;
}
