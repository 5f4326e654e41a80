/**
 * The history of each object, for transient checks. The paper links a checked object to its parent, and follows the
 * links on a failure. Here a link is followed as it is made: the object gets that part of each cast of its parent.
 * So no history keeps an object alive, and the table of them is weak.
 */
import { groundOf, holdsPointer } from "./dyn";
import { heapBase, reach } from "./heap";
import { ofGround, partOf, union, withCast } from "./histories";
import { HEADER_MOVED, KIND_BITS, VECTOR_LENGTH } from "./layout";
import { TABLE_SHAPE, vectorSize } from "./objects";
import { mix, newTable, slotOf, tableLength } from "./table";

/** That of the function being entered. */
export let calleeHistory: u32 = 0;
/** That of the result being computed, or of the value whose check is failing. */
export let resultHistory: u32 = 0;

// Open addressing. An entry is [ object | history ], and is free while its object is 0.
const ENTRY_WORDS: u32 = 2;
const HISTORY = 4;
const LEAST_LENGTH: u32 = 64;
let table: usize = 0;
let entries: u32 = 0;

function entryFor(within: usize, object: usize): usize {
  const mask = tableLength(within) - ENTRY_WORDS;
  let index = mix(0, <u32>object) & mask;
  while (load<usize>(slotOf(within, index)) !== 0 && load<usize>(slotOf(within, index)) !== object)
    index = (index + ENTRY_WORDS) & mask;
  return slotOf(within, index);
}

function enter(within: usize, object: usize, history: u32): void {
  store<u64>(entryFor(within, object), ((<u64>history) << 32) | object);
}

export function historyOf(dyn: u64): u32 {
  return entries === 0 || !holdsPointer(dyn) ? 0 : load<u32>(entryFor(table, <usize>dyn), HISTORY);
}

/** A table this long is at most half full. */
function lengthFor(count: u32): u32 {
  return max(LEAST_LENGTH, (<u32>1) << (32 - clz(2 * ENTRY_WORDS * count)));
}

function setHistory(object: usize, history: u32): void {
  if (ENTRY_WORDS * (entries + 1) * 2 > tableLength(table)) {
    const larger = newTable(lengthFor(entries + 1));
    for (let i: u32 = 0; i < tableLength(table); i += ENTRY_WORDS) {
      const entry = slotOf(table, i);
      if (load<usize>(entry) !== 0) enter(larger, load<usize>(entry), load<u32>(entry, HISTORY));
    }
    table = larger;
  }
  if (load<usize>(entryFor(table, object)) === 0) entries++;
  enter(table, object, history);
}

function inherit(dyn: u64, more: u32): void {
  if (more === 0 || !holdsPointer(dyn)) return;
  const old = historyOf(dyn);
  const history = union(old, ofGround(more, groundOf(dyn)));
  if (history !== old) setHistory(<usize>dyn, history);
}

export function recordCast(dyn: u64, labelled: usize): void {
  const old = historyOf(dyn);
  const history = withCast(old, labelled);
  if (history !== old) setHistory(<usize>dyn, history);
}

export function oweCast(labelled: usize): void {
  resultHistory = withCast(resultHistory, labelled);
}

export function enterFunction(history: u32, result: u32): void {
  calleeHistory = history;
  resultHistory = union(resultHistory, partOf(history, result));
}

export function link(dyn: u64, parent: u32, part: u32): void {
  inherit(dyn, partOf(parent, part));
}

export function suspect(parent: u32, part: u32): void {
  resultHistory = partOf(parent, part);
}

export function closeResult(dyn: u64): void {
  inherit(dyn, resultHistory);
}

/** Starts a call that the host makes, and gives the history of the result that was being computed. */
export function openFromHost(callee: u64): u32 {
  const outer = resultHistory;
  resultHistory = 0;
  enterFunction(historyOf(callee), groundOf(callee) >> KIND_BITS);
  return outer;
}

/** Where an object is once the collector has copied all that is alive, or 0 if it is dead. */
function survivor(object: usize): usize {
  if (object < heapBase) return object;
  return load<usize>(object) & HEADER_MOVED ? load<usize>(object) - HEADER_MOVED : 0;
}

/**
 * Adds a table of the survivors to the collector's copy, and gives the copy's new end.
 * @param slide how far above its final place the copy is
 */
export function sweepHistories(free: usize, slide: usize): usize {
  if (table === 0) return free;
  const old = table;
  entries = 0;
  for (let i: u32 = 0; i < tableLength(old); i += ENTRY_WORDS)
    if (survivor(load<usize>(slotOf(old, i))) !== 0) entries++;
  const size = <usize>vectorSize(TABLE_SHAPE, lengthFor(entries));
  reach(<u64>free + size);
  memory.fill(free, 0, size);
  store<usize>(free, TABLE_SHAPE);
  store<u32>(free, lengthFor(entries), VECTOR_LENGTH);
  for (let i: u32 = 0; i < tableLength(old); i += ENTRY_WORDS) {
    const object = survivor(load<usize>(slotOf(old, i)));
    if (object !== 0) enter(free, object, load<u32>(slotOf(old, i), HISTORY));
  }
  table = free - slide;
  return free + size;
}
