/** What applying a coercion can do at once, as opposed to when a function or a cell under it is used later. */
import { NODE_FAIL, NODE_INJECT, NODE_PROJECT, NODE_STRUCTURE, NODE_TRAITS } from "../layout";
import { push, stackWord, truncate, WORK, wordCountOf } from "../memory/scratch";
import { claimStack } from "../memory/stack";
import { setBits32 } from "../memory/store";
import {
  formOf,
  groundOf,
  immediateProjects,
  isEager,
  isImmediate,
  isNode,
  nodeOf,
  partCountOf,
  partOf,
  UNKNOWN_TRAITS,
} from "./coercion";

const KNOWN: u32 = 1;
const MAY_FAIL: u32 = 2;
/** It may run code of the program, so its result depends on more than the value. */
const MAY_CALL: u32 = 4;
/** In place of the traits of a node that the search has come to. */
const FOUND: u32 = 8;

function storedTraits(c: u32): u32 {
  return load<u32>(nodeOf(c), NODE_TRAITS);
}

function storeTraits(c: u32, traits: u32): void {
  setBits32(nodeOf(c) + NODE_TRAITS, traits);
}

/** Gives the traits of a part if they are at hand. Otherwise it leaves the part on the stack WORK, once. */
function reach(c: u32): u32 {
  if (!isNode(c)) return isImmediate(c) && immediateProjects(c) ? MAY_FAIL : 0;
  const traits = storedTraits(c);
  if (traits === UNKNOWN_TRAITS) {
    push(WORK, c);
    storeTraits(c, FOUND);
  }
  return traits & (MAY_FAIL | MAY_CALL);
}

function visit(c: u32): u32 {
  const form = formOf(c);
  if (form === NODE_INJECT) return reach(partOf(c, 0));
  if (form === NODE_PROJECT || form === NODE_FAIL) return MAY_FAIL | reach(partOf(c, 0));
  if (form !== NODE_STRUCTURE) return MAY_FAIL | MAY_CALL;
  let traits: u32 = 0;
  if (isEager(groundOf(c))) for (let i: u32 = 0; i < partCountOf(c); i++) traits |= reach(partOf(c, i));
  return traits;
}

function findTraits(root: u32): u32 {
  claimStack();
  let traits = KNOWN | reach(root);
  for (let i: u32 = 0; i < wordCountOf(WORK); i++) traits |= visit(stackWord(WORK, i));
  // What holds of the whole need not hold of a part, unless the whole does nothing at once.
  const ofParts = traits === KNOWN ? KNOWN : UNKNOWN_TRAITS;
  for (let i: u32 = 0; i < wordCountOf(WORK); i++) storeTraits(stackWord(WORK, i), ofParts);
  truncate(WORK, 0);
  storeTraits(root, traits);
  return traits;
}

function traitsOf(c: u32): u32 {
  const traits = storedTraits(c);
  return traits !== UNKNOWN_TRAITS ? traits : findTraits(c);
}

/** Whether a node has nothing that must be done now: it only tags, seals and wraps. */
export function canWait(c: u32): bool {
  return traitsOf(c) === KNOWN;
}

/** Whether a node always gives the same result for the same value. */
export function isPure(c: u32): bool {
  return (traitsOf(c) & MAY_CALL) === 0;
}
