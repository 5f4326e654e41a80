/** Says more about two types that are not consistent: where they clash, and what might convert one to the other. */

import { consistencyPremises } from "../../ir/types/consistency.js";
import { originOf } from "../../ir/types/datatype.js";
import { pairParts } from "../../ir/types/extensions.js";
import { gloss } from "../../ir/types/glossary.js";
import { keyOfPair, type TypePair } from "../../ir/types/relations.js";
import { resultOf, type Type } from "../../ir/types/type.js";
import { explainExtensionClash, isExtensionType } from "./extension-types.js";
import { conversionBetween } from "./operators.js";

function clashOf(actual: Type, expected: Type): TypePair | undefined {
  const whole: TypePair = [actual, expected];
  const pairs = new Map([[keyOfPair(whole), whole]]);
  for (const [a, b] of pairs.values()) {
    const premises = consistencyPremises([a, b]);
    if (!premises) return [a, b];
    // The clash is told in the order of the two types, whichever way the values there flow.
    const isPartByPart = premises.length > 0 && !isExtensionType(a) && !isExtensionType(b);
    for (const pair of isPartByPart ? pairParts(a, b) : premises) pairs.set(keyOfPair(pair), pair);
  }
  return undefined;
}

/** Sentences that each start on a new line, or none. */
export function explainMismatch(actual: Type, expected: Type): string {
  const [a, b] = clashOf(actual, expected) ?? [actual, expected];
  if (a.data && b.data && a.data.name === b.data.name)
    return `\nThese are two different datatypes named ${a.data.name}: this has the one from ${originOf(a.data)}, and that the one from ${originOf(b.data)}.`;
  const ofExtension = explainExtensionClash(a, b);
  if (ofExtension) return ofExtension;
  if (a !== actual || b !== expected) {
    const [ours, theirs] = gloss(a, b).shown;
    return `\nThey clash where this has ${ours} and that has ${theirs}.`;
  }
  const conversion = conversionBetween(a, b);
  if (conversion) return `\n${conversion} converts one to the other.`;
  return a.kind === "Function" && resultOf(a) === b
    ? "\nThis is a function that gives one. Did you mean to call it?"
    : "";
}
