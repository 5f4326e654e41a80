/** Where the rules for casts and coercions meet the extensions. Each figure asks here once, for all that it does not have. */

import {
  composeGuards,
  contractCoercion,
  type PartlyTested,
  typedPartsOfGuard,
} from "../../extensions/contracts/coercions.js";
import { hiddenBy, shiftWitnesses, variablesIn } from "../../extensions/polymorphism/coercions/keys.js";
import {
  canBeInstantiated,
  composePolymorphic,
  isConversion,
  polymorphicCoercion,
  typedPartsOfPolymorphic,
} from "../../extensions/polymorphism/coercions/rules.js";
import { MOST_WITNESSES, opened } from "../../extensions/polymorphism/types.js";
import { isPackage } from "../../extensions/polymorphism/types-keys.js";
import type { Layer } from "../../support/regular.js";
import { mentionsParameter } from "../types/datatype.js";
import { representation } from "../types/extensions.js";
import { DYN, isQuantified, type Type, UNIT } from "../types/type.js";
import type { Cast } from "./blame.js";
import { ANY_IDENTITY, type Canonical, type Goal, type TypedCanonical } from "./canonical.js";
import { type Coercion, type CoercionHead, coercions } from "./coercion.js";
import { composeAfterDrop, composeBeforeDrop, dropCoercion, typedPartsOfDrop } from "./drop-coercions.js";
import { type ExtensionHead, OPAQUE_IDENTITY } from "./extension-forms.js";

// Translation

/** What the translation to λC grows a coercion from: a cast, perhaps with some of its work done. */
export type CastSeed = PartlyTested;

/** The top of a coercion of λC, or the whole of it. */
export type Translation = Coercion | Layer<CoercionHead, CastSeed>;

export function keyOfCastSeed({ from, to, label, tested }: CastSeed): string {
  return `${from.id},${to.id},${label.id},${tested}`;
}

/**
 * |A ⇒p B|, or nothing if Figure 6 has the rule.
 * @param translate gives the top of the coercion for any cast
 */
export function translateExtension(
  seed: CastSeed,
  translate: (rest: CastSeed) => Translation,
): Translation | undefined {
  const { from, to } = seed;
  if (from === to) {
    const isWhole = isQuantified(from) || seed.guards !== undefined;
    return isWhole ? coercions.make({ kind: "id", type: representation(from) }) : undefined;
  }
  if (seed.drops && to === UNIT) return dropCoercion(from);
  const { tested: _, ...untested } = seed;
  return contractCoercion(seed, translate) ?? polymorphicCoercion(untested);
}

// Composition

/** s ⨟ t, or nothing if one of the lines of Figure 7 applies. */
export function composeExtension(s: Canonical, t: Canonical): Goal | undefined {
  if (t === ANY_IDENTITY) return [s];
  if (s === ANY_IDENTITY) return [t];
  if (s.kind === "drop") return composeAfterDrop(s, t);
  // Nothing runs after a failure, which is line 9.
  if (s.kind === "fail") return undefined;
  const guarded = composeGuards(s, t);
  if (guarded) return guarded;
  // Only guards go before a projection, so lines 3 and 5 hold for the rest.
  if (s.kind === "project" || (s.kind === "id" && s.type === DYN)) return undefined;
  const polymorphic = composePolymorphic(s, t);
  if (polymorphic) return polymorphic;
  return t.kind === "drop" ? composeBeforeDrop(s, t) : undefined;
}

/** Whether a coercion has to do with seals or guards. It cannot be composed with another until it has its keys. */
export function isKeyed(s: Canonical): boolean {
  return variablesIn(s).size > 0;
}

// Typing

/** Whether λB may cast between these types, or nothing if that is just a matter of consistency. */
export function allowsExtensionCast(cast: Cast, from: Type, to: Type): boolean | undefined {
  return cast.keys && isConversion(cast, cast.keys, from, to);
}

/**
 * Whether the top of a coercion suits its ends, or nothing if Figure 7 says.
 * @param canTag whether a type may stand where the paper has a ground type
 */
export function fitsExtension(
  { coercion: s, from, to }: TypedCanonical,
  canTag: (type: Type) => boolean,
): boolean | undefined {
  switch (s.kind) {
    case "instantiate":
      return canBeInstantiated(from);
    case "generalise":
      return canBeInstantiated(to);
    case "test":
    case "convert":
      return true;
    case "drop":
      return s.input !== UNIT;
    case "id":
      return s === ANY_IDENTITY ? from === to : undefined;
    // Any coercion can come before a seal.
    case "inject":
      return s.ground.variable ? canTag(s.ground) && to === DYN : undefined;
    case "fail":
      return s.ground.variable ? canTag(s.ground) : undefined;
    default:
      return undefined;
  }
}

export function typedPartsOfExtension(s: Canonical & ExtensionHead, from: Type, to: Type): TypedCanonical[] {
  switch (s.kind) {
    case "instantiate":
    case "generalise":
      return typedPartsOfPolymorphic(s, from, to);
    case "test":
    case "convert":
      return typedPartsOfGuard(s, from, to);
    case "drop":
      return typedPartsOfDrop(s, from, to);
  }
}

/** The type of what a ground type tags, which is itself unless it is a seal. Compiled code has Dyn under any seal. */
export function typeUnderTag(ground: Type, isCompiled: boolean): Type {
  return ground.variable && isCompiled ? DYN : hiddenBy(ground);
}

/** The parts of a compound type as a coercion sees them: under a quantifier, with its variables named. */
export function asCoerced(type: Type): Pick<Type, "parts"> {
  return opened(type);
}

// The fields of a datatype

/** A part of a field's declared type as a coercion sees it: with no answer types, and opaque where no argument reaches. */
export function declaredAsCoerced(type: Type): Type {
  if (type.kind === "Answers") return declaredAsCoerced(type.parts[0]);
  const isOutOfReach = type.kind === "Bound" || (isQuantified(type) && !mentionsParameter(type));
  return isOutOfReach ? OPAQUE_IDENTITY.type : type;
}

/** How many binders the parts of a type are under, if it is under `depth`. Only an existential binds in a coercion. */
export function depthInside(type: Type, depth: number): number {
  return isPackage(type) ? Math.min(MOST_WITNESSES, depth + 1) : depth;
}

/** A coercion as it is seen from under that many binders. */
export function underBinders(s: Canonical, depth: number): Canonical {
  return shiftWitnesses(s, depth);
}
