/** s[X := K], as `withKeys` in compiler/calculi/substitute.ts. It makes drafts, as composition does. */
import { draftOf, IDENTITY, isImmediate, nodeOf, nodePart, partCount } from "./coercion";
import { finishDrafts, later, newDraft, resolve, setPart } from "./drafts";
import { claimStack } from "./heap";
import {
  CONTROL_DEEPEST_WITNESS,
  GROUND_KEY_SHIFT,
  GROUND_PACKAGE,
  GROUND_SEALED,
  NODE_DETAIL,
  NODE_FAIL,
  NODE_FORM,
  NODE_GENERALISE,
  NODE_GROUND,
  NODE_LABEL,
  NODE_STRUCTURE,
  NODE_TEST,
  VARIABLE_GROUP_SHIFT,
  WITNESS_GROUP,
} from "./layout";
import { forgetMemo, MEMO_RESULT, recall, remember } from "./memo";
import { noteGuard } from "./reclaim";
import { baseOf, DRAFTS, KEYS, pop, pushPair, sizeOf, truncate, WORK } from "./scratch";

/**
 * The memo holds the draft for each node that has been met, which closes cycles. The entry's second word is this
 * stamp and a depth. No coercion is such a word, and each substitution has a stamp of its own.
 */
let stamp: u32 = 2;
const STAMPS_APART: u32 = 256;

/** Adds to the keys that the next substitution puts in. */
export function giveKey(key: u64): void {
  pushPair(KEYS, <u32>key, <u32>(key >> 32));
}

/** @param depth how many existentials are between the node and the one whose witness is being replaced */
function draftFor(c: u32, group: u32, depth: u32): u32 {
  if (c === IDENTITY || isImmediate(c) || depth > load<u32>(CONTROL_DEEPEST_WITNESS)) return c;
  const entry = recall(c, stamp + 4 * depth);
  if (entry !== 0) return load<u32>(entry, MEMO_RESULT);
  const node = nodeOf(c);
  const form = load<u32>(node, NODE_FORM);
  const label = load<u32>(node, NODE_LABEL);
  let ground = load<u32>(node, NODE_GROUND);
  let detail = load<u32>(node, NODE_DETAIL);
  const position = detail - (group << VARIABLE_GROUP_SHIFT) - depth;
  if (form < <u32>NODE_FAIL && ground === GROUND_SEALED && position < <u32>sizeOf(KEYS) / 8) {
    const key = load<u64>(baseOf(KEYS) + 8 * position);
    if (key === 0) return draftFor(nodePart(node, 0), group, depth);
    ground |= (<u32>(key >> 32)) << GROUND_KEY_SHIFT;
    detail = <u32>key;
  }
  // Only the group of a cast's own keys is ever put into a coercion whose guards have no closures.
  if (form >= <u32>NODE_TEST && detail & 1) detail = noteGuard(load<usize>(baseOf(KEYS) + 8 * (detail >> 1)));
  const draft = newDraft(form, ground, label, detail, partCount(node));
  const isDeeper = group === WITNESS_GROUP && form === NODE_STRUCTURE && ground === GROUND_PACKAGE;
  for (let i: u32 = 0; i < partCount(node); i++) {
    const isShadowed = form === NODE_GENERALISE && label === group && i === 1;
    if (isShadowed) setPart(draftOf(draft), i, nodePart(node, i));
    else later(draft, i, nodePart(node, i), depth + <u32>isDeeper);
  }
  remember(c, stamp + 4 * depth, draft);
  return draft;
}

/** Puts the keys that have been given in place of a group of variables. Never collects. */
export function withKeys(c: u32, group: u32): u32 {
  claimStack();
  stamp += STAMPS_APART;
  if (stamp < STAMPS_APART) forgetMemo();
  const root = draftFor(c, group, 0);
  while (sizeOf(WORK) > 0) {
    const draft = pop(WORK);
    const i = pop(WORK);
    const original = pop(WORK);
    const part = draftFor(original, group, pop(WORK));
    setPart(draftOf(draft), i, part);
  }
  finishDrafts();
  const result = resolve(root);
  truncate(DRAFTS, 0);
  truncate(KEYS, 0);
  return result;
}
