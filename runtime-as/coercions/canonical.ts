/**
 * Reduces the drafts of a composition to canonical words. Without that, a loop over recursive types would make a new
 * coercion in every round. A draft is open until it has been found equal to another word.
 */

import { NODE_STRUCTURE } from "../layout";
import { DRAFTS, pop, push, sizeOf, TRAIL, truncate, WORK } from "../memory/scratch";
import {
  IDENTITY,
  isNode,
  nodeForm,
  nodeLink,
  nodeOf,
  nodePart,
  nodePartCount,
  nodeSize,
  setNodeLink,
  setNodePart,
} from "./coercion";
import { draftOf, FIRST_DRAFT, isDraft } from "./drafts";
import { append, endOfNodes, firstCandidate, intern, nodeAfter, sameHead } from "./intern";

function equate(draft: u32, same: u32): void {
  setNodeLink(draftOf(draft), same);
}

function reopen(draft: u32): void {
  equate(draft, draft);
}

function isOpen(c: u32): bool {
  return isDraft(c) && nodeLink(draftOf(c)) === c;
}

/** What a word has been found equal to. */
export function resolve(word: u32): u32 {
  let c = word;
  while (isDraft(c) && !isOpen(c)) c = nodeLink(draftOf(c));
  return c;
}

function exists(draft: u32): bool {
  return draft < <u32>sizeOf(DRAFTS);
}

function draftAfter(draft: u32): u32 {
  return draft + nodeSize(draftOf(draft));
}

/** Finds the structures that lead to nothing but structures: assumes it of all, then withdraws it until it holds. */
function findIdentities(): void {
  for (let draft = FIRST_DRAFT; exists(draft); draft = draftAfter(draft)) {
    if (nodeForm(draftOf(draft)) === NODE_STRUCTURE) equate(draft, IDENTITY);
  }
  for (let changed = true; changed; ) {
    changed = false;
    for (let draft = FIRST_DRAFT; exists(draft); draft = draftAfter(draft)) {
      for (let i: u32 = 0; !isOpen(draft) && i < nodePartCount(draftOf(draft)); i++) {
        if (resolve(nodePart(draftOf(draft), i)) === IDENTITY) continue;
        reopen(draft);
        changed = true;
      }
    }
  }
}

/** Replaces a node's parts by what they are known to equal, and says whether all are finished. */
function resolveParts(node: usize): bool {
  let finished = true;
  for (let i: u32 = 0; i < nodePartCount(node); i++) {
    const part = resolve(nodePart(node, i));
    setNodePart(node, i, part);
    if (isDraft(part)) finished = false;
  }
  return finished;
}

/** Finishes every draft that leads to no open cycle, and says whether that was all of them. */
function finishTrees(): bool {
  let all = false;
  for (let changed = true; changed && !all; ) {
    changed = false;
    all = true;
    // Parts mostly come after their parents, so the last draft goes first.
    for (let draft = FIRST_DRAFT; exists(draft); draft = draftAfter(draft)) {
      if (isOpen(draft)) push(WORK, draft);
    }
    while (sizeOf(WORK) > 0) {
      const draft = pop(WORK);
      if (resolveParts(draftOf(draft))) {
        equate(draft, intern(draftOf(draft)));
        changed = true;
      } else all = false;
    }
  }
  return all;
}

function nodeOrDraftOf(c: u32): usize {
  return isDraft(c) ? draftOf(c) : nodeOf(c);
}

/** Equates two coercions if they unfold to the same infinite tree. What it assumes on the way goes on the trail. */
function unify(first: u32, second: u32): void {
  const start = sizeOf(TRAIL);
  push(WORK, first);
  push(WORK, second);
  while (sizeOf(WORK) > 0) {
    const a = resolve(pop(WORK));
    const b = resolve(pop(WORK));
    if (a === b) continue;
    const draft = isDraft(a) ? a : b;
    const other = isDraft(a) ? b : a;
    if (!isDraft(draft) || !isNode(other) || !sameHead(draftOf(draft), nodeOrDraftOf(other))) {
      while (sizeOf(TRAIL) > start) reopen(pop(TRAIL));
      truncate(WORK, 0);
      return;
    }
    equate(draft, other);
    push(TRAIL, draft);
    for (let i: u32 = 0; i < nodePartCount(draftOf(draft)); i++) {
      push(WORK, nodePart(draftOf(draft), i));
      push(WORK, nodePart(nodeOrDraftOf(other), i));
    }
  }
  truncate(TRAIL, start);
}

function findCyclesInTable(): void {
  for (let draft = FIRST_DRAFT; exists(draft); draft = draftAfter(draft)) {
    for (let c = firstCandidate(); isDraft(resolve(draft)) && c < endOfNodes(); c = nodeAfter(c)) {
      if (sameHead(draftOf(draft), nodeOf(c))) unify(draft, c);
    }
  }
}

/** What is still open leads to a cycle that the table does not have, so it can only repeat itself. */
function addCyclesToTable(): void {
  for (let draft = FIRST_DRAFT; exists(draft); draft = draftAfter(draft)) {
    for (let earlier = FIRST_DRAFT; isOpen(draft) && earlier < draft; earlier = draftAfter(earlier)) {
      if (isOpen(earlier)) unify(earlier, draft);
    }
  }
  const firstAdded = endOfNodes();
  for (let draft = FIRST_DRAFT; exists(draft); draft = draftAfter(draft)) {
    if (isOpen(draft)) equate(draft, append(draftOf(draft)));
  }
  for (let c = firstAdded; c < endOfNodes(); c = nodeAfter(c)) resolveParts(nodeOf(c));
}

/** After this, `resolve` gives the canonical word of any draft. */
export function finishDrafts(): void {
  findIdentities();
  if (finishTrees()) return;
  findCyclesInTable();
  if (!finishTrees()) addCyclesToTable();
}
