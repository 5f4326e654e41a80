/** What is left of each quantifier in compiled code: a function that takes keys, of type Key or PackageKey. */

import { DYN, paramsOf, type Type, types } from "../../ir/types/type.js";

export const KEY = types.make({ kind: "Key" });

export const PACKAGE_KEY = types.make({ kind: "PackageKey" });

export const ANY_PACKAGE = types.make({ kind: "Exists", level: 0, count: 1 }, [DYN]);

/** Whether a type is an existential, as written or as compiled. */
export function isPackage({ kind, parts }: Type): boolean {
  return kind === "Exists" || parts[0] === PACKAGE_KEY;
}

/** Whether a type is a universal one, as compiled. */
export function takesKeys(type: Type): boolean {
  return type.parts[0] === KEY && paramsOf(type).every((param) => param === KEY);
}
