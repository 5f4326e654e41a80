/** The rules of composition for guards, as in the compiler's `compose`. */
import { draftLike, NO_RULE, reduceTo } from "../../coercions/answers";
import { detailOf, formOf, groundOf, IDENTITY, labelOf, lastPartOf } from "../../coercions/coercion";
import { deferPart, newDraft, setPart } from "../../coercions/drafts";
import { afterDropRule, dropsUnread, isDrop, wrapsUnit } from "../../coercions/drops";
import { hasPrefix } from "../../coercions/ends";
import { CONTROL_STATIC_END, NODE_CONVERT, NODE_FAIL } from "../../layout";
import { headerOf, wordAt } from "../../values/objects";
import { fieldCount } from "../../values/shapes";
import { closureOf, familyOf, GUARD_PARTS, isConversion, isTest, REST_PART, restOf, VIEW_PART, viewOf } from "./guards";

/**
 * A list holds at most this many tests that capture values. Composing takes time in proportion to the list, so a loop
 * whose tests all differ would otherwise take quadratic time.
 */
const MOST_CAPTURING: u32 = 16;

/** Whether a drop comes after all that a coercion starts with. A line of conversions can be long, so each says so in its label. */
function endsInDrop(coercion: u32): bool {
  let c = coercion;
  for (; hasPrefix(c); c = lastPartOf(c)) {
    if (isConversion(c)) return labelOf(c) !== 0;
  }
  return isDrop(c);
}

/** Whether two closures have the same code, and capture the same words. One load takes in the shape and the code. */
function isSameGuard(a: usize, b: usize): bool {
  if (a === b) return true;
  let same = load<u64>(a) === load<u64>(b);
  for (let i: u32 = 0; same && i < fieldCount(headerOf(a)); i++) same = wordAt(a, i) === wordAt(b, i);
  return same;
}

/** Whether a list has a test like this one, before it comes to `end`. */
function hasTest(list: u32, test: u32, end: u32): bool {
  for (let c = list; c !== end && isTest(c); c = restOf(c)) {
    if (isSameGuard(closureOf(c), closureOf(test))) return true;
  }
  return false;
}

/** A closure that captures nothing is static data. */
function captures(test: u32): bool {
  return closureOf(test) >= load<usize>(CONTROL_STATIC_END);
}

// The list of drafts that is being made.
let firstTest: u32 = IDENTITY;
let lastTest: u32 = IDENTITY;

function beginTests(): void {
  firstTest = IDENTITY;
}

/** Adds a test to the list, with `before` in front of its view. */
function addTest(before: u32, test: u32): void {
  const draft = draftLike(test, GUARD_PARTS);
  deferPart(draft, VIEW_PART, before, viewOf(test));
  if (firstTest === IDENTITY) firstTest = draft;
  else setPart(lastTest, REST_PART, draft);
  lastTest = draft;
}

/** Gives the list, which must not be empty, with s ⨟ t after it. */
function endTests(s: u32, t: u32): u32 {
  deferPart(lastTest, REST_PART, s, t);
  return firstTest;
}

/** s ; t, as a conversion with no guard. */
function inSequence(s: u32, t: u32): u32 {
  const draft = newDraft(NODE_CONVERT, 0, <u32>endsInDrop(t), 0, GUARD_PARTS);
  setPart(draft, VIEW_PART, s);
  setPart(draft, REST_PART, t);
  return draft;
}

/**
 * ({u ; P?p} ; s) ⨟ t = {u ; P?p} ; (s ⨟ t)
 * s ⨟ ({v ; Q?q} ; t) = {s ⨟ v ; Q?q} ; (s ⨟ t), unless Q has been tested
 */
function testRule(s: u32, t: u32): u32 {
  let capturing: u32 = 0;
  let core = s;
  for (; isTest(core); core = restOf(core)) capturing += <u32>captures(core);
  let repeats = false;
  for (let c = t; isTest(c); c = restOf(c)) {
    if (hasTest(s, c, IDENTITY)) repeats = true;
    else capturing += <u32>captures(c);
  }
  if (capturing > MOST_CAPTURING && isTest(s) && isTest(t)) return inSequence(s, t);

  beginTests();
  for (let c = s; isTest(c); c = restOf(c)) addTest(IDENTITY, c);
  // Where nothing about the tests of t would change, they need no copy.
  if (!repeats && core === IDENTITY) return endTests(IDENTITY, t);
  let rest = t;
  for (; isTest(rest); rest = restOf(rest)) {
    if (!hasTest(s, rest, IDENTITY)) addTest(core, rest);
  }
  return endTests(core, rest);
}

/** The tests on either side of a drop come together when it goes, and may repeat. A long list is left as it is. */
function withoutRepeats(list: u32): u32 {
  let capturing: u32 = 0;
  let repeats = false;
  for (let c = list; isTest(c); c = restOf(c)) {
    if (hasTest(list, c, c)) repeats = true;
    else capturing += <u32>captures(c);
    if (capturing > MOST_CAPTURING) return list;
  }
  if (!repeats) return list;

  beginTests();
  let rest = list;
  for (; isTest(rest); rest = restOf(rest)) {
    if (!hasTest(list, rest, rest)) addTest(IDENTITY, rest);
  }
  return endTests(rest, IDENTITY);
}

/** Whether s ends by entering a datatype, and t starts by leaving it. */
function cancels(s: u32, t: u32): bool {
  const leaves = familyOf(t) % 2 === 1;
  return leaves && familyOf(t) === familyOf(s) + 1 && restOf(s) === IDENTITY && viewOf(t) === IDENTITY;
}

/** (u ; F ; s) ⨟ t = u ; F ; (s ⨟ t) */
function afterConversion(s: u32, t: u32): u32 {
  const draft = newDraft(NODE_CONVERT, groundOf(s), <u32>endsInDrop(t), detailOf(s), GUARD_PARTS);
  setPart(draft, VIEW_PART, viewOf(s));
  deferPart(draft, REST_PART, restOf(s), t);
  return draft;
}

/** s ⨟ (u ; F ; t) = (s ⨟ u) ; F ; t */
function beforeConversion(s: u32, t: u32): u32 {
  const draft = draftLike(t, GUARD_PARTS);
  deferPart(draft, VIEW_PART, s, viewOf(t));
  setPart(draft, REST_PART, restOf(t));
  return draft;
}

export function guardRule(s: u32, t: u32): u32 {
  // No test of t may float ahead of a drop in s, or of a failure.
  if (endsInDrop(s)) return afterDropRule(s, t);
  if (formOf(s) === NODE_FAIL) return NO_RULE;
  if (isTest(s) || isTest(t)) return testRule(s, t);
  // (s ; enter D) ⨟ (leave D ; t) = s ⨟ t
  if (cancels(s, t)) return reduceTo(viewOf(s), restOf(t));
  if (isConversion(s)) return afterConversion(s, t);
  if (isConversion(t)) return beforeConversion(s, t);
  return dropsUnread(s, t) && wrapsUnit(s) ? withoutRepeats(lastPartOf(t)) : NO_RULE;
}
