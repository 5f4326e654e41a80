/** The results of all compositions so far, so that a steady loop makes no coercions. Open addressing. */
import { mix, newTable, slotOf, TABLES, tableLength } from "./table";

// An entry is [ s | t | result | unused ]. It is free while s is 0, since the identity is never looked up.
const ENTRY_WORDS: u32 = 4;
const SECOND = 4;
export const MEMO_RESULT = 8;
const MEMO = TABLES + 4;

let entries: u32 = 0;

export function forgetMemo(): void {
  store<usize>(MEMO, 0);
  entries = 0;
}

/** The entry for s ⨟ t, or the free one where it would go. */
function probe(table: usize, s: u32, t: u32): usize {
  const mask = tableLength(table) - ENTRY_WORDS;
  let index = mix(s * 31, t) & mask;
  let entry = slotOf(table, index);
  while (load<u32>(entry) !== 0 && (load<u32>(entry) !== s || load<u32>(entry, SECOND) !== t)) {
    index = (index + ENTRY_WORDS) & mask;
    entry = slotOf(table, index);
  }
  return entry;
}

/** The entry for s ⨟ t, or null. */
export function recall(s: u32, t: u32): usize {
  if (entries === 0) return 0;
  const entry = inline.always(probe(load<usize>(MEMO), s, t));
  return load<u32>(entry) === 0 ? 0 : entry;
}

function enter(table: usize, s: u32, t: u32, result: u32): void {
  const entry = probe(table, s, t);
  store<u32>(entry, s);
  store<u32>(entry, t, SECOND);
  store<u32>(entry, result, MEMO_RESULT);
}

export function remember(s: u32, t: u32, result: u32): void {
  const old = load<usize>(MEMO);
  const length = tableLength(old);
  if (++entries * ENTRY_WORDS * 2 > length) {
    const table = newTable(max<u32>(2 * length, 16 * ENTRY_WORDS));
    for (let entry = slotOf(old, 0); entry < slotOf(old, length); entry += 4 * ENTRY_WORDS) {
      if (load<u32>(entry) !== 0)
        enter(table, load<u32>(entry), load<u32>(entry, SECOND), load<u32>(entry, MEMO_RESULT));
    }
    store<usize>(MEMO, table);
  }
  enter(load<usize>(MEMO), s, t, result);
}
