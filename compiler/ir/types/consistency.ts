/** Consistency (Figure 2) and meet (Figure 9), over recursive types. */

import { withoutContracts } from "../../extensions/contracts/types.js";
import { opened, stepPastAll } from "../../extensions/polymorphism/types.js";
import { holdsCoinductively } from "../../support/graph.js";
import { headOf } from "../../support/regular.js";
import { slotsOfCast } from "./extensions.js";
import { BOTTOM, DYN, isQuantified, sameShape, type Type, type TypeHead, types } from "./type.js";

export type TypePair = readonly [Type, Type];

export function keyOfPair([a, b]: TypePair): string {
  return `${a.id},${b.id}`;
}

/** Where only one of two functions has answer types, the other's are written out as Dyn. */
export function pairParts(a: Pick<Type, "parts">, b: Pick<Type, "parts">): TypePair[] {
  const like = (part: Type, other: Type): Type =>
    other.kind === "Answers" && part.kind !== "Answers" ? types.make({ kind: "Answers" }, [part, DYN, DYN]) : part;
  return a.parts.map((part, i) => [like(part, b.parts[i]), like(b.parts[i], part)]);
}

/** The pairs that A ∼ B rests on. Only the rules for All tell its two sides apart. */
export function consistencyPremises([a, b]: TypePair): TypePair[] | false {
  if (a === b || a === DYN || b === DYN) return [];
  const step = stepPastAll(a, b);
  if (step) return [step];
  return sameShape(a, b) && slotsOfCast(a, b).map(({ from, to }) => [from, to]);
}

/** A ∼ B: they differ only where one has Dyn, so there is a cast from A to B. Contracts have no say. */
export function consistent(first: Type, second: Type): boolean {
  return holdsCoinductively<TypePair>(
    [withoutContracts(first), withoutContracts(second)],
    keyOfPair,
    consistencyPremises,
  );
}

/** S <:ₙ T: S is at least as precise as T. Either may be a pointed type. */
export function isNaiveSubtype(first: Type, second: Type): boolean {
  return holdsCoinductively<TypePair>([first, second], keyOfPair, ([s, t]) => {
    if (s === t || s === BOTTOM || t === DYN) return [];
    const step = stepPastAll(s, t);
    return step ? [step] : sameShape(s, t) && pairParts(opened(s), opened(t));
  });
}

/** Types with quantifiers have no meet in general, so this picks one of the two, and where it can the more precise. */
function preferred(s: Type, t: Type): Type {
  if (!consistent(s, t)) return s;
  if (!consistent(t, s)) return t;
  return isNaiveSubtype(t, s) || (t.kind === "All" && s.kind !== "All") ? t : s;
}

/** S & T: the least precise type that is as precise as both. It has ⊥ wherever they are inconsistent. */
export function meet(first: Type, second: Type): Type {
  return types.unfold<TypePair>([first, second], keyOfPair, ([s, t]) => {
    if (s === t || t === DYN) return s;
    if (s === DYN) return t;
    if (isQuantified(s) || isQuantified(t)) return preferred(s, t);
    return sameShape(s, t) ? { head: headOf<TypeHead>(s), seeds: pairParts(s, t) } : BOTTOM;
  });
}
