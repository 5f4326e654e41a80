/**
 * A composition first builds its result as drafts, which may be cyclic and may repeat themselves or the table.
 * This file reduces them to canonical words. Without that, a loop over recursive types would make a new coercion
 * in every round.
 *
 * A draft's link is the word that it has been found equal to, and its own word until then.
 */
import { DRAFT, draftOf, IDENTITY, isDraft, isImmediate, nodeOf, nodePart, nodeSize, partCount } from "./coercion";
import { append, endOfNodes, firstCandidate, intern, sameHead } from "./intern";
import { NODE_FORM, NODE_LINK, NODE_PARTS, NODE_STRUCTURE } from "./layout";
import { DRAFTS, pop, push, sizeOf, TRAIL, truncate, WORK } from "./scratch";

/** A draft whose parts are all the identity for now. */
export function newDraft(form: u32, ground: u32, label: u32, detail: u32, parts: u32): u32 {
  const word = <u32>sizeOf(DRAFTS) + DRAFT;
  push(DRAFTS, form);
  push(DRAFTS, ground);
  push(DRAFTS, label);
  push(DRAFTS, detail);
  push(DRAFTS, word);
  push(DRAFTS, parts);
  for (let i: u32 = 0; i < parts; i++) push(DRAFTS, IDENTITY);
  return word;
}

/** Leaves part `i` of the draft on the work stack, to be made from two words. */
export function later(draft: u32, i: u32, s: u32, t: u32): u32 {
  push(WORK, t);
  push(WORK, s);
  push(WORK, i);
  push(WORK, draft);
  return draft;
}

export function setPart(node: usize, i: u32, part: u32): void {
  store<u32>(node + 4 * i, part, NODE_PARTS);
}

function link(d: u32, same: u32): void {
  store<u32>(draftOf(d), same, NODE_LINK);
}

function isOpen(c: u32): bool {
  return isDraft(c) && load<u32>(draftOf(c), NODE_LINK) === c;
}

/** What a word has been found equal to. */
export function resolve(word: u32): u32 {
  let c = word;
  while (isDraft(c) && !isOpen(c)) c = load<u32>(draftOf(c), NODE_LINK);
  return c;
}

function exists(d: u32): bool {
  return d < <u32>sizeOf(DRAFTS);
}

function after(d: u32): u32 {
  return d + nodeSize(draftOf(d));
}

/** Finds the structures that lead to nothing but structures: assumes it of all, then withdraws it until it holds. */
function findIdentities(): void {
  for (let d = DRAFT; exists(d); d = after(d)) {
    if (load<u32>(draftOf(d), NODE_FORM) === NODE_STRUCTURE) link(d, IDENTITY);
  }
  for (let changed = true; changed; ) {
    changed = false;
    for (let d = DRAFT; exists(d); d = after(d)) {
      for (let i: u32 = 0; !isOpen(d) && i < partCount(draftOf(d)); i++) {
        if (resolve(nodePart(draftOf(d), i)) === IDENTITY) continue;
        link(d, d);
        changed = true;
      }
    }
  }
}

/** Replaces a node's parts by what they are known to equal, and says whether all are finished. */
function resolveParts(node: usize): bool {
  let finished = true;
  for (let i: u32 = 0; i < partCount(node); i++) {
    setPart(node, i, resolve(nodePart(node, i)));
    if (isDraft(nodePart(node, i))) finished = false;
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
    for (let d = DRAFT; exists(d); d = after(d)) if (isOpen(d)) push(WORK, d);
    while (sizeOf(WORK) > 0) {
      const d = pop(WORK);
      if (resolveParts(draftOf(d))) {
        link(d, intern(draftOf(d)));
        changed = true;
      } else all = false;
    }
  }
  return all;
}

function addressOf(c: u32): usize {
  return isDraft(c) ? draftOf(c) : nodeOf(c);
}

/** Links two coercions if they unfold to the same infinite tree. */
function unify(first: u32, second: u32): void {
  const mark = sizeOf(TRAIL);
  push(WORK, first);
  push(WORK, second);
  while (sizeOf(WORK) > 0) {
    const a = resolve(pop(WORK));
    const b = resolve(pop(WORK));
    if (a === b) continue;
    const d = isDraft(a) ? a : b;
    const other = isDraft(a) ? b : a;
    if (!isDraft(d) || other === IDENTITY || isImmediate(other) || !sameHead(draftOf(d), addressOf(other))) {
      while (sizeOf(TRAIL) > mark) {
        const wrong = pop(TRAIL);
        link(wrong, wrong);
      }
      truncate(WORK, 0);
      return;
    }
    link(d, other);
    push(TRAIL, d);
    for (let i: u32 = 0; i < partCount(draftOf(d)); i++) {
      push(WORK, nodePart(draftOf(d), i));
      push(WORK, nodePart(addressOf(other), i));
    }
  }
  truncate(TRAIL, mark);
}

/** Links every draft to its canonical word. */
export function finishDrafts(): void {
  findIdentities();
  if (finishTrees()) return;
  for (let d = DRAFT; exists(d); d = after(d)) {
    for (let c = firstCandidate(); isDraft(resolve(d)) && c < endOfNodes(); c += nodeSize(nodeOf(c))) {
      if (sameHead(draftOf(d), nodeOf(c))) unify(d, c);
    }
  }
  if (finishTrees()) return;

  // What is left leads to a cycle that the table does not have, so it can only repeat itself.
  for (let d = DRAFT; exists(d); d = after(d)) {
    for (let e = DRAFT; isOpen(d) && e < d; e = after(e)) if (isOpen(e)) unify(e, d);
  }
  const first = endOfNodes();
  for (let d = DRAFT; exists(d); d = after(d)) if (isOpen(d)) link(d, append(draftOf(d)));
  for (let c = first; c < endOfNodes(); c += nodeSize(nodeOf(c))) resolveParts(nodeOf(c));
}
