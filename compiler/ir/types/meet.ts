/** The meet of two types (Figure 9), over recursive types. */

import { headOf } from "../../support/regular.js";
import { consistent } from "./consistency.js";
import { extensionMeet, pairParts } from "./extensions.js";
import { keyOfPair, type TypePair } from "./relations.js";
import { isNaiveSubtype } from "./subtyping.js";
import { BOTTOM, DYN, sameShape, type Type, type TypeHead, types } from "./type.js";

/** S & T: the least precise type that is as precise as both. It has ⊥ wherever they are inconsistent. */
export function meet(first: Type, second: Type): Type {
  return types.unfold<TypePair>([first, second], keyOfPair, ([s, t]) => {
    if (s === t || t === DYN) return s;
    if (s === DYN) return t;
    const chosen = extensionMeet(s, t, consistent, isNaiveSubtype);
    if (chosen) return chosen;
    return sameShape(s, t) ? { head: headOf<TypeHead>(s), seeds: pairParts(s, t) } : BOTTOM;
  });
}
