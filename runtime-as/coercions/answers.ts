/**
 * What a rule of composition can answer for s ⨟ t: a coercion, a draft whose parts are deferred, another composition,
 * or that it has no answer. So a rule never has to call back into compose.ts, whose loop does the rest.
 */

import { NODE_FAIL } from "../layout";
import { detailOf, formOf, groundOf, IDENTITY, isEager, isImmediate, labelOf } from "./coercion";
import { deferPart, newDraft } from "./drafts";

// No coercion is one of these two words, since no table is so long.
export const NO_RULE: u32 = <u32>-4;
export const REDUCED: u32 = <u32>-8;

export let reducedFirst: u32 = IDENTITY;
export let reducedSecond: u32 = IDENTITY;

/** The answer is whatever s ⨟ t is. */
export function reduceTo(s: u32, t: u32): u32 {
  reducedFirst = s;
  reducedSecond = t;
  return REDUCED;
}

/** A draft with the head of `c`. */
export function draftLike(c: u32, parts: u32): u32 {
  return newDraft(formOf(c), groundOf(c), labelOf(c), isImmediate(c) ? 0 : detailOf(c), parts);
}

/** `c` with s ⨟ t in place of its one part. */
export function withInner(c: u32, s: u32, t: u32): u32 {
  const draft = draftLike(c, 1);
  deferPart(draft, 0, s, t);
  return draft;
}

/** ⊥GpH */
export function failure(got: u32, label: u32, expected: u32): u32 {
  return newDraft(NODE_FAIL, got, label, expected, 1);
}

/** (g ⨟ h) ; ⊥GpH for a tuple or a datatype, whose parts may blame first. Otherwise just ⊥GpH. */
export function failureAfter(g: u32, h: u32, got: u32, label: u32, expected: u32): u32 {
  const draft = failure(got, label, expected);
  if (isEager(got)) deferPart(draft, 0, g, h);
  return draft;
}
