/** Ground types: G and H in Figure 2. */

import { cached } from "../../support/collections.js";
import { headOf } from "../../support/regular.js";
import { groundOfExtensionPart } from "./extension-parts.js";
import { DYN, isCompound, type Type, type TypeHead, types } from "./type.js";

const grounds = new WeakMap<Type, Type>();

/** The one ground type that a type other than Dyn and All is consistent with. */
export function groundOf(type: Type): Type {
  if (!isCompound(type)) return type;
  return cached(grounds, type, () => {
    const parts = type.parts.map((part) => groundOfExtensionPart(part) ?? DYN);
    return types.make(headOf<TypeHead>(type), parts);
  });
}
