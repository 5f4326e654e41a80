/**
 * Composition, s ⨟ t, from Figure 7. The numbers are the figure's ten lines, as in compiler/calculi/compose.ts.
 * A rule makes one draft and leaves the composition of its parts on the work stack.
 */
import { endsInDrop, innerKind } from "./chains";
import {
  detailOf,
  draftOf,
  formOf,
  groundOf,
  IDENTITY,
  innerOf,
  isEager,
  isImmediate,
  isSeal,
  labelOf,
  lastPartOf,
  nodeOf,
  partCount,
  partOf,
} from "./coercion";
import { finishDrafts, later, newDraft, resolve, setPart } from "./drafts";
import { cancels, conversionRule, isGuarded, isTest, restOf, testRule, viewOf, withoutRepeats } from "./guards";
import { claimStack, count } from "./heap";
import {
  CONTROL_COMPOSITIONS,
  GROUND_SEALED,
  GROUND_SEALER_SHIFT,
  KIND_UNIT,
  NODE_DROP,
  NODE_FAIL,
  NODE_GENERALISE,
  NODE_INJECT,
  NODE_INSTANTIATE,
  NODE_PROJECT,
  NODE_STRUCTURE,
} from "./layout";
import { MEMO_RESULT, recall, remember } from "./memo";
import { DRAFTS, pop, push, sizeOf, TRAIL, truncate, WORK } from "./scratch";

/** (g ⨟ h) ; ⊥GpH for a tuple, a datatype or a seal, whose parts may blame first. Otherwise just ⊥GpH. */
function failure(g: u32, h: u32, ground: u32, label: u32, expected: u32): u32 {
  const draft = newDraft(NODE_FAIL, ground, label, isSeal(expected) ? GROUND_SEALED : expected, 1);
  return isEager(ground) || isSeal(ground) ? later(draft, 0, g, h) : draft;
}

/** The detail of an injection, a projection or an instantiation. Only with seals is there any. */
function extraOf(c: u32): u32 {
  return EXTENDED && !isImmediate(c) ? detailOf(c) : 0;
}

/** A draft with the head of `c`. */
function like(c: u32, parts: u32): u32 {
  return newDraft(formOf(c), groundOf(c), labelOf(c), extraOf(c), parts);
}

/** The lines for inst and gen. The parts of (s ; gen X. u) are s, u and s ⨟ u[X := ⋆]. That of ∀ s comes last. */
function polymorphicRule(s: u32, t: u32): u32 {
  // s ⨟ (t ; gen X. u) = (s ⨟ t) ; gen X. u
  if (formOf(t) === NODE_GENERALISE) {
    const draft = like(t, 3);
    later(draft, 0, s, partOf(t, 0));
    later(draft, 1, IDENTITY, partOf(t, 1));
    return later(draft, 2, s, partOf(t, 2));
  }
  // (∀ s) ⨟ (inst ; t) = inst ; (s ⨟ t)
  if (formOf(s) === NODE_STRUCTURE) return later(like(t, 1), 0, lastPartOf(s), innerOf(t));
  // (s ; gen X. u) ⨟ (inst ; t) = s ⨟ u[X := ⋆] ⨟ t
  if (formOf(t) === NODE_INSTANTIATE) return rule(partOf(s, 2), innerOf(t));
  // (s ; gen X. u) ⨟ (∀ t) = s ; gen X. (u ⨟ t)
  const draft = like(s, 3);
  later(draft, 0, partOf(s, 0), IDENTITY);
  later(draft, 1, partOf(s, 1), lastPartOf(t));
  return later(draft, 2, partOf(s, 2), lastPartOf(t));
}

/** (g ; drop ; s) ⨟ t = g ; drop ; (s ⨟ t). Nothing in t moves ahead of the drop, since it is about another value. */
function afterDropRule(s: u32, t: u32): u32 {
  const parts = partCount(nodeOf(s));
  const draft = like(s, parts);
  if (parts > 1) later(draft, 0, partOf(s, 0), IDENTITY);
  return later(draft, parts - 1, lastPartOf(s), t);
}

/** s ⨟ (g ; drop ; t), where s has no prefix and is no failure. */
function beforeDropRule(s: u32, t: u32): u32 {
  // (s ; G!) ⨟ (drop ; t) = s ⨟ (drop ; t), and dropping () does nothing.
  if (formOf(s) !== NODE_STRUCTURE && partOf(t, 0) === IDENTITY) {
    if (innerOf(s) !== IDENTITY || innerKind(s) !== KIND_UNIT) return rule(innerOf(s), t);
    return EXTENDED ? withoutRepeats(lastPartOf(t)) : lastPartOf(t);
  }
  // s ⨟ (g ; drop ; t) = (s ⨟ g) ; drop ; t
  const draft = like(t, 2);
  later(draft, 0, s, partOf(t, 0));
  return later(draft, 1, lastPartOf(t), IDENTITY);
}

