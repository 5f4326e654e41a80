/** The typing of casts in each calculus (Figures 2, 5, 7 and 9). Each says whether a cast takes `from` to `to`. */

import { holdsCoinductively } from "../../support/graph.js";
import type { Layer } from "../../support/regular.js";
import { consistent } from "../types/consistency.js";
import { representation } from "../types/extensions.js";
import { groundOf } from "../types/ground.js";
import { meet } from "../types/meet.js";
import { endsOfSlots, onePerPart, slotsOf } from "../types/slots.js";
import { isNaiveSubtype } from "../types/subtyping.js";
import { DYN, isCompound, sameShape, type Type, type TypeHead, types } from "../types/type.js";
import type { Cast } from "./blame.js";
import type { Canonical, TypedCanonical } from "./canonical.js";
import type { Coercion } from "./coercion.js";
import { allowsExtensionCast, fitsExtension } from "./extension-coercions.js";
import { isExtensionHead } from "./extension-forms.js";
import { typedParts } from "./parts.js";
import { isEager, isStructure, keyOfTyped, type Structure, structureOf, type Typed } from "./structure.js";
import type { CastTyping } from "./term.js";
import type { Threesome } from "./threesome.js";

export const typesCast: CastTyping<Cast> = (cast, from, to) => {
  const isAllowed = allowsExtensionCast(cast, from, to) ?? consistent(cast.from, cast.to);
  return representation(cast.from) === from && representation(cast.to) === to && isAllowed;
};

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
      if (isExtensionHead(c)) throw new Error(`λC has no ${c.kind}`);
      const seeds = slotsOf(c, c.parts.length).map(({ inward }, i): End => [c.parts[i], isSource !== inward]);
      return { head: structureOf(c), seeds: onePerPart(c, seeds) };
    }
  }
}

function endOf(end: End): Type {
  return types.unfold(end, ([c, isSource]) => `${c.id},${isSource}`, endRule);
}

/** The type in the middle of c ; d. */
function typeBetween(c: Coercion, d: Coercion): Type {
  if (c.kind === "project") return c.ground;
  if (d.kind === "inject") return d.ground;
  return meet(endOf([c, false]), endOf([d, true]));
}

/** The parts of a λC coercion, each with its own source and target. */
export function typedPartsOfCoercion({ coercion: c, from, to }: Typed<Coercion>): Typed<Coercion>[] {
  if (isStructure(c))
    return endsOfSlots(c, from, to).map((ends, i) => ({ coercion: c.parts[i], from: ends.from, to: ends.to }));
  if (c.kind !== "sequence") return [];
  const [first, second] = c.parts;
  const middle = typeBetween(first, second);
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
  return sameShape(from, ground) && expected !== DYN && expected !== ground;
}

/** Whether the top of a coercion of λC suits its ends. */
function isCoercionAt({ coercion: c, from, to }: Typed<Coercion>): boolean {
  switch (c.kind) {
    case "id":
      return from === c.type && to === c.type;
    case "inject":
      return isGround(from) && from === c.ground && to === DYN;
    case "project":
      return from === DYN && isGround(to) && to === c.ground;
    case "fail":
      // A tuple is cast to its ground type first, since that may blame.
      return isGround(c.ground) && fitsFailure(c.ground, c.expected, from) && (!isEager(from) || from === c.ground);
    case "sequence":
      return true;
    default:
      return isStructure(c) && fitsStructure(c, from, to);
  }
}

function coercionPremises(goal: Typed<Coercion>): Typed<Coercion>[] | false {
  return isCoercionAt(goal) ? typedPartsOfCoercion(goal) : false;
}

export const typesCoercion: CastTyping<Coercion> = (coercion, from, to) =>
  holdsCoinductively({ coercion, from, to }, keyOfTyped, coercionPremises);

/** This checks the three-part grammar as well: only an s starts at Dyn, and a g neither starts nor ends there. */
function isCanonicalAt(typed: TypedCanonical, canTag: (type: Type) => boolean): boolean {
  const extended = fitsExtension(typed, canTag);
  if (extended !== undefined) return extended;
  const { coercion: s, from, to } = typed;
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
      return isStructure(s) && fitsStructure(s, from, to);
  }
}

function canonicalTyping(isCompiled: boolean): CastTyping<Canonical> {
  const canTag = isCompiled ? (type: Type): boolean => type !== DYN : isGround;
  const premises = (goal: TypedCanonical): TypedCanonical[] | false =>
    isCanonicalAt(goal, canTag) ? typedParts(goal, isCompiled) : false;
  return (coercion, from, to) => holdsCoinductively({ coercion, from, to }, keyOfTyped, premises);
}

export const typesCanonical = canonicalTyping(false);

/** After flow analysis, any type may stand where the paper has a ground type. */
export const typesCompiled = canonicalTyping(true);
