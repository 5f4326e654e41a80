/** The keys of a cast in the core. */
import type { CoreTerm, CoreVariable } from "../../back/core/term.js";
import type { Type } from "../../ir/types/type.js";
import { FREE_GROUP } from "./types.js";

/** The variable that holds the key for a seal, if the cast is given that key and does not bind it. */
export function keyBehind({ variable }: Type, keys: readonly CoreTerm[]): CoreVariable | undefined {
  const key = variable?.slot?.group === FREE_GROUP ? keys[variable.slot.position] : undefined;
  return key?.kind === "variable" ? key.variable : undefined;
}
