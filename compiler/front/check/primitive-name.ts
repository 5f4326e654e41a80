import { PRIMITIVES, type PrimitiveName } from "../../ir/calculi/primitives.js";
import { isIn } from "../../support/collections.js";
import type { ExpressionOf } from "../syntax/tree.js";

/** The parser makes such an expression only for a name in the table. This is the one place that relies on it. */
export function primitiveNameOf({ name }: ExpressionOf<"primitive">): PrimitiveName {
  if (!isIn(PRIMITIVES, name)) throw new Error(`${name} is not a primitive`);
  return name;
}
