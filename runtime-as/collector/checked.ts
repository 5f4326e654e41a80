/**
 * The copies that casts have made of large tuples and datatype values. Those never change, so the same check of the same
 * object need not look at it again, and parts that were shared stay shared. A copy lives as long as its source does.
 * Open addressing by the source's address, at most half full.
 *
 *   entry   [ source | coercion | copy | unused ]      It is free while its source is null.
 */
import { COERCIONS_MOVE } from "../build";
import { checkOf } from "../coercions/coercion";
import { endOfOwnNodes } from "../coercions/intern";
import { claimStack } from "../memory/stack";
import { setBits32, writeWeakPointer } from "../memory/store";
import { storedLength } from "../values/objects";
import { mix, newTable, placeTable, powerOfTwoAbove, slotOf, tableSize } from "../values/table";
import { addToCopy, keepAlive, roomInCopy, survivor } from "./copy";

const CHECKED_SOURCE = 0;
const CHECKED_COERCION = 4;
const CHECKED_COPY = 8;
const CHECKED_SLOTS: u32 = 4;
const LEAST_CHECKED: u32 = 8;

/** No root, since each collection makes a new one. */
let table: usize = 0;
let entries: u32 = 0;

function sourceIn(entry: usize): usize {
  return load<usize>(entry, CHECKED_SOURCE);
}

function coercionIn(entry: usize): u32 {
  return load<u32>(entry, CHECKED_COERCION);
}

function copyIn(entry: usize): usize {
  return load<usize>(entry, CHECKED_COPY);
}

/** The entry for a cast of an object, or the free one where it would go. */
function entryFor(within: usize, source: usize, g: u32): usize {
  const mask = storedLength(within) - CHECKED_SLOTS;
  let index = mix(g, <u32>source) & mask;
  let entry = slotOf(within, index);
  while (sourceIn(entry) !== 0 && (sourceIn(entry) !== source || coercionIn(entry) !== g)) {
    index = (index + CHECKED_SLOTS) & mask;
    entry = slotOf(within, index);
  }
  return entry;
}

/** What this cast made of this object before, or null. */
export function checkedCopyOf(source: usize, g: u32): usize {
  return entries === 0 ? 0 : copyIn(entryFor(table, source, checkOf(g)));
}

function enter(within: usize, source: usize, g: u32, copy: usize): void {
  const entry = entryFor(within, source, g);
  writeWeakPointer(within, entry - within + CHECKED_SOURCE, source);
  setBits32(entry + CHECKED_COERCION, g);
  writeWeakPointer(within, entry - within + CHECKED_COPY, copy);
}

function lengthFor(count: u32): u32 {
  return 2 * CHECKED_SLOTS * powerOfTwoAbove(max(count, LEAST_CHECKED));
}

function enterAll(fresh: usize): usize {
  for (let i: u32 = 0; i < storedLength(table); i += CHECKED_SLOTS) {
    const old = slotOf(table, i);
    if (sourceIn(old) !== 0) enter(fresh, sourceIn(old), coercionIn(old), copyIn(old));
  }
  return fresh;
}

/** Never collects. */
export function rememberChecked(source: usize, g: u32, copy: usize): void {
  claimStack();
  if ((entries + 1) * CHECKED_SLOTS * 2 > storedLength(table)) table = enterAll(newTable(lengthFor(entries + 1)));
  enter(table, source, checkOf(g), copy);
  entries++;
}

/**
 * Once the collector has copied all that the program can reach, this keeps the copies of the sources that are among it.
 * A source that is itself only such a copy does not count, so that no chain of them builds up.
 */
export function keepCheckedCopies(): void {
  if (table === 0) return;
  entries = 0;
  for (let i: u32 = 0; i < storedLength(table); i += CHECKED_SLOTS) {
    const entry = slotOf(table, i);
    const keepsItsWord = !COERCIONS_MOVE || coercionIn(entry) < endOfOwnNodes();
    store<usize>(entry, keepsItsWord ? survivor(sourceIn(entry)) : 0, CHECKED_SOURCE);
    if (sourceIn(entry) !== 0) entries++;
  }
  if (entries === 0) {
    table = 0;
    return;
  }
  for (let i: u32 = 0; i < storedLength(table); i += CHECKED_SLOTS) {
    const entry = slotOf(table, i);
    if (sourceIn(entry) !== 0) keepAlive(entry + CHECKED_COPY);
  }
  const length = lengthFor(entries);
  table = addToCopy(enterAll(placeTable(roomInCopy(tableSize(length)), length)));
}
