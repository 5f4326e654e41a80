/**
 * Histories for transient checks: sets of labelled types. Each is stored once, in the coercion table, and each operation
 * on them is remembered, so a steady loop makes none. The empty history is 0.
 */
import { nodeOf, nodePart, partCount } from "./coercion";
import { claimStack } from "./heap";
import { intern } from "./intern";
import {
  LABELLED_COUNT,
  LABELLED_GROUND,
  LABELLED_PARTS,
  NODE_COUNT,
  NODE_DETAIL,
  NODE_FORM,
  NODE_HISTORY,
  NODE_PARTS,
} from "./layout";
import { MEMO_RESULT, recall, remember } from "./memo";
import { baseOf, DRAFTS, push, sizeOf, truncate } from "./scratch";

// The memo knows an operation by these low bits, above which is its other operand. A union has a history there.
const WITH_CAST: u32 = 1;
const PART: u32 = 2;
const OF_GROUND: u32 = 6;
const OPERAND_SHIFT: u32 = 3;

export function sizeOfHistory(history: u32): u32 {
  return history === 0 ? 0 : partCount(nodeOf(history));
}

export function memberOf(history: u32, i: u32): usize {
  return nodePart(nodeOf(history), i);
}

/** Adds a labelled type to the draft, which stays in order and without repeats. */
function include(labelled: usize): void {
  let at = sizeOf(DRAFTS);
  while (at > <usize>NODE_PARTS && load<usize>(baseOf(DRAFTS) + at - 4) > labelled) at -= 4;
  if (labelled === 0 || (at > <usize>NODE_PARTS && load<usize>(baseOf(DRAFTS) + at - 4) === labelled)) return;
  push(DRAFTS, 0);
  memory.copy(baseOf(DRAFTS) + at + 4, baseOf(DRAFTS) + at, sizeOf(DRAFTS) - at - 4);
  store<usize>(baseOf(DRAFTS) + at, labelled);
}

function compute(operation: u32, history: u32): u32 {
  claimStack();
  truncate(DRAFTS, 0);
  for (let offset = 0; offset < NODE_PARTS; offset += 4) push(DRAFTS, offset === NODE_FORM ? NODE_HISTORY : 0);
  const kind = operation & 7;
  const operand = operation >> OPERAND_SHIFT;
  for (let i: u32 = 0; i < sizeOfHistory(history); i++) {
    const member = memberOf(history, i);
    const count = load<u32>(member, LABELLED_COUNT);
    if (kind === PART) include(operand < count ? load<usize>(member + 4 * operand, LABELLED_PARTS) : 0);
    else if (kind !== OF_GROUND || (count > 0 && load<u32>(member, LABELLED_GROUND) === operand)) include(member);
  }
  if (operation & WITH_CAST) include(operation - WITH_CAST);
  else if (operation % 4 === 0) for (let i: u32 = 0; i < sizeOfHistory(operation); i++) include(memberOf(operation, i));
  const count = <u32>(sizeOf(DRAFTS) - NODE_PARTS) / 4;
  // Nodes with the same head are taken to have as many parts.
  store<u32>(baseOf(DRAFTS), count, NODE_DETAIL);
  store<u32>(baseOf(DRAFTS), count, NODE_COUNT);
  const result = count === 0 ? 0 : intern(baseOf(DRAFTS));
  truncate(DRAFTS, 0);
  remember(operation, history, result);
  return result;
}

function operate(operation: u32, history: u32): u32 {
  const entry = recall(operation, history);
  return entry !== 0 ? load<u32>(entry, MEMO_RESULT) : compute(operation, history);
}

export function withCast(history: u32, labelled: usize): u32 {
  return operate(<u32>labelled + WITH_CAST, history);
}

export function union(first: u32, second: u32): u32 {
  return first === 0 || second === 0 || first === second ? first | second : operate(first, second);
}

/** What a history says of one part of its object. */
export function partOf(history: u32, part: u32): u32 {
  return history === 0 ? 0 : operate((part << OPERAND_SHIFT) | PART, history);
}

/** What a history says of the parts of an object of this ground type. */
export function ofGround(history: u32, ground: u32): u32 {
  return history === 0 ? 0 : operate((ground << OPERAND_SHIFT) | OF_GROUND, history);
}
