/** The threesome rules of λT (Figure 9). The meet comes first, so the subject here never has a cast. */

import { isEager } from "../ir/calculi/structure.js";
import { partsOfThreesome, type Threesome } from "../ir/calculi/threesome.js";
import { fieldTypes } from "../ir/types/datatype.js";
import { groundOf } from "../ir/types/ground.js";
import { meet } from "../ir/types/meet.js";
import { BOTTOM, type Constructor, DYN, isCompound } from "../ir/types/type.js";
import { castFields, type Part, type Reduction, withCast } from "./reduction.js";
import type { Rules } from "./rules.js";
import { asTerm, type CastValue, ctorOf } from "./value.js";

function castsOnFields(cast: Threesome, ctor: Constructor): Threesome[] {
  const mediating = fieldTypes(cast.through, ctor);
  const targets = fieldTypes(cast.to, ctor);
  return fieldTypes(cast.from, ctor).map((from, i) => ({ from, through: mediating[i], to: targets[i] }));
}

function parts({ cast, subject }: CastValue<Threesome>): Part<Threesome>[] {
  const ctor = ctorOf(subject);
  const casts = ctor ? castsOnFields(cast, ctor) : partsOfThreesome(cast);
  return casts.map((part) => ({ cast: part, to: part.to }));
}

function reduce(redex: CastValue<Threesome>): Reduction<Threesome> | undefined {
  const { subject: U } = redex;
  const { from: A, through: T, to: B } = redex.cast;
  // U : A =⊥⇒ B  ⟶  blame
  if (T === BOTTOM) return { rule: "FAIL", result: { kind: "blame" } };
  // U : ι =ι⇒ ι  ⟶  U, and likewise where nothing would happen to a tuple or a datatype value
  if (B !== DYN && (!isCompound(B) || (isEager(B) && A === B && T === B))) return { rule: "ID", result: asTerm(U) };
  // A function, a box or a vector waits for WRAP, and U : A =T⇒ ⋆ is a value once a tuple's fields have been cast.
  if (!isEager(A)) return undefined;
  if (B !== DYN) return castFields(U, parts(redex), B);
  const G = groundOf(A);
  if (A === G && T === G) return undefined;
  const { rule, result } = castFields(U, parts({ ...redex, cast: { from: A, through: T, to: G } }), G);
  return { rule, result: withCast(result, { cast: { from: G, through: G, to: DYN }, to: DYN }) };
}

/** M : A =S⇒ B =T⇒ C  ⟶  M : A =S&T⇒ C */
function merged(inner: Threesome, outer: Threesome): Threesome {
  return { from: inner.from, through: meet(inner.through, outer.through), to: outer.to };
}

export const RULES_T: Rules<Threesome> = { reduce, parts, merge: { rule: "MEET", of: merged }, hasLabels: false };
