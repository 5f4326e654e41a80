/** Tests and conversions: applying one, and composing coercions that have them, as compiler/calculi/compose.ts does. */
import { apply } from "./cast";
import { endsInDrop, sourceKind } from "./chains";
import { detailOf, draftOf, formOf, groundOf, IDENTITY, isForm, labelOf, nodeOf, nodePart } from "./coercion";
import { restore, save } from "./collector";
import { later, newDraft, setPart } from "./drafts";
import { refute } from "./failure";
import {
  CONTROL_STATIC_END,
  GUARD_FAMILY,
  GUARD_INPUT,
  GUARD_TEXT,
  NODE_CONVERT,
  NODE_TEST,
  SHAPE_COUNT,
} from "./layout";
import { shapeOf, wordAt } from "./objects";
import { callProgram } from "./program";
import { restoreCoercion, saveCoercion } from "./reclaim";

/**
 * A list holds at most this many tests that capture values. Composing takes time in proportion to the list, so a loop
 * whose tests all differ would otherwise take quadratic time.
 */
const MOST_CAPTURING: u32 = 16;

export function isTest(c: u32): bool {
  return isForm(c, NODE_TEST);
}

export function isGuarded(c: u32): bool {
  return EXTENDED && (isTest(c) || isForm(c, NODE_CONVERT));
}

export function viewOf(c: u32): u32 {
  return nodePart(nodeOf(c), 0);
}

export function restOf(c: u32): u32 {
  return nodePart(nodeOf(c), 1);
}

/** What is left of the coercion that `applyGuard` was last given. */
export let unapplied: u32 = IDENTITY;

/** Does the first step of a coercion that starts with a guard. May collect. */
export function applyGuard(coercion: u32, value: u64): u64 {
  const isKept = isTest(coercion) && viewOf(coercion) !== restOf(coercion);
  const kind = isKept ? sourceKind(coercion) : 0;
  save(value, kind);
  saveCoercion(coercion);
  let word = apply(viewOf(coercion), value);
  let c = restoreCoercion();
  if (detailOf(c) !== 0) {
    const input = isTest(c) ? load<u32>(groundOf(c), GUARD_INPUT) : 0;
    save(word, input);
    saveCoercion(c);
    const result = callProgram(detailOf(c), word);
    c = restoreCoercion();
    word = isTest(c) ? restore(word, input) : result;
    if (isTest(c) && <u32>result === 0) refute(labelOf(c), load<usize>(groundOf(c), GUARD_TEXT), input, word);
  }
  unapplied = isTest(c) && !isKept ? IDENTITY : restOf(c);
  return isKept ? restore(value, kind) : word;
}

/** Whether two closures have the same code, and capture the same words. */
function isSameGuard(a: usize, b: usize): bool {
  let same = load<u64>(a) === load<u64>(b);
  for (let i: u32 = 0; same && a !== b && i < load<u32>(shapeOf(a), SHAPE_COUNT); i++)
    same = wordAt(a, i) === wordAt(b, i);
  return same;
}

/** Whether a list has a test like this one, before it comes to `end`. */
function hasTest(list: u32, test: u32, end: u32 = IDENTITY): bool {
  for (let c = list; c !== end && isTest(c); c = restOf(c)) if (isSameGuard(detailOf(c), detailOf(test))) return true;
  return false;
}

function captures(test: u32): u32 {
  return <u32>(detailOf(test) >= load<u32>(CONTROL_STATIC_END));
}

function draftLike(c: u32): u32 {
  return newDraft(formOf(c), groundOf(c), labelOf(c), detailOf(c), 2);
}

/** Gives a draft the two parts s ⨟ t and u ⨟ v. */
function withParts(draft: u32, s: u32, t: u32, u: u32, v: u32): u32 {
  later(draft, 0, s, t);
  return later(draft, 1, u, v);
}

/** Adds a draft like `test` after `last`, if there is one. */
function chain(last: u32, test: u32): u32 {
  const draft = draftLike(test);
  if (last !== IDENTITY) setPart(draftOf(last), 1, draft);
  return draft;
}

/** ({u ; P?p} ; s) ⨟ t = {u ; P?p} ; (s ⨟ t)        s ⨟ ({v ; Q?q} ; t) = {s ⨟ v ; Q?q} ; (s ⨟ t), unless Q has been tested */
export function testRule(s: u32, t: u32): u32 {
  let capturing: u32 = 0;
  let core = s;
  for (; isTest(core); core = restOf(core)) capturing += captures(core);
  let repeats = false;
  for (let c = t; isTest(c); c = restOf(c)) {
    if (hasTest(s, c)) repeats = true;
    else capturing += captures(c);
  }
  if (capturing > MOST_CAPTURING && isTest(s) && isTest(t))
    return withParts(newDraft(NODE_CONVERT, 0, <u32>endsInDrop(t), 0, 2), s, IDENTITY, t, IDENTITY);

  let first = IDENTITY;
  let last = IDENTITY;
  for (let c = s; isTest(c); c = restOf(c)) {
    last = later(chain(last, c), 0, viewOf(c), IDENTITY);
    if (first === IDENTITY) first = last;
  }
  let rest = t;
  // Where nothing about the tests of t would change, they need no copy.
  for (; isTest(rest) && (repeats || core !== IDENTITY); rest = restOf(rest)) {
    if (hasTest(s, rest)) continue;
    last = later(chain(last, rest), 0, core, viewOf(rest));
    if (first === IDENTITY) first = last;
  }
  later(last, 1, core, rest);
  return first;
}

/** The tests on either side of a drop come together when it goes, and may repeat. A long list is left as it is. */
export function withoutRepeats(list: u32): u32 {
  let length: u32 = 0;
  let repeats = false;
  for (let c = list; isTest(c); c = restOf(c)) {
    if (hasTest(list, c, c)) repeats = true;
    else length += captures(c);
    if (length > MOST_CAPTURING) return list;
  }
  if (!repeats) return list;
  const first = later(draftLike(list), 0, viewOf(list), IDENTITY);
  let last = first;
  let rest = restOf(list);
  for (; isTest(rest); rest = restOf(rest)) {
    if (!hasTest(list, rest, rest)) last = later(chain(last, rest), 0, viewOf(rest), IDENTITY);
  }
  later(last, 1, rest, IDENTITY);
  return first;
}

function familyOf(c: u32): u32 {
  return isForm(c, NODE_CONVERT) && detailOf(c) !== 0 ? load<u32>(groundOf(c), GUARD_FAMILY) : 0;
}

/** Whether s ends by entering a datatype, and t starts by leaving it. */
export function cancels(s: u32, t: u32): bool {
  return familyOf(t) % 2 === 1 && familyOf(t) === familyOf(s) + 1 && restOf(s) === IDENTITY && viewOf(t) === IDENTITY;
}

/** (u ; F ; s) ⨟ t = u ; F ; (s ⨟ t)        s ⨟ (u ; F ; t) = (s ⨟ u) ; F ; t */
export function conversionRule(s: u32, t: u32): u32 {
  if (!isForm(s, NODE_CONVERT)) return withParts(draftLike(t), s, viewOf(t), restOf(t), IDENTITY);
  const draft = newDraft(NODE_CONVERT, groundOf(s), <u32>endsInDrop(t), detailOf(s), 2);
  return withParts(draft, viewOf(s), IDENTITY, restOf(s), t);
}
