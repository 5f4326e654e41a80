/** λT, threesomes without blame (Figure 9): a cast names a type that is as precise as both of its ends. */

import { showType } from "../types/show.js";
import { endsOfSlots, slotTypes } from "../types/slots.js";
import type { Type } from "../types/type.js";

export interface Threesome {
  readonly from: Type;
  /** A pointed type: it may contain ⊥. */
  readonly through: Type;
  readonly to: Type;
}

export function partsOfThreesome(cast: Threesome): Threesome[] {
  const mediating = slotTypes(cast.through);
  return endsOfSlots(cast.from, cast.from, cast.to).map(({ from, to }, i) => ({ from, through: mediating[i], to }));
}

export function showThreesome({ from, through, to }: Threesome): string {
  return ` : ${showType(from)} ⇒[${showType(through)}] ${showType(to)}`;
}
