/** The cast rules of λB (Figure 2), with those of the polymorphic blame calculus. */

import { callGuard, tested } from "../extensions/contracts/evaluate.js";
import type { Guard } from "../extensions/contracts/guard.js";
import { representation } from "../extensions/contracts/types.js";
import { type ContractStep, contractStep } from "../extensions/contracts/types-casts.js";
import { withoutAnswers } from "../extensions/control/types.js";
import { castRead, castWrite, narrowCell } from "../extensions/monotonic/evaluate.js";
import type { SealRules } from "../extensions/polymorphism/evaluate.js";
import { generalises, groundUnderAll, instantiates, openAtDyn } from "../extensions/polymorphism/types.js";
import { type Cast, partsOfCast, recast, sealerOf } from "../ir/calculi/blame.js";
import { ANY_IDENTITY, type Canonical, injection } from "../ir/calculi/canonical.js";
import { BULLET } from "../ir/calculi/label.js";
import { isEager } from "../ir/calculi/structure.js";
import { instantiate, type Term } from "../ir/calculi/term.js";
import { castToCoercion, coercionToCanonical } from "../ir/calculi/translate.js";
import { open, repeatedFor, replace } from "../ir/types/binders.js";
import { fieldTypes } from "../ir/types/datatype.js";
import { groundOf } from "../ir/types/ground.js";
import { DYN, isCompound, isMonotonic, isQuantified } from "../ir/types/type.js";
import { cached, present } from "../support/collections.js";
import {
  blame,
  castFields,
  ctorOf,
  injectionOf,
  type Part,
  type Reduction,
  type Rules,
  underInjection,
  withCast,
} from "./rules.js";
import { asTerm, type CastValue } from "./value.js";

function parts({ cast, subject }: CastValue<Cast>): Part<Cast>[] {
  const ctor = ctorOf(subject);
  const fields =
    ctor && fieldTypes(cast.from, ctor).map((from, i) => ({ ...cast, from, to: fieldTypes(cast.to, ctor)[i] }));
  return (fields ?? partsOfCast(cast)).map((part) => ({ cast: part, to: representation(part.to) }));
}

/** The rules of manifest contracts (Figure 3.3 of Sekiyama's thesis), which run every check of every cast. */
function reduceContract(V: Term<Cast>, cast: Cast, { from, to, action }: ContractStep): Reduction<Cast> {
  // V : {A | P} ⇒ B  ⟶  V : A ⇒ B
  if (!action) return { rule: "FORGET", result: recast(V, cast, from, to) };
  const guard = present(cast.guards, "guards")(action.type, action.role, cast.label);
  if (action.role === "leave") return { rule: "LEAVE", result: recast(callGuard(guard, V), cast, from, to) };
  if (action.role === "enter") return { rule: "ENTER", result: callGuard(guard, recast(V, cast, from, to)) };
  // V : A ⇒p {B | P}  ⟶  (let ([x (V : A ⇒p B)]) (if (P x) x (blame p)))
  return { rule: "CHECK", result: tested(recast(V, cast, from, to), guard, cast.label, (x) => x) };
}

function reduce(redex: CastValue<Cast>): Reduction<Cast> | undefined {
  const { subject: V, cast } = redex;
  const { from: A, to: B, label: p, keys, guards } = cast;
  const step = guards && contractStep(A, B);
  if (step) return reduceContract(asTerm(V), cast, step);
  // V : ⋆ ⇒ ⋆  ⟶  V        V : ι ⇒ ι  ⟶  V, and likewise at a variable or a quantified type
  if (A === B && (keys || guards || !isCompound(A) || isQuantified(A)))
    return { rule: A === DYN ? "STAR" : "BASE", result: asTerm(V) };
  // V : A ⇒-X X is a value, and V : A ⇒-X X ⇒+X A  ⟶  V
  if (keys?.includes(p.positive ? A : B))
    return p.positive ? { rule: "REVEAL", result: asTerm(underInjection(V)) } : undefined;
  // V : ∀X.A ⇒ B  ⟶  V ⋆ : A[X := ⋆] ⇒ B
  if (instantiates(A, B))
    return { rule: "INSTANTIATE", result: recast(instantiate(asTerm(V), repeatedFor(A, DYN)), cast, openAtDyn(A), B) };
  const G = A === DYN ? groundUnderAll(B) : B === DYN ? groundOf(A) : undefined;
  // A conversion only seals and unseals, which tells a cell nothing, so that waits too.
  if (!G && !keys && isMonotonic(A) && isMonotonic(B)) return narrowCell(redex);
  // A tuple or a datatype value is cast at once. Any other waits until it is used.
  if (!G) return isEager(A) && !generalises(A, B) ? castFields(V, parts(redex), redex.type) : undefined;
  // V : G ⇒ ⋆ is a value.
  if (A === G) return undefined;
  // V : A ⇒ ⋆  ⟶  V : A ⇒ G ⇒ ⋆        V : ⋆ ⇒ A  ⟶  V : ⋆ ⇒ G ⇒ A
  if (B !== G)
    return { rule: B === DYN ? "GROUND" : "EXPAND", result: recast(recast(asTerm(V), cast, A, G), cast, G, B) };
  const U = underInjection(V);
  // V : G ⇒ ⋆ ⇒ G  ⟶  V
  if (U.type === G) return { rule: "COLLAPSE", result: asTerm(U) };
  // V : G ⇒ ⋆ ⇒q H  ⟶  blame q
  return { rule: "CONFLICT", result: blame(p, G, U, injectionOf(V, RULES_B)) };
}

const SEALS: SealRules<Cast> = {
  typeFor: (key) => key,
  withKeys: (cast, keys) => ({ ...cast, from: replace(cast.from, keys), to: replace(cast.to, keys) }),
  convert: (term, keys, to, reveals) =>
    withCast(term, { cast: { from: term.type, to, label: reveals ? BULLET : BULLET.complement, keys }, to }),
  generalises: ({ cast }) => generalises(cast.from, cast.to),
  partsAt: ({ cast }, keys) => {
    const [from, to] = [generalises(cast.from, cast.to) ? cast.from : open(cast.from, keys), open(cast.to, keys)];
    return [{ cast: { ...cast, from, to }, to: representation(to) }];
  },
};

const coercions = new WeakMap<Cast, Canonical>();

function canonical(cast: Cast): Canonical {
  if (cast.keys) return ANY_IDENTITY;
  if (cast.to === DYN && cast.from === groundOf(cast.from)) return injection(cast.from, sealerOf(cast));
  return cached(coercions, cast, () =>
    coercionToCanonical(castToCoercion({ ...cast, from: withoutAnswers(cast.from), to: withoutAnswers(cast.to) })),
  );
}

function withGuards({ guards, ...cast }: Cast, map: (guard: Guard) => Guard): Cast {
  return { ...cast, guards: guards && ((...wanted) => map(guards(...wanted))) };
}

export const RULES_B: Rules<Cast> = {
  reduce,
  parts,
  hasLabels: true,
  withGuards,
  cells: { castRead, castWrite },
  seals: SEALS,
  canonical,
};
