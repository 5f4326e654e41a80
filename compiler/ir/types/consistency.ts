/** Consistency (Figure 2), over recursive types. */

import { extensionStep, slotsOfCast, withoutContracts } from "./extensions.js";
import { isRelated, type Premises, type TypePair } from "./relations.js";
import { DYN, sameShape, type Type } from "./type.js";

/** The pairs that A ∼ B rests on. The core's rules are symmetric, but not every extension's is. */
export function consistencyPremises([a, b]: TypePair): Premises {
  // ι ∼ ι, A ∼ ⋆ and ⋆ ∼ B
  if (a === b || a === DYN || b === DYN) return [];
  const step = extensionStep(a, b);
  if (step) return [step];
  if (!sameShape(a, b)) return false;
  // A → B ∼ A′ → B′ if A ∼ A′ and B ∼ B′, and so for the other compound types
  return slotsOfCast(a, b).map(({ from, to }) => [from, to]);
}

/** A ∼ B: they differ only where one has Dyn, so there is a cast from A to B. Contracts have no say. */
export function consistent(a: Type, b: Type): boolean {
  return isRelated([withoutContracts(a), withoutContracts(b)], consistencyPremises);
}
