/**
 * The four subtyping relations of Figure 4, over recursive types. They say which way a cast can fail, and have no part
 * in type checking. A box or vector is both written and read, so its element is both an argument and a result.
 */

import { holdsCoinductively } from "../../support/graph.js";
import { extensionStep, extensionSubtyping, pairParts, partsInCast, slotsOfCast } from "./extensions.js";
import { groundOf } from "./ground.js";
import { isRelated, type Premises, type Subtyping, type TypePair } from "./relations.js";
import { BOTTOM, DYN, sameShape, type Type } from "./type.js";

type Goal = readonly [Type, Type, Subtyping];

const OPPOSITE = { ordinary: "ordinary", positive: "negative", negative: "positive" } as const;

function premises([a, b, relation]: Goal): Goal[] | false {
  // ι <: ι and ⋆ <: ⋆
  if (a === b) return [];
  const extended = extensionSubtyping(a, b, relation, isNaiveSubtype);
  if (extended === false) return false;
  if (extended) return extended.map(([from, to]) => [from, to, relation]);
  // ⋆ <:⁻ B
  if (a === DYN) return relation === "negative" ? [] : false;
  // A <:⁺ ⋆, and otherwise A <: ⋆ if A <: G
  if (b === DYN) return relation === "positive" ? [] : [[a, groundOf(a), relation]];
  if (!sameShape(a, b)) return false;
  // A → B <:⁺ A′ → B′ if A′ <:⁻ A and B <:⁺ B′, and so for the other relations and compound types
  return slotsOfCast(a, b).map(({ from, to, inward }) => [from, to, inward ? OPPOSITE[relation] : relation]);
}

function holds(goal: Goal): boolean {
  return holdsCoinductively(goal, ([a, b, relation]) => `${a.id},${b.id},${relation}`, premises);
}

/** A <: B: a cast from A to B never blames. */
export function isSubtype(a: Type, b: Type): boolean {
  return holds([a, b, "ordinary"]);
}

/** A <:⁺ B: it never blames positively. */
export function isPositiveSubtype(a: Type, b: Type): boolean {
  return holds([a, b, "positive"]);
}

/** A <:⁻ B: it never blames negatively. */
export function isNegativeSubtype(a: Type, b: Type): boolean {
  return holds([a, b, "negative"]);
}

function naivePremises([s, t]: TypePair): Premises {
  // ι <:ₙ ι, ⊥ <:ₙ T and S <:ₙ ⋆
  if (s === t || s === BOTTOM || t === DYN) return [];
  const step = extensionStep(s, t);
  if (step) return [step];
  if (!sameShape(s, t)) return false;
  // S → T <:ₙ S′ → T′ if S <:ₙ S′ and T <:ₙ T′
  return pairParts(partsInCast(s), partsInCast(t));
}

/** S <:ₙ T: S is at least as precise as T. Either may be a pointed type. */
export function isNaiveSubtype(s: Type, t: Type): boolean {
  return isRelated([s, t], naivePremises);
}
