/**
 * A composition first builds its result as drafts: nodes on the scratch stack DRAFTS, which may be cyclic and may
 * repeat themselves or the table. A part that is still to be made waits as a goal on the stack WORK.
 *
 *   a draft's word   [ offset in DRAFTS | 10 ]
 *   goal             [ draft | the index of its part | two words to make the part from ]
 *
 * A draft's link is the word that it has been found equal to, and its own word until then.
 */

import { baseOf, DRAFTS, popRecord, push, pushRecord, sizeOf, WORK } from "../memory/scratch";
import { IDENTITY, ITS_OWN_CHECK, setNodePart, UNKNOWN_TRAITS } from "./coercion";

const DRAFT_TAG: u32 = 0b10;
const DRAFT_TAG_MASK: u32 = 0b11;
export const FIRST_DRAFT: u32 = DRAFT_TAG;

const GOAL_DRAFT = 0;
const GOAL_PART = 4;
const GOAL_FIRST = 8;
const GOAL_SECOND = 12;
const GOAL_SIZE = 16;

export function isDraft(c: u32): bool {
  return (c & DRAFT_TAG_MASK) === DRAFT_TAG;
}

/** The address of a draft. It is good until the next is made. */
export function draftOf(draft: u32): usize {
  return baseOf(DRAFTS) + draft - DRAFT_TAG;
}

/** A draft whose parts are all the identity for now. */
export function newDraft(form: u32, ground: u32, label: u32, detail: u32, parts: u32): u32 {
  const draft = <u32>sizeOf(DRAFTS) + DRAFT_TAG;
  push(DRAFTS, form);
  push(DRAFTS, ground);
  push(DRAFTS, label);
  push(DRAFTS, detail);
  push(DRAFTS, draft);
  push(DRAFTS, parts);
  push(DRAFTS, UNKNOWN_TRAITS);
  push(DRAFTS, ITS_OWN_CHECK);
  for (let i: u32 = 0; i < parts; i++) push(DRAFTS, IDENTITY);
  return draft;
}

export function setPart(draft: u32, i: u32, part: u32): void {
  setNodePart(draftOf(draft), i, part);
}

/** Leaves part `i` of the draft to be made later: in a composition, as `first ⨟ second`. */
export function deferPart(draft: u32, i: u32, first: u32, second: u32): void {
  const goal = pushRecord(WORK, GOAL_SIZE);
  store<u32>(goal, draft, GOAL_DRAFT);
  store<u32>(goal, i, GOAL_PART);
  store<u32>(goal, first, GOAL_FIRST);
  store<u32>(goal, second, GOAL_SECOND);
}

export function hasGoals(): bool {
  return sizeOf(WORK) > 0;
}

/** A goal is good until the next part is deferred, so it is read before the work on it starts. */
export function takeGoal(): usize {
  return popRecord(WORK, GOAL_SIZE);
}

export function goalDraft(goal: usize): u32 {
  return load<u32>(goal, GOAL_DRAFT);
}

export function goalPart(goal: usize): u32 {
  return load<u32>(goal, GOAL_PART);
}

export function goalFirst(goal: usize): u32 {
  return load<u32>(goal, GOAL_FIRST);
}

export function goalSecond(goal: usize): u32 {
  return load<u32>(goal, GOAL_SECOND);
}