function rule(s: u32, t: u32): u32 {
  // 1.  idι ⨟ idι = idι      3.  id⋆ ⨟ t = t      4.  (g ; G!) ⨟ id⋆ = g ; G!
  // Every identity is the same word, so these are one rule.
  if (s === IDENTITY) return t;
  if (t === IDENTITY) return s;
  const first = formOf(s);
  const second = formOf(t);
  if (EXTENDED ? endsInDrop(s) : first === NODE_DROP) return afterDropRule(s, t);
  if (EXTENDED && first !== NODE_FAIL && (isGuarded(s) || isGuarded(t))) {
    if (isTest(s) || isTest(t)) return testRule(s, t);
    // (s ; enter D) ⨟ (leave D ; t) = s ⨟ t
    return cancels(s, t) ? rule(viewOf(s), restOf(t)) : conversionRule(s, t);
  }
  // 2.  (s → t) ⨟ (s' → t') = (s' ⨟ s) → (t ⨟ t'), and likewise for the other structures
  if (first === NODE_STRUCTURE && second === NODE_STRUCTURE) {
    const parts = partCount(nodeOf(s));
    const draft = newDraft(NODE_STRUCTURE, groundOf(s), 0, detailOf(t), parts);
    for (let i: u32 = 0; i < parts; i++) {
      const flowsIn = !isEager(groundOf(s)) && i < parts - 1;
      later(draft, i, partOf(flowsIn ? t : s, i), partOf(flowsIn ? s : t, i));
    }
    return draft;
  }
  // 5.  (G?p ; i) ⨟ t = G?p ; (i ⨟ t)
  if (first === NODE_PROJECT || (EXTENDED && first === NODE_INSTANTIATE)) return later(like(s, 1), 0, innerOf(s), t);
  // 6.  g ⨟ (h ; H!) = (g ⨟ h) ; H!
  if (first !== NODE_FAIL && second === NODE_INJECT) return later(like(t, 1), 0, s, innerOf(t));
  if (first === NODE_INJECT && second === NODE_PROJECT) {
    // 7.  (g ; G!) ⨟ (G?p ; i) = g ⨟ i
    if (groundOf(s) === groundOf(t) && extraOf(s) === extraOf(t)) return rule(innerOf(s), innerOf(t));
    // 8.  (g ; G!) ⨟ (H?p ; i) = ⊥GpH
    const got = isSeal(groundOf(s)) ? GROUND_SEALED | (labelOf(s) << GROUND_SEALER_SHIFT) : groundOf(s);
    return failure(innerOf(s), IDENTITY, got, labelOf(t), groundOf(t));
  }
  // 9.  ⊥GpH ⨟ s = ⊥GpH
  if (first === NODE_FAIL) return s;
  if (second === NODE_DROP) return beforeDropRule(s, t);
  if (EXTENDED && second !== NODE_FAIL) return polymorphicRule(s, t);
  // 10. g ⨟ ⊥GpH = ⊥GpH
  return failure(s, innerOf(t), groundOf(t), labelOf(t), detailOf(t));
}

/** A pair that is met again gets the same draft, which closes the cycles of recursive types. */
function draftFor(s: u32, t: u32): u32 {
  if (s === IDENTITY || t === IDENTITY) return s | t;
  const entry = recall(s, t);
  if (entry !== 0) return load<u32>(entry, MEMO_RESULT);
  const draft = rule(s, t);
  remember(s, t, draft);
  push(TRAIL, t);
  push(TRAIL, s);
  return draft;
}

function composeAfresh(first: u32, second: u32): u32 {
  claimStack();
  const root = draftFor(first, second);
  while (sizeOf(WORK) > 0) {
    const draft = pop(WORK);
    const i = pop(WORK);
    const s = pop(WORK);
    const part = draftFor(s, pop(WORK));
    setPart(draftOf(draft), i, part);
  }
  finishDrafts();
  while (sizeOf(TRAIL) > 0) {
    const s = pop(TRAIL);
    const entry = recall(s, pop(TRAIL));
    store<u32>(entry, resolve(load<u32>(entry, MEMO_RESULT)), MEMO_RESULT);
  }
  const result = resolve(root);
  truncate(DRAFTS, 0);
  return result;
}

/** Never collects. */
export function compose(s: u32, t: u32): u32 {
  if (s === IDENTITY || t === IDENTITY) return s | t;
  count(CONTROL_COMPOSITIONS, 1);
  const entry = inline.always(recall(s, t));
  return entry !== 0 ? load<u32>(entry, MEMO_RESULT) : composeAfresh(s, t);
}
