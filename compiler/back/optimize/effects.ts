/** What a term or a coercion can do besides giving a value. */

import { type Canonical, isIdentity } from "../../ir/calculi/canonical.js";
import { BULLET } from "../../ir/calculi/label.js";
import type { Operator } from "../../ir/calculi/operation.js";
import { isScalarOperator, SCALAR_OPERATORS } from "../../ir/calculi/primitives.js";
import { isEager } from "../../ir/calculi/structure.js";
import { type CoreTerm, isAtom } from "../core/term.js";
import { childrenOf } from "../core/walk.js";

const HARMLESS: ReadonlySet<Operator> = new Set(["tuple", "construct", "tag", "is?", "box", "vector-length"]);

/** Whether a coercion only tags or wraps its value. Applying one cannot blame, and takes constant time. */
export function onlyWraps(s: Canonical): boolean {
  if (s.kind === "inject") return onlyWraps(s.parts[0]);
  return isEager(s) ? isIdentity(s) : s.kind !== "project" && s.kind !== "fail" && s.kind !== "drop";
}

/** Whether a term can be left out when its value is not wanted. A read through a proxy can blame, so no read can. */
export function isDiscardable(term: CoreTerm): boolean {
  switch (term.kind) {
    case "constant":
    case "variable":
    case "lambda":
      return true;
    case "operate": {
      const { operator } = term;
      const isPure = isScalarOperator(operator) ? SCALAR_OPERATORS[operator].effect === "none" : HARMLESS.has(operator);
      return isPure && term.args.every(isDiscardable);
    }
    case "field":
      return !term.label && isDiscardable(term.subject);
    case "cast": {
      const { cast: s } = term;
      return onlyWraps(s.kind === "project" && s.label === BULLET ? s.parts[0] : s) && isDiscardable(term.subject);
    }
    case "if":
      return childrenOf(term).every(isAtom);
    default:
      return false;
  }
}
