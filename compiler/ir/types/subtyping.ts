/**
 * The subtyping relations of Figure 4, over recursive types; naive subtyping is in consistency.ts. They say which way a cast can fail, and have no
 * part in type checking. A box or vector is both written and read, so its element is both an argument and a result.
 */

import { type ContractStep, contractStep } from "../../extensions/contracts/types.js";
import { stepPastAll } from "../../extensions/polymorphism/types.js";
import { holdsCoinductively } from "../../support/graph.js";
import { isNaiveSubtype } from "./consistency.js";
import { slotsOfCast } from "./extensions.js";
import { DYN, groundOf, isMonotonic, sameShape, type Type } from "./type.js";

type Relation = "ordinary" | "positive" | "negative";
type Goal = readonly [Type, Type, Relation];

const OPPOSITE = { ordinary: "ordinary", positive: "negative", negative: "positive" } as const;

function mayBlame({ action }: ContractStep, relation: Relation): boolean {
  if (!action) return false;
  return !action.type.contract?.isCovariant || (action.role !== "leave" && relation !== "negative");
}

function premises([a, b, relation]: Goal): Goal[] | false {
  if (a === b) return [];
  const guarded = contractStep(a, b);
  if (guarded) return !mayBlame(guarded, relation) && [[guarded.from, guarded.to, relation]];
  // ∀X.A <: B if A[X:=⋆] <: B, and A <: ∀X.B if A <: B (Figure 4 of the polymorphic blame calculus)
  const step = stepPastAll(a, b);
  if (step) return [[...step, relation]];
  // ⋆ <:⁻ B
  if (a === DYN) return relation === "negative" && [];
  // A <:⁺ ⋆, and otherwise A <: ⋆ if A <: G
  if (b === DYN) return relation === "positive" ? [] : [[a, groundOf(a), relation]];
  if (!sameShape(a, b)) return false;
  // A monotonic cast is blamed only for making a cell's type more precise, and never for what its context does.
  if (isMonotonic(a)) return (relation === "negative" || isNaiveSubtype(a, b)) && [];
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
