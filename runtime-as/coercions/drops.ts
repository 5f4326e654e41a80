/** The rules of composition for (g ; drop ; t), which applies g for its checks and then t to (). */

import { KIND_UNIT, NODE_DROP, NODE_FAIL, NODE_PROJECT } from "../layout";
import { draftLike, NO_RULE, reduceTo } from "./answers";
import { formIfNode, formOf, IDENTITY, innerOf, lastPartOf, partCountOf, partOf } from "./coercion";
import { deferPart, setPart } from "./drafts";
import { endsByWrapping, innerKind } from "./ends";

export function isDrop(c: u32): bool {
  return formIfNode(c) === NODE_DROP;
}

/** (g ; drop ; s) ⨟ t = g ; drop ; (s ⨟ t). Nothing in t moves ahead of the drop, since it is about another value. */
export function afterDropRule(s: u32, t: u32): u32 {
  const parts = partCountOf(s);
  const draft = draftLike(s, parts);
  if (parts > 1) setPart(draft, 0, partOf(s, 0));
  deferPart(draft, parts - 1, lastPartOf(s), t);
  return draft;
}

/** Whether t is a drop, and takes a value that s has wrapped for nothing. */
export function dropsUnread(s: u32, t: u32): bool {
  return isDrop(t) && partOf(t, 0) === IDENTITY && endsByWrapping(s);
}

/** Of a coercion that ends by wrapping: whether it takes (), and does nothing else. */
export function wrapsUnit(s: u32): bool {
  return innerOf(s) === IDENTITY && innerKind(s) === KIND_UNIT;
}

export function dropRule(s: u32, t: u32): u32 {
  if (isDrop(s)) return afterDropRule(s, t);
  // Lines 5 and 9 of the figure hold for a drop too.
  if (!isDrop(t) || formOf(s) === NODE_PROJECT || formOf(s) === NODE_FAIL) return NO_RULE;
  // Unit! ⨟ (drop ; t) = t        (s ; G!) ⨟ (drop ; t) = s ⨟ (drop ; t)
  if (dropsUnread(s, t)) return wrapsUnit(s) ? lastPartOf(t) : reduceTo(innerOf(s), t);
  // s ⨟ (g ; drop ; t) = (s ⨟ g) ; drop ; t
  const draft = draftLike(t, 2);
  deferPart(draft, 0, s, partOf(t, 0));
  setPart(draft, 1, lastPartOf(t));
  return draft;
}
