/**
 * The weak table that has the history of each object. Open addressing by the object's address, at most half full.
 *
 *   entry   [ object | history ]      It is free while its object is null.
 */
import { addToCopy, roomInCopy, survivor } from "../../collector/copy";
import { initWeakPointer, setBits32, writeWeakPointer } from "../../memory/store";
import { holdsPointer } from "../../values/dyn";
import { storedLength } from "../../values/objects";
import { mix, newTable, placeTable, powerOfTwoAbove, slotOf, tableSize } from "../../values/table";
import { NO_HISTORY } from "./sets";

const ENTRY_OBJECT = 0;
const ENTRY_HISTORY = 4;
const ENTRY_SLOTS: u32 = 2;
const LEAST_LENGTH: u32 = 64;

/** No root, since each collection makes a new one. */
let table: usize = 0;
let entries: u32 = 0;

function objectIn(entry: usize): usize {
  return load<usize>(entry, ENTRY_OBJECT);
}

function historyIn(entry: usize): u32 {
  return load<u32>(entry, ENTRY_HISTORY);
}

/** The entry for an object, or the free one where it would go. */
function entryFor(within: usize, object: usize): usize {
  const mask = storedLength(within) - ENTRY_SLOTS;
  let index = mix(0, <u32>object) & mask;
  while (objectIn(slotOf(within, index)) !== 0 && objectIn(slotOf(within, index)) !== object) {
    index = (index + ENTRY_SLOTS) & mask;
  }
  return slotOf(within, index);
}

export function historyOf(dyn: u64): u32 {
  return entries === 0 || !holdsPointer(dyn) ? NO_HISTORY : historyIn(entryFor(table, <usize>dyn));
}

function lengthFor(count: u32): u32 {
  return max(LEAST_LENGTH, powerOfTwoAbove(2 * ENTRY_SLOTS * count));
}

/** Fills a new table with the entries of the present one. During a collection, only those of survivors, as they will be. */
function rehashInto(fresh: usize, isCollecting: bool): usize {
  for (let i: u32 = 0; i < storedLength(table); i += ENTRY_SLOTS) {
    const old = slotOf(table, i);
    const object = isCollecting ? survivor(objectIn(old)) : objectIn(old);
    if (object === 0) continue;
    const entry = entryFor(fresh, object);
    initWeakPointer(fresh, entry - fresh + ENTRY_OBJECT, object);
    setBits32(entry + ENTRY_HISTORY, historyIn(old));
  }
  return fresh;
}

export function setHistory(object: usize, history: u32): void {
  if ((entries + 1) * ENTRY_SLOTS * 2 > storedLength(table)) {
    table = rehashInto(newTable(lengthFor(entries + 1)), false);
  }
  const entry = entryFor(table, object);
  if (objectIn(entry) === 0) {
    entries++;
    writeWeakPointer(table, entry - table + ENTRY_OBJECT, object);
  }
  setBits32(entry + ENTRY_HISTORY, history);
}

/** Once the collector has copied all that is alive, this adds a table of the survivors to the copy. */
export function sweepHistories(): void {
  if (table === 0) return;
  entries = 0;
  for (let i: u32 = 0; i < storedLength(table); i += ENTRY_SLOTS) {
    if (survivor(objectIn(slotOf(table, i))) !== 0) entries++;
  }
  const length = lengthFor(entries);
  const fresh = placeTable(roomInCopy(tableSize(length)), length);
  table = addToCopy(rehashInto(fresh, true));
}
