/** Tests and conversions: applying one, and composing coercions that have them, as compiler/calculi/compose.ts does. */
import { apply } from "./cast";
import { sourceKind } from "./chains";
import { detailOf, draftOf, formOf, groundOf, IDENTITY, isImmediate, labelOf, nodeOf, nodePart } from "./coercion";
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

function isForm(c: u32, form: u32): bool {
  return c !== IDENTITY && !isImmediate(c) && formOf(c) === form;
}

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

function hasTest(list: u32, test: u32): bool {
  for (let c = list; isTest(c); c = restOf(c)) if (isSameGuard(detailOf(c), detailOf(test))) return true;
  return false;
}

function captures(test: u32): u32 {
  return <u32>(detailOf(test) >= load<u32>(CONTROL_STATIC_END));
}

function draftLike(c: u32): u32 {
  return newDraft(formOf(c), groundOf(c), labelOf(c), detailOf(c), 2);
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
  for (let c = t; isTest(c); c = restOf(c)) if (!hasTest(s, c)) capturing += captures(c);
  if (capturing > MOST_CAPTURING && isTest(s) && isTest(t))
    return later(later(newDraft(NODE_CONVERT, 0, 0, 0, 2), 0, s, IDENTITY), 1, t, IDENTITY);

  let first = IDENTITY;
  let last = IDENTITY;
  for (let c = s; isTest(c); c = restOf(c)) {
    last = later(chain(last, c), 0, viewOf(c), IDENTITY);
    if (first === IDENTITY) first = last;
  }
  let rest = t;
  for (; isTest(rest); rest = restOf(rest)) {
    if (hasTest(s, rest)) continue;
    last = later(chain(last, rest), 0, core, viewOf(rest));
    if (first === IDENTITY) first = last;
  }
  later(last, 1, core, rest);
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
  if (isForm(s, NODE_CONVERT)) return later(later(draftLike(s), 0, viewOf(s), IDENTITY), 1, restOf(s), t);
  return later(later(draftLike(t), 0, s, viewOf(t)), 1, restOf(t), IDENTITY);
}
