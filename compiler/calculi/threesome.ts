/** λT, threesomes without blame (Figure 9): a cast names a type that is as precise as both of its ends. */
import { showType, type Type } from "../types/type.js";

export interface Threesome {
  readonly from: Type;
  /** A pointed type: it may contain ⊥. */
  readonly through: Type;
  readonly to: Type;
}

export function showThreesome({ from, through, to }: Threesome): string {
  return ` : ${showType(from)} ⇒[${showType(through)}] ${showType(to)}`;
}
