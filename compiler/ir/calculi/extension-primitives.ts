/** The primitives that the extensions compile to. */

import { KEY, PACKAGE_KEY } from "../../extensions/polymorphism/types-keys.js";
import { functionType } from "../types/type.js";

export const EXTENSION_PRIMITIVES = {
  "new-key": { type: functionType([], KEY), effect: "none" },
  "new-package-key": { type: functionType([], PACKAGE_KEY), effect: "none" },
  /** A fresh key, unless the operand is the key of Dyn. */
  "key-like": { type: functionType([KEY], KEY), effect: "none" },
} as const;
