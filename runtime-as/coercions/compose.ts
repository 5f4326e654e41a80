/** Composition, s ⨟ t, from Figure 7. The numbers are the figure's ten lines, as in the compiler's `compose`. */

import { guardRule } from "../extensions/contracts/merge";
import { polymorphismRule } from "../extensions/polymorphism/rules";
import { CONTROL_COMPOSITIONS, NODE_FAIL, NODE_INJECT, NODE_PROJECT, NODE_STRUCTURE } from "../layout";
import { DRAFTS, pop, push, sizeOf, TRAIL, truncate } from "../memory/scratch";
import { claimStack } from "../memory/stack";
import { addToTotal } from "../memory/statistics";
import { failureAfter, NO_RULE, REDUCED, reducedFirst, reducedSecond, reduceTo, withInner } from "./answers";
import { finishDrafts, resolve } from "./canonical";
import { detailOf, formOf, groundOf, IDENTITY, innerOf, isEager, labelOf, partCountOf, partOf } from "./coercion";
import { deferPart, goalDraft, goalFirst, goalPart, goalSecond, hasGoals, newDraft, setPart, takeGoal } from "./drafts";
import { dropRule } from "./drops";
import { recall, remember, resultOf, setResult } from "./memo";

/** Makes one draft at most, and leaves the composition of its parts for later. answers.ts says what it may give. */
function rule(s: u32, t: u32): u32 {
  // 1.  idι ⨟ idι = idι      3.  id⋆ ⨟ t = t      4.  (g ; G!) ⨟ id⋆ = g ; G!
  // Every identity is the same word, so these are one rule.
  if (s === IDENTITY) return t;
  if (t === IDENTITY) return s;

  const answer = ruleBeyondFigure(s, t);
  if (answer !== NO_RULE) return answer;

  const first = formOf(s);
  const second = formOf(t);
  // 2.  (s → t) ⨟ (s' → t') = (s' ⨟ s) → (t ⨟ t'), and likewise for the other structures
  if (first === NODE_STRUCTURE && second === NODE_STRUCTURE) return partByPart(s, t);
  // 5.  (G?p ; i) ⨟ t = G?p ; (i ⨟ t)
  if (first === NODE_PROJECT) return withInner(s, innerOf(s), t);
  // 6.  g ⨟ (h ; H!) = (g ⨟ h) ; H!
  if (first !== NODE_FAIL && second === NODE_INJECT) return withInner(t, s, innerOf(t));
  if (first === NODE_INJECT && second === NODE_PROJECT) {
    // 7.  (g ; G!) ⨟ (G?p ; i) = g ⨟ i
    if (groundOf(s) === groundOf(t)) return reduceTo(innerOf(s), innerOf(t));
    // 8.  (g ; G!) ⨟ (H?p ; i) = ⊥GpH
    return failureAfter(innerOf(s), IDENTITY, groundOf(s), labelOf(t), groundOf(t));
  }
  // 9.  ⊥GpH ⨟ s = ⊥GpH
  if (first === NODE_FAIL) return s;
  // 10. g ⨟ ⊥GpH = ⊥GpH
  return failureAfter(s, innerOf(t), groundOf(t), labelOf(t), detailOf(t));
}

/** The rules for the forms that the figure does not have. Each relies on those before it having had no answer. */
function ruleBeyondFigure(s: u32, t: u32): u32 {
  let answer = NO_RULE;
  if (EXTENDED) {
    answer = guardRule(s, t);
    if (answer === NO_RULE) answer = polymorphismRule(s, t);
  }
  return answer === NO_RULE ? dropRule(s, t) : answer;
}

function partByPart(s: u32, t: u32): u32 {
  const parts = partCountOf(s);
  const draft = newDraft(NODE_STRUCTURE, groundOf(s), 0, detailOf(t), parts);
  for (let i: u32 = 0; i < parts; i++) {
    const flowsIn = !isEager(groundOf(s)) && i < parts - 1;
    deferPart(draft, i, partOf(flowsIn ? t : s, i), partOf(flowsIn ? s : t, i));
  }
  return draft;
}

/** A pair that is met again gets the same draft, which closes the cycles of recursive types. */
function draftFor(s: u32, t: u32): u32 {
  if (s === IDENTITY || t === IDENTITY) return theOtherOf(s, t);
  const entry = recall(s, t);
  if (entry !== 0) return resultOf(entry);
  let draft = reduceTo(s, t);
  while (draft === REDUCED) draft = rule(reducedFirst, reducedSecond);
  remember(s, t, draft);
  push(TRAIL, t);
  push(TRAIL, s);
  return draft;
}

/** The pairs on the trail have drafts in the memo. This puts their canonical words there instead. */
function finishMemo(): void {
  while (sizeOf(TRAIL) > 0) {
    const s = pop(TRAIL);
    const t = pop(TRAIL);
    const entry = recall(s, t);
    setResult(entry, resolve(resultOf(entry)));
  }
}

function composeAfresh(s: u32, t: u32): u32 {
  claimStack();
  const root = draftFor(s, t);
  while (hasGoals()) {
    const goal = takeGoal();
    const draft = goalDraft(goal);
    const i = goalPart(goal);
    setPart(draft, i, draftFor(goalFirst(goal), goalSecond(goal)));
  }
  finishDrafts();
  finishMemo();
  const result = resolve(root);
  truncate(DRAFTS, 0);
  return result;
}

/** Of two words of which one is the identity, which is 0. */
function theOtherOf(s: u32, t: u32): u32 {
  return s | t;
}

/** Never collects. */
export function compose(s: u32, t: u32): u32 {
  if (s === IDENTITY || t === IDENTITY) return theOtherOf(s, t);
  addToTotal(CONTROL_COMPOSITIONS, 1);
  const entry = inline.always(recall(s, t));
  return entry !== 0 ? resultOf(entry) : composeAfresh(s, t);
}
