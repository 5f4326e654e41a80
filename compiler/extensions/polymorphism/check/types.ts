/** What the checker needs to know of quantified types and type variables, apart from the rules for their forms. */

import { freeIn, quantify } from "../../../ir/types/binders.js";
import type { TypePair } from "../../../ir/types/relations.js";
import { showType } from "../../../ir/types/show.js";
import { type Annotation, builtFrom, openedWith } from "../../../ir/types/spelling.js";
import { type Spelling, sameShape, type Type } from "../../../ir/types/type.js";
import { reject } from "../../../report/diagnostic.js";
import type { Span } from "../../../report/source.js";
import { withoutDependencies } from "../../contracts/types.js";
import { openAtDyn } from "../types.js";

export function checkNoEscape(type: Type, unpacked: readonly Type[], span: Span): void {
  const escaping = unpacked.find((variable) => freeIn(type).has(variable));
  if (!escaping) return;
  const note = `This has type ${showType(type)}, and the type of an unpack's body cannot mention its variable.`;
  reject(span, `the abstract type ${showType(escaping)} would leave its unpack`, note);
}

/** A quantifier's own variables have no say in inference, so its body is taken at Dyn. */
export function pairsBelowQuantifier(declared: Type, given: Type): TypePair[] | undefined {
  if (declared.kind === "All") return [[openAtDyn(withoutDependencies(declared)), given]];
  if (given.kind === "All") return [[declared, openAtDyn(withoutDependencies(given))]];
  if (declared.kind === "Exists" && sameShape(declared, given)) return [[openAtDyn(declared), openAtDyn(given)]];
  return undefined;
}

function explainClashOf(variable: Type, other: Type): string {
  const name = showType(variable);
  if (name === showType(other))
    return `\nThese are two different types: a type variable named ${name} hides the other.`;
  if (variable.variable?.slot) {
    const taken = other.variable ? "another variable" : showType(other);
    return `\nA value of an All or Exists type cannot take its variable to be ${taken}.`;
  }
  return `\n${name} could stand for any type, so it cannot be taken for ${showType(other)}.`;
}

/** A sentence on a new line, if either type is a variable. */
export function explainVariableClash(actual: Type, expected: Type): string | undefined {
  if (expected.variable) return explainClashOf(expected, actual);
  return actual.variable && explainClashOf(actual, expected);
}

export function spellingOfTypeLambda(variables: readonly Type[], body: Annotation): Spelling {
  return builtFrom([body], ([type]) => quantify("All", variables, type));
}

export function spellingOfInstance(subject: Annotation, args: readonly Type[]): Spelling {
  const unspelt = args.map((type) => ({ type }));
  return openedWith(subject, unspelt);
}
