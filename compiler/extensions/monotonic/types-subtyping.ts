/** Subtyping between monotonic references. */
import type { Premises, Subtyping, TypeRelation } from "../../ir/types/relations.js";
import { isMonotonic, sameShape, type Type } from "../../ir/types/type.js";

/** A cast is blamed only for making a cell's type more precise, and never for what its context does. */
export function monotonicSubtyping(
  a: Type,
  b: Type,
  relation: Subtyping,
  isNaiveSubtype: TypeRelation,
): Premises | undefined {
  if (!isMonotonic(a) || !sameShape(a, b)) return undefined;
  return relation === "negative" || isNaiveSubtype(a, b) ? [] : false;
}
