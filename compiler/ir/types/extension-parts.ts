/** What the extensions say about the parts of one type. The rules in extensions.ts rest on these. */

import { computationType, INWARD_ANSWER, isComputation } from "../../extensions/control/types.js";
import { isPackage, PACKAGE_KEY } from "../../extensions/polymorphism/types-keys.js";
import { DYN, type Type, type TypeHead } from "./type.js";

/** What stands for a part in the ground type of the whole, unless that is Dyn. */
export function groundOfExtensionPart(part: Type): Type | undefined {
  if (part === PACKAGE_KEY) return part;
  return isComputation(part) ? computationType(DYN, [DYN, DYN]) : undefined;
}

/** Whether values flow into a part of a type that is not the core's. */
export function flowsIntoExtensionPart(kind: TypeHead["kind"], index: number): boolean {
  return kind === "Answers" && index === INWARD_ANSWER;
}

/** Whether a cast to Dyn goes straight by the type's own ground. It first opens a binder, or enforces a contract. */
export function crossesByItsGround({ count, contract }: Type): boolean {
  return !count && !contract;
}

/** Whether a value of this type passes no `is?`, whatever it is compiled to. */
export function hidesItsKind(type: Type): boolean {
  return isPackage(type);
}
