/** The ground types that the extensions add. */

import * as layout from "../../../runtime-as/layout.js";
import { isPackage } from "../../extensions/polymorphism/types-keys.js";
import type { Type } from "../../ir/types/type.js";

/** The number of a type's ground type, if its kind and arity do not give that. A seal has no layout, but a coercion may name one. */
export function extensionGroundCode(type: Type): number | undefined {
  if (type.variable) return layout.GROUND_SEALED;
  return isPackage(type) ? layout.GROUND_PACKAGE : undefined;
}
