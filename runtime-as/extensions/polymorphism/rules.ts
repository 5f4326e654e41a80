/** The rules of composition for seals, `inst` and `gen`. The part of ∀ s that matters is its last. */
import { draftLike, failure, failureAfter, NO_RULE, reduceTo, withInner } from "../../coercions/answers";
import { formOf, groundOf, IDENTITY, innerOf, labelOf, lastPartOf, partOf } from "../../coercions/coercion";
import { deferPart, setPart } from "../../coercions/drafts";
import {
  GROUND_SEALED,
  NODE_FAIL,
  NODE_GENERALISE,
  NODE_INJECT,
  NODE_INSTANTIATE,
  NODE_PROJECT,
  NODE_STRUCTURE,
} from "../../layout";
import { GENERALISED_AT_DYN, GENERALISED_BEFORE, GENERALISED_BODY, GENERALISED_PARTS } from "./quantifiers";
import { isSeal, keyOf, sealedBy } from "./seals";

/** Lines 7 and 8 of the figure, where a ground type is a seal. */
function sealRule(s: u32, t: u32): u32 {
  const injected = groundOf(s);
  const expected = isSeal(groundOf(t)) ? <u32>GROUND_SEALED : groundOf(t);
  if (!isSeal(injected)) return failureAfter(innerOf(s), IDENTITY, injected, labelOf(t), expected);
  // (g ; X!) ⨟ (X?p ; i) = g ⨟ i
  if (expected === GROUND_SEALED && keyOf(s) === keyOf(t)) return reduceTo(innerOf(s), innerOf(t));
  // (g ; X!) ⨟ (H?p ; i) = g ; ⊥XpH. What is under a seal is a Dyn, so g is any coercion, and may blame first.
  const draft = failure(sealedBy(labelOf(s)), labelOf(t), expected);
  setPart(draft, 0, innerOf(s));
  return draft;
}

/** s ⨟ (t ; gen X. u) = (s ⨟ t) ; gen X. u */
function beforeGeneralisation(s: u32, t: u32): u32 {
  const draft = draftLike(t, GENERALISED_PARTS);
  deferPart(draft, GENERALISED_BEFORE, s, partOf(t, GENERALISED_BEFORE));
  setPart(draft, GENERALISED_BODY, partOf(t, GENERALISED_BODY));
  deferPart(draft, GENERALISED_AT_DYN, s, partOf(t, GENERALISED_AT_DYN));
  return draft;
}

/** (s ; gen X. u) ⨟ (∀ t) = s ; gen X. (u ⨟ t) */
function afterGeneralisation(s: u32, t: u32): u32 {
  const draft = draftLike(s, GENERALISED_PARTS);
  setPart(draft, GENERALISED_BEFORE, partOf(s, GENERALISED_BEFORE));
  deferPart(draft, GENERALISED_BODY, partOf(s, GENERALISED_BODY), lastPartOf(t));
  deferPart(draft, GENERALISED_AT_DYN, partOf(s, GENERALISED_AT_DYN), lastPartOf(t));
  return draft;
}

/** For two coercions of which neither starts with a guard, unless s is a failure. */
export function polymorphismRule(s: u32, t: u32): u32 {
  const first = formOf(s);
  const second = formOf(t);
  // Lines 5 and 9 of the figure hold whatever t is.
  if (first === NODE_PROJECT || first === NODE_FAIL) return NO_RULE;
  // (inst ; s) ⨟ t = inst ; (s ⨟ t)
  if (first === NODE_INSTANTIATE) return withInner(s, innerOf(s), t);
  if (second === NODE_GENERALISE) return beforeGeneralisation(s, t);
  if (second === NODE_INSTANTIATE) {
    // (∀ s) ⨟ (inst ; t) = inst ; (s ⨟ t)
    if (first === NODE_STRUCTURE) return withInner(t, lastPartOf(s), innerOf(t));
    // (s ; gen X. u) ⨟ (inst ; t) = s ⨟ u[X := ⋆] ⨟ t
    return reduceTo(partOf(s, GENERALISED_AT_DYN), innerOf(t));
  }
  if (first === NODE_GENERALISE && second === NODE_STRUCTURE) return afterGeneralisation(s, t);
  if (first === NODE_INJECT && second === NODE_PROJECT && (isSeal(groundOf(s)) || isSeal(groundOf(t)))) {
    return sealRule(s, t);
  }
  // s ⨟ (g ; ⊥XpH) = (s ⨟ g) ; ⊥XpH
  if (second === NODE_FAIL && isSeal(groundOf(t))) return withInner(t, s, innerOf(t));
  return NO_RULE;
}
