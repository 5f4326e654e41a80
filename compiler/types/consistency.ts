/** Consistency (Figure 2) and meet (Figure 9), over recursive types. */

import { holdsCoinductively } from "../support/graph.js";
import { headOf } from "../support/regular.js";
import { BOTTOM, DYN, sameShape, type Type, type TypeHead, types } from "./type.js";

export type TypePair = readonly [Type, Type];

export function keyOfPair([a, b]: TypePair): string {
  return `${a.id},${b.id}`;
}

export function pairParts(a: Type, b: Type): TypePair[] {
  return a.parts.map((part, i) => [part, b.parts[i]]);
}

/** A ∼ B: they differ only where one has Dyn. */
export function consistent(first: Type, second: Type): boolean {
  return holdsCoinductively<TypePair>([first, second], keyOfPair, ([a, b]) => {
    if (a === b || a === DYN || b === DYN) return [];
    return sameShape(a, b) && pairParts(a, b);
  });
}

/** S & T: the least precise type that is as precise as both. It has ⊥ wherever they are inconsistent. */
export function meet(first: Type, second: Type): Type {
  return types.unfold<TypePair>([first, second], keyOfPair, ([s, t]) => {
    if (s === t || t === DYN) return s;
    if (s === DYN) return t;
    return sameShape(s, t) ? { head: headOf<TypeHead>(s), seeds: pairParts(s, t) } : BOTTOM;
  });
}
