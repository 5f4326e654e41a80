/**
 * s[X := K], as the compiler's `withKeys`. It makes drafts, as composition does. The keys wait on the scratch stack KEYS,
 * a word each, and so do the closures that a cast's guards are to get.
 */
import { finishDrafts, resolve } from "../../coercions/canonical";
import {
  isNode,
  labelOf,
  nodeDetail,
  nodeForm,
  nodeGround,
  nodeLabel,
  nodeOf,
  nodePart,
  nodePartCount,
  partOf,
} from "../../coercions/coercion";
import {
  deferPart,
  goalDraft,
  goalFirst,
  goalPart,
  goalSecond,
  hasGoals,
  newDraft,
  setPart,
  takeGoal,
} from "../../coercions/drafts";
import { forgetMemo, recall, remember, resultOf } from "../../coercions/memo";
import {
  CONTROL_DEEPEST_WITNESS,
  GROUND_PACKAGE,
  GROUND_SEALED,
  NODE_GENERALISE,
  NODE_INJECT,
  NODE_PROJECT,
  NODE_STRUCTURE,
  VARIABLE_GROUP_SHIFT,
  WITNESS_GROUP,
  WORD_SIZE,
} from "../../layout";
import { baseOf, DRAFTS, KEYS, pushRecord, sizeOf, truncate } from "../../memory/scratch";
import { claimStack } from "../../memory/stack";
import { coercionOfProxy } from "../../values/objects";
import { awaitsClosure, isGuardForm, placeOfClosure } from "../contracts/guards";
import { noteGuard } from "../contracts/trace";
import { GENERALISED_BODY } from "../polymorphism/quantifiers";
import { DYN_KEY, groundWithKey } from "../polymorphism/seals";

/**
 * The memo holds the draft for each node that has been met, which closes cycles. In place of a second coercion, the
 * entry has this stamp and a depth. Each substitution has a stamp of its own, and no coercion has a stamp's low bits.
 *
 *   [ the number of the substitution | depth : 6 | 10 ]
 */
let stamp: u32 = 0b10;
const STAMP_DEPTH_SHIFT: u32 = 2;
const STAMPS_APART: u32 = 256;

/** Adds to the keys that the next substitution puts in. */
export function giveKey(key: u64): void {
  store<u64>(pushRecord(KEYS, WORD_SIZE), key);
}

function givenCount(): u32 {
  return <u32>sizeOf(KEYS) / WORD_SIZE;
}

function givenAt(position: u32): u64 {
  return load<u64>(baseOf(KEYS) + position * WORD_SIZE);
}

/** @param depth how many existentials are between the node and the one whose witness is being replaced */
function substituted(c: u32, group: u32, depth: u32): u32 {
  if (!isNode(c) || depth > load<u32>(CONTROL_DEEPEST_WITNESS)) return c;
  const stamped = stamp + (depth << STAMP_DEPTH_SHIFT);
  const entry = recall(c, stamped);
  if (entry !== 0) return resultOf(entry);

  const node = nodeOf(c);
  const form = nodeForm(node);
  const label = nodeLabel(node);
  let ground = nodeGround(node);
  let detail = nodeDetail(node);
  // The variable of another group, or a key, gives a position that is out of range.
  const position = detail - (group << VARIABLE_GROUP_SHIFT) - depth;
  if ((form === NODE_PROJECT || form === NODE_INJECT) && ground === GROUND_SEALED && position < givenCount()) {
    const key = givenAt(position);
    if (key === DYN_KEY) return substituted(nodePart(node, 0), group, depth);
    ground = groundWithKey(key);
    detail = <u32>key;
  }
  // Only the group of a cast's own keys is ever put into a coercion whose guards have no closures.
  if (isGuardForm(form) && awaitsClosure(detail)) detail = noteGuard(<usize>givenAt(placeOfClosure(detail)));

  const draft = newDraft(form, ground, label, detail, nodePartCount(node));
  const isExistential = group === WITNESS_GROUP && form === NODE_STRUCTURE && ground === GROUND_PACKAGE;
  for (let i: u32 = 0; i < nodePartCount(node); i++) {
    const isShadowed = form === NODE_GENERALISE && label === group && i === GENERALISED_BODY;
    if (isShadowed) setPart(draft, i, nodePart(node, i));
    else deferPart(draft, i, nodePart(node, i), isExistential ? depth + 1 : depth);
  }
  remember(c, stamped, draft);
  return draft;
}

/** Puts the keys that have been given in place of a group of variables. Never collects. */
export function withKeys(c: u32, group: u32): u32 {
  claimStack();
  stamp += STAMPS_APART;
  const hasWrapped = stamp < STAMPS_APART;
  if (hasWrapped) forgetMemo();
  const root = substituted(c, group, 0);
  while (hasGoals()) {
    const goal = takeGoal();
    const draft = goalDraft(goal);
    const i = goalPart(goal);
    setPart(draft, i, substituted(goalFirst(goal), group, goalSecond(goal)));
  }
  finishDrafts();
  const result = resolve(root);
  truncate(DRAFTS, 0);
  truncate(KEYS, 0);
  return result;
}

/** The u[X := K] of V⟨gen X. u⟩, once the keys have been given. */
export function bodyWithKeys(closure: usize): u32 {
  const c = coercionOfProxy(closure);
  return withKeys(partOf(c, GENERALISED_BODY), labelOf(c));
}

/** The coercion on what a package holds, with the key that the package is being opened with. */
export function withWitness(c: u32, key: u64): u32 {
  giveKey(key);
  return withKeys(c, WITNESS_GROUP);
}
