/**
 * The results of all compositions so far, so that a steady loop makes no coercions. Open addressing, at most half full.
 *
 *   entry   [ s | t | result | unused ]      It is free while s is 0, since the identity is never looked up.
 */
import { HALF_WORD_SIZE } from "../layout";
import { setBits32 } from "../memory/store";
import { storedLength } from "../values/objects";
import { mix, newTable, slotOf } from "../values/table";

const MEMO_FIRST = 0;
const MEMO_SECOND = 4;
const MEMO_RESULT = 8;
const MEMO_SLOTS: u32 = 4;
const LEAST_MEMO_LENGTH: u32 = 16 * MEMO_SLOTS;

/** A root: the table. */
export const MEMO_ROOT = memory.data(HALF_WORD_SIZE, HALF_WORD_SIZE);

let entries: u32 = 0;

export function forgetMemo(): void {
  store<usize>(MEMO_ROOT, 0);
  entries = 0;
}

function firstOf(entry: usize): u32 {
  return load<u32>(entry, MEMO_FIRST);
}

function secondOf(entry: usize): u32 {
  return load<u32>(entry, MEMO_SECOND);
}

export function resultOf(entry: usize): u32 {
  return load<u32>(entry, MEMO_RESULT);
}

export function setResult(entry: usize, result: u32): void {
  setBits32(entry + MEMO_RESULT, result);
}

/** The entry for s ⨟ t, or the free one where it would go. */
function probe(table: usize, s: u32, t: u32): usize {
  const mask = storedLength(table) - MEMO_SLOTS;
  // The factor keeps s ⨟ t apart from t ⨟ s.
  let index = mix(s * 31, t) & mask;
  let entry = slotOf(table, index);
  while (firstOf(entry) !== 0 && (firstOf(entry) !== s || secondOf(entry) !== t)) {
    index = (index + MEMO_SLOTS) & mask;
    entry = slotOf(table, index);
  }
  return entry;
}

/** The entry for s ⨟ t, or null. */
export function recall(s: u32, t: u32): usize {
  if (entries === 0) return 0;
  const entry = inline.always(probe(load<usize>(MEMO_ROOT), s, t));
  return firstOf(entry) === 0 ? 0 : entry;
}

function enterResult(table: usize, s: u32, t: u32, result: u32): void {
  const entry = probe(table, s, t);
  setBits32(entry + MEMO_FIRST, s);
  setBits32(entry + MEMO_SECOND, t);
  setResult(entry, result);
}

function growMemo(): void {
  const old = load<usize>(MEMO_ROOT);
  const length = storedLength(old);
  const table = newTable(max(2 * length, LEAST_MEMO_LENGTH));
  for (let index: u32 = 0; index < length; index += MEMO_SLOTS) {
    const entry = slotOf(old, index);
    if (firstOf(entry) !== 0) enterResult(table, firstOf(entry), secondOf(entry), resultOf(entry));
  }
  store<usize>(MEMO_ROOT, table);
}

export function remember(s: u32, t: u32, result: u32): void {
  entries++;
  if (entries * MEMO_SLOTS * 2 > storedLength(load<usize>(MEMO_ROOT))) growMemo();
  enterResult(load<usize>(MEMO_ROOT), s, t, result);
}
