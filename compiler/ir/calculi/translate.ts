/** The translations from λB to λC (Figure 6), on to λS (Figure 8) and on to λT (Figure 10). Each keeps types. */

import { cached } from "../../support/collections.js";
import { headOf, type Layer } from "../../support/regular.js";
import { representation } from "../types/extensions.js";
import { groundOf } from "../types/ground.js";
import { onePerPart } from "../types/slots.js";
import { BOTTOM, DYN, isCompound, type Type, type TypeHead, types } from "../types/type.js";
import { type Cast, partsOfCast, throughGround } from "./blame.js";
import { type Canonical, canonicals, failure, identity, injection, isIdentity, projection } from "./canonical.js";
import { type Coercion, type CommonHead, coercions } from "./coercion.js";
import { compose } from "./compose.js";
import { type CastSeed, isKeyed, keyOfCastSeed, type Translation, translateExtension } from "./extension-coercions.js";
import { isExtensionHead } from "./extension-forms.js";
import { isEager, isStructure, structureOf } from "./structure.js";
import type { Term } from "./term.js";
import type { Threesome } from "./threesome.js";
import { mapCasts } from "./walk.js";

function coercionRule(cast: CastSeed): Translation {
  const extended = translateExtension(cast, coercionRule);
  if (extended) return extended;
  const { from: A, to: B, label: p } = cast;
  // |ι ⇒p ι| = idι        |⋆ ⇒p ⋆| = id⋆
  if (A === B && !isCompound(A)) return coercions.make({ kind: "id", type: representation(A) });
  // |A → B ⇒p A′ → B′| = |A′ ⇒¬p A| → |B ⇒p B′|, and likewise for the other structures
  if (A !== DYN && B !== DYN) return { head: structureOf(A), seeds: partsOfCast(cast) };
  const G = groundOf(A === DYN ? B : A);
  // |G ⇒p ⋆| = G!
  if (A === G) return coercions.make({ kind: "inject", ground: G });
  // |⋆ ⇒p G| = G?p
  if (B === G) return coercions.make({ kind: "project", ground: G, label: p });
  // |A ⇒p ⋆| = |A ⇒p G| ; G!        |⋆ ⇒p A| = G?p ; |G ⇒p A|
  return { head: { kind: "sequence" }, seeds: throughGround(cast, G) };
}

/** |A ⇒p B|BC */
export function castToCoercion(cast: Cast): Coercion {
  return coercions.unfold<CastSeed>(cast, keyOfCastSeed, coercionRule);
}

/** c₁ ; … ; cₙ, where none is itself a sequence. */
type Chain = readonly Coercion[];

function chainOf(c: Coercion): Chain {
  return c.kind === "sequence" ? c.parts.flatMap(chainOf) : [c];
}

function singleRule(c: Coercion): Canonical | Layer<CommonHead, Chain> {
  switch (c.kind) {
    case "id":
      return identity(c.type);
    // |G?p| = G?p ; |idG|
    case "project":
      return projection(c.ground, c.label);
    // |G!| = |idG| ; G!
    case "inject":
      return injection(c.ground, c.sealer);
    case "fail":
      return failure(c.ground, c.label, c.expected);
    case "sequence":
      return coercionToCanonical(c);
    // |c → d| = |c| → |d|, and likewise for every other form
    default:
      return { head: headOf<CommonHead>(c), seeds: c.parts.map(chainOf) };
  }
}

function canonicalRule([first, ...rest]: Chain): Canonical | Layer<CommonHead, Chain> {
  if (rest.length === 0) return singleRule(first);
  // A chain that is canonical already needs no composition. That matters on a cycle, which has no finished operand.
  if (first.kind === "project") return { head: headOf<CommonHead>(first), seeds: [rest] };
  const [end] = rest;
  if (rest.length === 1 && isStructure(first) && (end.kind === "inject" || end.kind === "fail")) {
    return { head: headOf<CommonHead>(end), seeds: end.kind === "inject" || isEager(first) ? [[first]] : [] };
  }
  // |c ; d| = |c| ⨟ |d|
  return [first, ...rest].map(coercionToCanonical).reduce(compose);
}

/** |c|CS */
export function coercionToCanonical(coercion: Coercion): Canonical {
  return canonicals.unfold(chainOf(coercion), (chain) => chain.map((c) => c.id).join(), canonicalRule);
}

function mediatingRule(s: Canonical): Type | Layer<TypeHead, Canonical> {
  switch (s.kind) {
    case "id":
      return s.type;
    case "inject":
    case "project":
      return mediatingRule(s.parts[0]);
    case "fail":
      return BOTTOM;
    default:
      if (isExtensionHead(s)) throw new Error(`λT has no ${s.kind}`);
      // What flows in and what flows out go through the same type.
      return { head: structureOf(s), seeds: onePerPart(s, s.parts) };
  }
}

const mediatingTypes = new WeakMap<Canonical, Type>();

/** ‖s‖ */
export function mediatingType(coercion: Canonical): Type {
  return cached(mediatingTypes, coercion, () => types.unfold(coercion, (s) => s, mediatingRule));
}

export function termToC(term: Term<Cast>): Term<Coercion> {
  return mapCasts<Cast, Coercion>(term, (subject, cast, type) => {
    return { kind: "cast", type, subject, cast: castToCoercion(cast) };
  });
}

/** M⟨s⟩, merged with a coercion that M already has, and left out if it does nothing. */
export function coerce(subject: Term<Canonical>, cast: Canonical, type: Type): Term<Canonical> {
  if (subject.kind === "cast") return coerce(subject.subject, compose(subject.cast, cast), type);
  return isIdentity(cast) ? subject : { kind: "cast", type, subject, cast };
}

export function termToS(term: Term<Coercion>): Term<Canonical> {
  return mapCasts<Coercion, Canonical>(term, (subject, coercion, type) => {
    const cast = coercionToCanonical(coercion);
    const staysApart = subject.kind === "cast" && (isKeyed(subject.cast) || isKeyed(cast));
    return staysApart ? { kind: "cast", type, subject, cast } : coerce(subject, cast, type);
  });
}

export function termToT(term: Term<Canonical>): Term<Threesome> {
  return mapCasts<Canonical, Threesome>(term, (subject, cast, type) => {
    return { kind: "cast", type, subject, cast: { from: subject.type, through: mediatingType(cast), to: type } };
  });
}
