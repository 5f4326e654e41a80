/** Says more about two types that are not consistent: where they clash, and what might convert one to the other. */
import { PRIMITIVES } from "../calculi/primitives.js";
import { keyOfPair, pairParts, type TypePair } from "../types/consistency.js";
import { DYN, functionType, resultOf, sameShape, showType, type Type } from "../types/type.js";

function clashOf(actual: Type, expected: Type): TypePair | undefined {
  const pairs = new Map([[keyOfPair([actual, expected]), [actual, expected] as TypePair]]);
  for (const [a, b] of pairs.values()) {
    if (a === b || a === DYN || b === DYN) continue;
    if (!sameShape(a, b)) return [a, b];
    for (const pair of pairParts(a, b)) pairs.set(keyOfPair(pair), pair);
  }
  return undefined;
}

/** Sentences that each start on a new line, or none. */
export function explainMismatch(actual: Type, expected: Type): string {
  const [a, b] = clashOf(actual, expected) ?? [actual, expected];
  if (a.data && a.data.name === b.data?.name)
    return `\nThese are two different datatypes that are both named ${a.data.name}.`;
  if (a !== actual || b !== expected) return `\nThey clash where this has ${showType(a)} and that has ${showType(b)}.`;
  const wanted = functionType([a], b);
  const [conversion] =
    Object.entries(PRIMITIVES).find(([name, { type }]) => name.includes("->") && type === wanted) ?? [];
  if (conversion) return `\n${conversion} converts one to the other.`;
  return a.kind === "Function" && resultOf(a) === b
    ? "\nThis is a function that gives one. Did you mean to call it?"
    : "";
}
