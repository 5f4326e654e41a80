/**
 * A history is a set of labelled types, kept as a node whose parts are their addresses, in order. Each is stored once,
 * in the coercion table, and each operation on them is remembered, so a steady loop makes none.
 */
import { nodePart, nodePartAddress, partCountOf, partOf } from "../../coercions/coercion";
import { draftOf, newDraft } from "../../coercions/drafts";
import { intern } from "../../coercions/intern";
import { recall, remember, resultOf } from "../../coercions/memo";
import {
  HALF_WORD_SIZE,
  LABELLED_COUNT,
  LABELLED_GROUND,
  LABELLED_PARTS,
  NODE_COUNT,
  NODE_DETAIL,
  NODE_HISTORY,
  NODE_PARTS,
} from "../../layout";
import { baseOf, DRAFTS, push, truncate, wordCountOf } from "../../memory/scratch";
import { claimStack } from "../../memory/stack";
import { addressInList } from "../../values/table";

export const NO_HISTORY: u32 = 0;

// The memo knows an operation by one word, whose low bits say which it is:
//
//   [ another history | 00 ]    [ a labelled type's address | 01 ]    [ part | 010 ]    [ ground type | 110 ]
const OPERATION_UNION: u32 = 0b00;
const OPERATION_WITH_CAST: u32 = 0b01;
const SHORT_TAG_MASK: u32 = 0b11;
const OPERATION_PART: u32 = 0b010;
const OPERATION_OF_GROUND: u32 = 0b110;
const LONG_TAG_MASK: u32 = 0b111;
const OPERAND_SHIFT: u32 = 3;

export function memberCount(history: u32): u32 {
  return history === NO_HISTORY ? 0 : partCountOf(history);
}

export function memberOf(history: u32, i: u32): usize {
  return partOf(history, i);
}

/** The history that is being made is the only draft, so its members can be pushed. */
function draftedCount(): u32 {
  return wordCountOf(DRAFTS) - NODE_PARTS / HALF_WORD_SIZE;
}

function draftedMember(i: u32): usize {
  return nodePart(baseOf(DRAFTS), i);
}

/** Adds a labelled type to the draft, which stays in order and without repeats. Null claims nothing. */
function include(labelled: usize): void {
  if (labelled === 0) return;
  const count = draftedCount();
  let place = count;
  while (place > 0 && draftedMember(place - 1) > labelled) place--;
  if (place > 0 && draftedMember(place - 1) === labelled) return;
  push(DRAFTS, 0);
  const slot = nodePartAddress(baseOf(DRAFTS), place);
  memory.copy(slot + HALF_WORD_SIZE, slot, (count - place) * HALF_WORD_SIZE);
  store<usize>(slot, labelled);
}

/** What an operation makes of one member of the history, or null. */
function resultForMember(operation: u32, member: usize): usize {
  const operand = operation >> OPERAND_SHIFT;
  const parts = load<u32>(member, LABELLED_COUNT);
  const tag = operation & LONG_TAG_MASK;
  if (tag === OPERATION_PART) return operand < parts ? addressInList(member + LABELLED_PARTS, operand) : 0;
  if (tag === OPERATION_OF_GROUND) return parts > 0 && load<u32>(member, LABELLED_GROUND) === operand ? member : 0;
  return member;
}

function operateAfresh(operation: u32, history: u32): u32 {
  claimStack();
  truncate(DRAFTS, 0);
  const draft = newDraft(NODE_HISTORY, 0, 0, 0, 0);
  for (let i: u32 = 0; i < memberCount(history); i++) include(resultForMember(operation, memberOf(history, i)));
  const tag = operation & SHORT_TAG_MASK;
  if (tag === OPERATION_WITH_CAST) include(operation - OPERATION_WITH_CAST);
  if (tag === OPERATION_UNION) {
    for (let i: u32 = 0; i < memberCount(operation); i++) include(memberOf(operation, i));
  }
  const count = draftedCount();
  // Nodes with the same head are taken to have as many parts, so the count is the detail too.
  store<u32>(draftOf(draft), count, NODE_DETAIL);
  store<u32>(draftOf(draft), count, NODE_COUNT);
  const result = count === 0 ? NO_HISTORY : intern(draftOf(draft));
  truncate(DRAFTS, 0);
  remember(operation, history, result);
  return result;
}

function operate(operation: u32, history: u32): u32 {
  const entry = recall(operation, history);
  return entry !== 0 ? resultOf(entry) : operateAfresh(operation, history);
}

export function withCast(history: u32, labelled: usize): u32 {
  return operate(<u32>labelled + OPERATION_WITH_CAST, history);
}

export function union(first: u32, second: u32): u32 {
  // Where one is empty or both are the same, their bits together are the answer.
  return first === NO_HISTORY || second === NO_HISTORY || first === second ? first | second : operate(first, second);
}

/** What a history says of one part of its object. */
export function historyOfPart(history: u32, part: u32): u32 {
  return history === NO_HISTORY ? NO_HISTORY : operate((part << OPERAND_SHIFT) | OPERATION_PART, history);
}

/** What a history says of the parts of an object of this ground type. */
export function historyAtGround(history: u32, ground: u32): u32 {
  return history === NO_HISTORY ? NO_HISTORY : operate((ground << OPERAND_SHIFT) | OPERATION_OF_GROUND, history);
}
