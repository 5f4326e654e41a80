/** Where the showing of types meets the extensions. */
import {
  type ShowPlainly,
  showDependent,
  showLike,
  showWithCode,
  termNamesIn,
} from "../../extensions/contracts/types-show.js";
import { showAnswers } from "../../extensions/control/types.js";
import { showQuantified } from "../../extensions/polymorphism/types.js";
import { present } from "../../support/collections.js";
import { boundBy, freeIn } from "./binders.js";
import type { Type } from "./type.js";

/**
 * Makes what shows each node of one type, given the text of its parts. The core's own nodes go to `showPlainly`.
 * @param within all the nodes of the type
 * @param nameAt gives the name of the bound variable of a level
 */
export function nodeShower(
  within: readonly Type[],
  nameAt: (level: number) => string,
  showPlainly: ShowPlainly,
): (type: Type, parts: readonly string[]) => string {
  const termNames = termNamesIn(within);
  // A Dependent's body is always the node that was shown just before it.
  let latestParts: readonly string[] = [];
  return (type, parts) => {
    const bodyParts = latestParts;
    latestParts = parts;
    switch (type.kind) {
      case "Bound":
        return nameAt(type.level ?? 0);
      case "All":
      case "Exists":
        return showQuantified(type, parts[0], nameAt);
      case "Tested":
      case "Converted":
        return present(type.contract, "contract").text;
      case "Dependent":
        return showDependent(type, bodyParts, showPlainly);
      case "Like":
        return showLike(type, parts, termNames, showPlainly);
      case "Refine":
      case "Index":
        return showWithCode(type, parts);
      case "Answers":
        return showAnswers(parts);
      default:
        return showPlainly(type, parts);
    }
  };
}

/** A `Rec` cannot start at answer types, nor at a type whose variable a quantifier on the way has bound again. */
export function canStartCycle(type: Type, between: readonly Type[]): boolean {
  if (type.kind === "Answers") return false;
  const free = freeIn(type);
  return !between.some((binder) => boundBy(binder).some((variable) => free.has(variable)));
}

/** What blame calls a ground type that is not the core's. */
export function showExtensionGround({ kind }: Type): string | undefined {
  if (kind === "Variable") return "Sealed";
  return kind === "Exists" ? "Package" : undefined;
}
