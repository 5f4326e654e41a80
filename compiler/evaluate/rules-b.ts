/** The cast rules of λB (Figure 2), with those of the polymorphic blame calculus. */

import { type Cast, castTerm, partsOfCast } from "../calculi/blame.js";
import { ANY_IDENTITY, type Canonical, injection } from "../calculi/canonical.js";
import { BULLET } from "../calculi/label.js";
import { isEager } from "../calculi/structure.js";
import { instantiate } from "../calculi/term.js";
import { castToCoercion, coercionToCanonical } from "../calculi/translate.js";
import { cached } from "../support/collections.js";
import { fieldTypes } from "../types/datatype.js";
import { generalises, groundUnderAll, instantiates, open, repeatedFor, replace } from "../types/quantifiers.js";
import { DYN, groundOf, isCompound, isQuantified } from "../types/type.js";
import { blame, castFields, ctorOf, injected, type Part, type Reduction, type Rules, withCast } from "./rules.js";
import type { SealRules } from "./sealing.js";
import { type CastValue, quote } from "./value.js";

function parts({ cast, subject }: CastValue<Cast>): Part<Cast>[] {
  const ctor = ctorOf(subject);
  const fields =
    ctor && fieldTypes(cast.from, ctor).map((from, i) => ({ ...cast, from, to: fieldTypes(cast.to, ctor)[i] }));
  return (fields ?? partsOfCast(cast)).map((part) => ({ cast: part, to: part.to }));
}

function reduce(redex: CastValue<Cast>): Reduction<Cast> | undefined {
  const { subject: V } = redex;
  const { from: A, to: B, label: p, keys } = redex.cast;
  // V : ⋆ ⇒ ⋆  ⟶  V        V : ι ⇒ ι  ⟶  V, and likewise at a variable or a quantified type
  if (A === B && (keys || !isCompound(A) || isQuantified(A)))
    return { rule: A === DYN ? "STAR" : "BASE", result: quote(V) };
  // V : A ⇒-X X is a value, and V : A ⇒-X X ⇒+X A  ⟶  V
  if (keys?.includes(p.positive ? A : B))
    return p.positive ? { rule: "REVEAL", result: quote(injected(V)) } : undefined;
  // V : ∀X.A ⇒ B  ⟶  V ⋆ : A[X := ⋆] ⇒ B
  if (instantiates(A, B))
    return { rule: "INSTANTIATE", result: castTerm(instantiate(quote(V), repeatedFor(A, DYN)), B, p) };
  const G = A === DYN ? groundUnderAll(B) : B === DYN ? groundOf(A) : undefined;
  // A tuple or a datatype value is cast at once. Any other waits until it is used.
  if (!G) return isEager(A) && !generalises(A, B) ? castFields(V, parts(redex), B) : undefined;
  // V : G ⇒ ⋆ is a value.
  if (A === G) return undefined;
  // V : A ⇒ ⋆  ⟶  V : A ⇒ G ⇒ ⋆        V : ⋆ ⇒ A  ⟶  V : ⋆ ⇒ G ⇒ A
  if (B !== G) return { rule: B === DYN ? "GROUND" : "EXPAND", result: castTerm(castTerm(quote(V), G, p), B, p) };
  const U = injected(V);
  // V : G ⇒ ⋆ ⇒ G  ⟶  V
  if (U.type === G) return { rule: "COLLAPSE", result: quote(U) };
  // V : G ⇒ ⋆ ⇒q H  ⟶  blame q
  return { rule: "CONFLICT", result: blame(p, G, U) };
}

const SEALS: SealRules<Cast> = {
  typeFor: (key) => key,
  withKeys: (cast, keys) => ({ ...cast, from: replace(cast.from, keys), to: replace(cast.to, keys) }),
  convert: (term, keys, to, reveals) =>
    withCast(term, { cast: { from: term.type, to, label: reveals ? BULLET : BULLET.complement, keys }, to }),
  generalises: ({ cast }) => generalises(cast.from, cast.to),
  partsAt: ({ cast }, keys) => {
    const [from, to] = [generalises(cast.from, cast.to) ? cast.from : open(cast.from, keys), open(cast.to, keys)];
    return [{ cast: { ...cast, from, to }, to }];
  },
};

const coercions = new WeakMap<Cast, Canonical>();

function canonical(cast: Cast): Canonical {
  if (cast.keys) return ANY_IDENTITY;
  if (cast.to === DYN && cast.from === groundOf(cast.from)) return injection(cast.from);
  return cached(coercions, cast, () => coercionToCanonical(castToCoercion(cast)));
}

export const RULES_B: Rules<Cast> = { reduce, parts, hasLabels: true, seals: SEALS, canonical };
