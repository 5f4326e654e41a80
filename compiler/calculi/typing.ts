/** The typing of casts in each calculus (Figures 2, 5, 7 and 9). Each says whether a cast takes `from` to `to`. */

import { holdsCoinductively } from "../support/graph.js";
import type { Layer } from "../support/regular.js";
import { consistent, meet } from "../types/consistency.js";
import { endsOfSlots, onePerPart, slotsOf } from "../types/slots.js";
import { isNaiveSubtype } from "../types/subtyping.js";
import { DYN, groundOf, isCompound, sameShape, type Type, type TypeHead, types } from "../types/type.js";
import type { Cast } from "./blame.js";
import { type Canonical, type TypedCanonical, typedParts } from "./canonical.js";
import type { Coercion } from "./coercion.js";
import { isEager, isStructure, keyOfTyped, type Structure, structureOf, type Typed } from "./structure.js";
import type { Threesome } from "./threesome.js";

export type CastTyping<C> = (cast: C, from: Type, to: Type) => boolean;

export const typesCast: CastTyping<Cast> = (cast, from, to) =>
  cast.from === from && cast.to === to && consistent(from, to);

export const typesThreesome: CastTyping<Threesome> = (cast, from, to) =>
  cast.from === from && cast.to === to && isNaiveSubtype(cast.through, from) && isNaiveSubtype(cast.through, to);

type End = readonly [coercion: Coercion, isSource: boolean];

/** A failure has many types, and gives the least precise. */
function endRule([c, isSource]: End): Type | Layer<TypeHead, End> {
  switch (c.kind) {
    case "id":
      return c.type;
    case "inject":
    case "fail":
      return isSource ? c.ground : DYN;
    case "project":
      return isSource ? DYN : c.ground;
    case "sequence":
      return endRule([c.parts[isSource ? 0 : 1], isSource]);
    default: {
      const seeds = slotsOf(c, c.parts.length).map(({ inward }, i): End => [c.parts[i], isSource !== inward]);
      return { head: structureOf(c), seeds: onePerPart(c, seeds) };
    }
  }
}

function endOf(end: End): Type {
  return types.unfold(end, ([c, isSource]) => `${c.id},${isSource}`, endRule);
}

/** The parts of a λC coercion, each with its own source and target. */
export function typedPartsOfCoercion({ coercion: c, from, to }: Typed<Coercion>): Typed<Coercion>[] {
  if (isStructure(c))
    return endsOfSlots(c, from, to).map((ends, i) => ({ coercion: c.parts[i], from: ends.from, to: ends.to }));
  if (c.kind !== "sequence") return [];
  const [first, second] = c.parts;
  const known = first.kind === "project" ? first.ground : second.kind === "inject" ? second.ground : undefined;
  const middle = known ?? meet(endOf([first, false]), endOf([second, true]));
  return [
    { coercion: first, from, to: middle },
    { coercion: second, from: middle, to },
  ];
}

function fitsStructure(c: Coercion & Structure, from: Type, to: Type): boolean {
  return (
    from.kind === c.kind &&
    from.data === c.data &&
    sameShape(from, to) &&
    slotsOf(from, from.parts.length).length === c.parts.length
  );
}

function isGround(type: Type): boolean {
  return type !== DYN && groundOf(type) === type;
}

function fitsFailure(ground: Type, expected: Type, from: Type): boolean {
  return sameShape(from, ground) && expected !== DYN && !sameShape(expected, ground);
}

function coercionPremises(goal: Typed<Coercion>): Typed<Coercion>[] | false {
  const { coercion: c, from, to } = goal;
  switch (c.kind) {
    case "id":
      return from === c.type && to === c.type && [];
    case "inject":
      return isGround(from) && from === c.ground && to === DYN && [];
    case "project":
      return from === DYN && isGround(to) && to === c.ground && [];
    case "fail":
      // A tuple is cast to its ground type first, since that may blame.
      return (
        isGround(c.ground) && fitsFailure(c.ground, c.expected, from) && (!isEager(from) || from === c.ground) && []
      );
    case "sequence":
      return typedPartsOfCoercion(goal);
    default:
      return fitsStructure(c, from, to) && typedPartsOfCoercion(goal);
  }
}

export const typesCoercion: CastTyping<Coercion> = (coercion, from, to) =>
  holdsCoinductively({ coercion, from, to }, keyOfTyped, coercionPremises);

/** This checks the three-part grammar as well: only an s starts at Dyn, and a g neither starts nor ends there. */
function isCanonicalAt({ coercion: s, from, to }: TypedCanonical, canTag: (type: Type) => boolean): boolean {
  if ("ground" in s && !canTag(s.ground)) return false;
  switch (s.kind) {
    case "id":
      return from === s.type && to === s.type && !isCompound(from);
    case "inject":
      return sameShape(from, s.ground) && to === DYN && (isStructure(s.parts[0]) || s.parts[0].kind === "id");
    case "project":
      return from === DYN;
    case "fail":
      return fitsFailure(s.ground, s.expected, from) && s.parts.length === (isEager(from) ? 1 : 0);
    default:
      return fitsStructure(s, from, to);
  }
}

function canonicalTyping(canTag: (type: Type) => boolean): CastTyping<Canonical> {
  return (coercion, from, to) =>
    holdsCoinductively({ coercion, from, to }, keyOfTyped, (goal) => isCanonicalAt(goal, canTag) && typedParts(goal));
}

export const typesCanonical = canonicalTyping(isGround);

/** After flow analysis, any type may stand where the paper has a ground type. */
export const typesRefined = canonicalTyping((type) => type !== DYN);
