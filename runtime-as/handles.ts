/** The host's references into the heap: handles for the values that it holds, and ids for its own functions. */
import { tagged } from "./dyn";
import { hostError } from "./failure";
import { allocate } from "./heap";
import {
  FORM_CLOSURE,
  FORM_VECTOR,
  HEADER_MOVED,
  HOST_FUNCTION_ID,
  HOST_FUNCTION_SIZE,
  KIND_DYN,
  KIND_FREE,
  VECTOR_ELEMENTS,
  VECTOR_LENGTH,
} from "./layout";
import { newTable, slotOf, tableLength } from "./table";

const HANDLES_SHAPE = memory.data<u32>([FORM_VECTOR, 8, 0, 0, 0, 0, 1, 0, 0, KIND_DYN]);
export const HOST_FUNCTION_SHAPE = memory.data<u32>([FORM_CLOSURE, HOST_FUNCTION_SIZE, 0, 0, 0, 0, 0]);

/** Two roots: a vector with a Dyn for each handle, and a table with the closure for each id. */
export const HOST_TABLES = memory.data(8, 4);
const FUNCTIONS = HOST_TABLES + 4;

/** A closure keeps memory of the host's alive. It is allocated with this much waste, to bring a collection nearer. */
const BALLAST = 2048;

/** Each free slot holds the next free handle. Handle 0 is never used, and ends that list. */
let firstFree: u32 = 0;
let handles: u32 = 1;
/** No id below this is free. */
let nextId: u32 = 0;

function slotFor(handle: u32): usize {
  return load<usize>(HOST_TABLES) + VECTOR_ELEMENTS + handle * 8;
}

function growHandles(): void {
  const old = load<usize>(HOST_TABLES);
  const length = max<u32>(16, tableLength(old) * 2);
  const table = allocate(length * 8 + VECTOR_ELEMENTS);
  memory.fill(table, 0, length * 8 + VECTOR_ELEMENTS);
  memory.copy(table + VECTOR_ELEMENTS, old + VECTOR_ELEMENTS, tableLength(old) * 8);
  store<usize>(table, HANDLES_SHAPE);
  store<u32>(table, length, VECTOR_LENGTH);
  store<usize>(HOST_TABLES, table);
}

/** Never collects. */
export function newHandle(dyn: u64): u32 {
  let handle = firstFree;
  if (handle !== 0) firstFree = load<u32>(slotFor(handle));
  else {
    if (handles >= tableLength(load<usize>(HOST_TABLES))) growHandles();
    handle = handles++;
  }
  store<u64>(slotFor(handle), dyn);
  return handle;
}

export function heldBy(handle: u32): u64 {
  if (handle === 0 || handle >= handles || load<u64>(slotFor(handle)) >> 32 === tagged(KIND_FREE, 0) >> 32) {
    hostError("used a handle that it does not hold");
  }
  return load<u64>(slotFor(handle));
}

/** Gives a handle's value, and frees the handle. */
export function takeHandle(handle: u32): u64 {
  const dyn = heldBy(handle);
  store<u64>(slotFor(handle), tagged(KIND_FREE, firstFree));
  firstFree = handle;
  return dyn;
}

/** Gives a closure for a function of the host, with an id that no live one has. */
export function newHostFunction(): usize {
  let table = load<usize>(FUNCTIONS);
  const length = tableLength(table);
  while (nextId < length && load<usize>(slotOf(table, nextId)) !== 0) nextId++;
  if (nextId === length) {
    const old = table;
    table = newTable(max<u32>(16, length * 2));
    memory.copy(slotOf(table, 0), slotOf(old, 0), length * 4);
    store<usize>(FUNCTIONS, table);
  }
  const closure = allocate(HOST_FUNCTION_SIZE + BALLAST);
  store<usize>(closure, HOST_FUNCTION_SHAPE);
  store<u32>(closure, nextId, HOST_FUNCTION_ID);
  store<usize>(slotOf(table, nextId), closure);
  return closure;
}

export function isHostFunctionLive(id: u32): bool {
  const table = load<usize>(FUNCTIONS);
  return id < tableLength(table) && load<usize>(slotOf(table, id)) !== 0;
}

/**
 * The table of functions keeps none alive. Once the collector has copied all that is, this frees the ids of the rest.
 * @param slide how far above its final place the copy is
 */
export function sweepHostFunctions(slide: usize): void {
  if (load<usize>(FUNCTIONS) === 0) return;
  const table = load<usize>(FUNCTIONS) + slide;
  for (let slot = slotOf(table, 0); slot < slotOf(table, tableLength(table)); slot += 4) {
    const closure = load<usize>(slot);
    if (closure !== 0)
      store<usize>(slot, load<usize>(closure) & HEADER_MOVED ? load<usize>(closure) - HEADER_MOVED : 0);
  }
  nextId = 0;
}
