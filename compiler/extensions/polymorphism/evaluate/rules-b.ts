/** The cast rules of the polymorphic blame calculus, as far as they go beyond λB. */

import { type Cast, recast, recastThrough } from "../../../ir/calculi/blame.js";
import { ANY_IDENTITY, type Canonical, injection } from "../../../ir/calculi/canonical.js";
import { BULLET } from "../../../ir/calculi/label.js";
import { instantiate } from "../../../ir/calculi/term.js";
import { castToCoercion, coercionToCanonical } from "../../../ir/calculi/translate.js";
import { open, repeatedFor, replace } from "../../../ir/types/binders.js";
import { groundOf } from "../../../ir/types/ground.js";
import { DYN } from "../../../ir/types/type.js";
import type { SealRules } from "../../../reference/extension-rules.js";
import { IS_VALUE, type Verdict, withCast } from "../../../reference/reduction.js";
import { asTerm, type CastValue, underInjection } from "../../../reference/value.js";
import { cached } from "../../../support/collections.js";
import { representation } from "../../contracts/types.js";
import { withoutAnswers } from "../../control/types.js";
import { groundBeforeGeneralising, sealerOf } from "../coercions/rules.js";
import { generalises, instantiates, openAtDyn } from "../types.js";

export function reducePolymorphicCast({ subject: V, cast }: CastValue<Cast>): Verdict<Cast> {
  const { from: A, to: B, label: p, keys } = cast;
  // V : A ⇒-X X ⇒+X A  ⟶  V
  if (p.positive && keys?.includes(A)) return { rule: "REVEAL", result: asTerm(underInjection(V)) };
  // V : A ⇒-X X is a value.
  if (!p.positive && keys?.includes(B)) return IS_VALUE;
  // V : ∀X.A ⇒ B  ⟶  V ⋆ : A[X := ⋆] ⇒ B
  if (instantiates(A, B))
    return { rule: "INSTANTIATE", result: recast(instantiate(asTerm(V), repeatedFor(A, DYN)), cast, openAtDyn(A), B) };
  // V : ⋆ ⇒ ∀X.B  ⟶  V : ⋆ ⇒ G ⇒ ∀X.B
  const G = groundBeforeGeneralising(cast);
  if (G) return { rule: "EXPAND", result: recastThrough(asTerm(V), cast, G) };
  // V : A ⇒ ∀X.B is a value, which waits to be instantiated.
  return generalises(A, B) ? IS_VALUE : undefined;
}

export const SEALS_B: SealRules<Cast> = {
  typeFor: (key) => key,
  withKeys: (cast, keys) => ({ ...cast, from: replace(cast.from, keys), to: replace(cast.to, keys) }),
  convert: (term, keys, to, reveals) =>
    withCast(term, { cast: { from: term.type, to, label: reveals ? BULLET : BULLET.complement, keys }, to }),
  generalises: ({ cast }) => generalises(cast.from, cast.to),
  partsAt: ({ cast }, keys) => {
    const from = generalises(cast.from, cast.to) ? cast.from : open(cast.from, keys);
    const to = open(cast.to, keys);
    return [{ cast: { ...cast, from, to }, to: representation(to) }];
  },
};

const sealings = new WeakMap<Cast, Canonical>();

/** A cast as a coercion of λS, which shows where it seals. A conversion seals nothing that a program can see. */
export function sealingOfCast(cast: Cast): Canonical {
  if (cast.keys) return ANY_IDENTITY;
  if (cast.to === DYN && cast.from === groundOf(cast.from)) return injection(cast.from, sealerOf(cast));
  return cached(sealings, cast, () =>
    coercionToCanonical(castToCoercion({ ...cast, from: withoutAnswers(cast.from), to: withoutAnswers(cast.to) })),
  );
}
