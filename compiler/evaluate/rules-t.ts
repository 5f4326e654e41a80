/** The threesome rules of λT (Figure 9). The meet comes first, so the subject here never has a cast. */
import { partsOfThreesome, type Threesome } from "../calculi/threesome.js";
import { meet } from "../types/consistency.js";
import { BOTTOM, DYN, groundOf, isCompound } from "../types/type.js";
import { castFields, type Part, type Reduction, type Rules, withCast } from "./rules.js";
import { type CastValue, quote } from "./value.js";

function parts({ cast }: Pick<CastValue<Threesome>, "cast">): Part<Threesome>[] {
  return partsOfThreesome(cast).map((part) => ({ cast: part, to: part.to }));
}

function reduce(redex: CastValue<Threesome>): Reduction<Threesome> | undefined {
  const { subject: U } = redex;
  const { from: A, through: T, to: B } = redex.cast;
  // U : A =⊥⇒ B  ⟶  blame
  if (T === BOTTOM) return { rule: "FAIL", result: { kind: "blame" } };
  // U : ι =ι⇒ ι  ⟶  U
  if (B !== DYN && !isCompound(B)) return { rule: "ID", result: quote(U) };
  // A function, a box or a vector waits for WRAP, and U : A =T⇒ ⋆ is a value once a tuple's fields have been cast.
  if (A.kind !== "Tuple") return undefined;
  if (B !== DYN) return { rule: "TUPLE", result: castFields(U, parts(redex), B) };
  const G = groundOf(A);
  if (A === G && T === G) return undefined;
  const tuple = castFields(U, parts({ cast: { from: A, through: T, to: G } }), G);
  return { rule: "TUPLE", result: withCast(tuple, { cast: { from: G, through: G, to: DYN }, to: DYN }) };
}

/** M : A =S⇒ B =T⇒ C  ⟶  M : A =S&T⇒ C */
function merged(inner: Threesome, outer: Threesome): Threesome {
  return { from: inner.from, through: meet(inner.through, outer.through), to: outer.to };
}

export const RULES_T: Rules<Threesome> = { reduce, parts, merge: { rule: "MEET", of: merged }, hasLabels: false };
