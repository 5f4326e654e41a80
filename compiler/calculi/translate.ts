/** The translations from λB to λC (Figure 6), on to λS (Figure 8) and on to λT (Figure 10). Each keeps types. */
import { cached } from "../support/collections.js";
import type { Layer } from "../support/regular.js";
import { BOTTOM, DYN, groundOf, isCompound, type Type, type TypeHead, types } from "../types/type.js";
import { type Cast, partsOfCast } from "./blame.js";
import {
  type Canonical,
  canonicals,
  failure,
  identity,
  injection,
  isIdentity,
  isStructure,
  projection,
} from "./canonical.js";
import { type Coercion, type CoercionHead, type CommonHead, coercions } from "./coercion.js";
import { compose } from "./compose.js";
import { structureOf } from "./structure.js";
import { mapCasts, type Term } from "./term.js";
import type { Threesome } from "./threesome.js";

function coercionRule(cast: Cast): Coercion | Layer<CoercionHead, Cast> {
  const { from, to, label } = cast;
  if (from === to && !isCompound(from)) return coercions.make({ kind: "id", type: from });
  if (from !== DYN && to !== DYN) return { head: structureOf(from), seeds: partsOfCast(cast) };
  const ground = groundOf(from === DYN ? to : from);
  if (from === ground) return coercions.make({ kind: "inject", ground });
  if (to === ground) return coercions.make({ kind: "project", ground, label });
  const throughGround = [
    { from, to: ground, label },
    { from: ground, to, label },
  ];
  return { head: { kind: "sequence" }, seeds: throughGround };
}

/** |A ⇒p B|BC */
export function castToCoercion(cast: Cast): Coercion {
  return coercions.unfold(cast, ({ from, to, label }) => `${from.id},${to.id},${label.id}`, coercionRule);
}

function canonicalRule(c: Coercion): Canonical | Layer<CommonHead, Coercion> {
  switch (c.kind) {
    case "id":
      return identity(c.type);
    case "project":
      return projection(c.ground, c.label);
    case "inject":
      return injection(c.ground);
    case "fail":
      return failure(c.ground, c.label, c.expected);
    case "sequence": {
      // These two are what composition would give. Only they occur on a cycle, where it has no finished operand.
      const [first, second] = c.parts;
      if (first.kind === "project" && isStructure(second)) {
        return { head: { kind: "project", ground: first.ground, label: first.label }, seeds: [second] };
      }
      if (isStructure(first) && second.kind === "inject") {
        return { head: { kind: "inject", ground: second.ground }, seeds: [first] };
      }
      return compose(coercionToCanonical(first), coercionToCanonical(second));
    }
    default:
      return { head: { kind: c.kind }, seeds: c.parts };
  }
}

/** |c|CS */
export function coercionToCanonical(coercion: Coercion): Canonical {
  return canonicals.unfold(coercion, (c) => c, canonicalRule);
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
    case "Ref":
    case "Vect":
      // A write and a read go through the same type.
      return { head: { kind: s.kind }, seeds: [s.parts[1]] };
    default:
      return { head: { kind: s.kind }, seeds: s.parts };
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
  return mapCasts<Coercion, Canonical>(term, (subject, cast, type) => coerce(subject, coercionToCanonical(cast), type));
}

export function termToT(term: Term<Canonical>): Term<Threesome> {
  return mapCasts<Canonical, Threesome>(term, (subject, cast, type) => {
    return { kind: "cast", type, subject, cast: { from: subject.type, through: mediatingType(cast), to: type } };
  });
}
