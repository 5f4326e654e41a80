/** Says more about two types that are not consistent: where they clash, and what might convert one to the other. */

import { consistencyPremises } from "../../ir/types/consistency.js";
import { originOf } from "../../ir/types/datatype.js";
import { pairParts } from "../../ir/types/extensions.js";
import { gloss } from "../../ir/types/glossary.js";
import { keyOfPair, type TypePair } from "../../ir/types/relations.js";
import { showType } from "../../ir/types/show.js";
import { isQuantified, resultOf, type Type } from "../../ir/types/type.js";
import { conversionBetween } from "./operators.js";

function clashOf(actual: Type, expected: Type): TypePair | undefined {
  const pairs = new Map([[keyOfPair([actual, expected]), [actual, expected] as TypePair]]);
  for (const [a, b] of pairs.values()) {
    const premises = consistencyPremises([a, b]);
    if (!premises) return [a, b];
    // The clash is told in the order of the two types, whichever way the values there flow.
    for (const pair of isQuantified(a) || isQuantified(b) || premises.length === 0 ? premises : pairParts(a, b))
      pairs.set(keyOfPair(pair), pair);
  }
  return undefined;
}

/** Sentences that each start on a new line, or none. */
export function explainMismatch(actual: Type, expected: Type): string {
  const [a, b] = clashOf(actual, expected) ?? [actual, expected];
  if (a.data && b.data && a.data.name === b.data.name)
    return `\nThese are two different datatypes named ${a.data.name}: this has the one from ${originOf(a.data)}, and that the one from ${originOf(b.data)}.`;
  const [variable, other] = b.variable ? [b, a] : [a, b];
  if (variable.variable && showType(variable) === showType(other))
    return `\nThese are two different types: a type variable named ${showType(a)} hides the other.`;
  if (variable.variable?.slot)
    return `\nA value of an All or Exists type cannot take its variable to be ${other.variable ? "another variable" : showType(other)}.`;
  if (variable.variable)
    return `\n${showType(variable)} could stand for any type, so it cannot be taken for ${showType(other)}.`;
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
