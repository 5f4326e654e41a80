/** The cast rules of λB (Figure 2). */

import { type Cast, partsOfCast, recastThrough } from "../ir/calculi/blame.js";
import { isEager } from "../ir/calculi/structure.js";
import { fieldTypes } from "../ir/types/datatype.js";
import { representation } from "../ir/types/extensions.js";
import { groundOf } from "../ir/types/ground.js";
import { type Constructor, DYN, isCompound } from "../ir/types/type.js";
import { EXTENSION_RULES_B, reduceExtensionCast } from "./extension-casts.js";
import { blame, castFields, IS_VALUE, type Part, type Reduction } from "./reduction.js";
import { injectionOf, type Rules } from "./rules.js";
import { asTerm, type CastValue, ctorOf, underInjection } from "./value.js";

function parts({ cast, subject }: CastValue<Cast>): Part<Cast>[] {
  const ctor = ctorOf(subject);
  const casts = ctor ? castsOnFields(cast, ctor) : partsOfCast(cast);
  return casts.map((part) => ({ cast: part, to: representation(part.to) }));
}

function castsOnFields(cast: Cast, ctor: Constructor): Cast[] {
  const targets = fieldTypes(cast.to, ctor);
  return fieldTypes(cast.from, ctor).map((from, i) => ({ ...cast, from, to: targets[i] }));
}

function reduce(redex: CastValue<Cast>): Reduction<Cast> | undefined {
  const extended = reduceExtensionCast(redex);
  if (extended) return extended === IS_VALUE ? undefined : extended;
  const { subject: V, cast } = redex;
  const { from: A, to: B, label: p } = cast;
  // V : ⋆ ⇒ ⋆  ⟶  V        V : ι ⇒ ι  ⟶  V
  if (A === B && !isCompound(A)) return { rule: A === DYN ? "STAR" : "BASE", result: asTerm(V) };
  // A tuple or a datatype value is cast at once. A function, a box or a vector waits for WRAP.
  if (A !== DYN && B !== DYN) return isEager(A) ? castFields(V, parts(redex), redex.type) : undefined;
  const G = groundOf(A === DYN ? B : A);
  // V : G ⇒ ⋆ is a value.
  if (A === G) return undefined;
  // V : A ⇒ ⋆  ⟶  V : A ⇒ G ⇒ ⋆        V : ⋆ ⇒ A  ⟶  V : ⋆ ⇒ G ⇒ A
  if (B !== G) return { rule: B === DYN ? "GROUND" : "EXPAND", result: recastThrough(asTerm(V), cast, G) };
  const U = underInjection(V);
  // V : G ⇒ ⋆ ⇒ G  ⟶  V
  if (U.type === G) return { rule: "COLLAPSE", result: asTerm(U) };
  // V : G ⇒ ⋆ ⇒q H  ⟶  blame q
  return { rule: "CONFLICT", result: blame(p, G, U, injectionOf(V, RULES_B)) };
}

export const RULES_B: Rules<Cast> = { reduce, parts, hasLabels: true, ...EXTENSION_RULES_B };
