/** Types as they are written. */

import { last } from "../../support/collections.js";
import { nodesOf, showRegular, variableName } from "../../support/regular.js";
import { canStartCycle, nodeShower } from "./extension-show.js";
import { isCompound, type Type } from "./type.js";

/** Gives the name of a type that has one of its own. */
export type Naming = (type: Type) => string | undefined;

export function plainName({ variable, data, alias }: Type): string | undefined {
  return (variable ?? data ?? alias)?.name;
}

/** Names for a type's bound variables and cycles, other than those of its free variables. */
function unusedNames(within: readonly Type[]): { bound: (level: number) => string; cycle: (count: number) => string } {
  const taken = new Set(within.map(plainName));
  const levels = within.reduce((most, { level = 0, count = 0 }) => Math.max(most, level + count), 0);
  const names: string[] = [];
  let next = 0;
  const nameAt = (i: number): string => {
    while (names.length <= i) {
      const name = variableName(next++);
      if (!taken.has(name)) names.push(name);
    }
    return names[i];
  };
  return { bound: nameAt, cycle: (count) => nameAt(levels + count) };
}

function showHead(type: Type, parts: readonly string[], nameOf: Naming): string {
  const { kind } = type;
  if (kind === "Function") return `(${[...parts.slice(0, -1), "->", last(parts)].join(" ")})`;
  const name = kind === "Bottom" ? "⊥" : (nameOf(type) ?? kind);
  return parts.length === 0 ? name : `(${name} ${parts.join(" ")})`;
}

export function showType(root: Type): string {
  return showTypeWith(root, plainName);
}

export function showTypeWith(root: Type, nameOf: Naming): string {
  const showPlainly = (type: Type, parts: readonly string[]): string => showHead(type, parts, nameOf);
  if (!isCompound(root) && !root.code) return showPlainly(root, []);
  const within = nodesOf(root);
  const { bound, cycle } = unusedNames(within);
  const showCycle = (name: string, body: string): string => `(Rec ${name} ${body})`;
  return showRegular(root, nodeShower(within, bound, showPlainly), showCycle, cycle, canStartCycle);
}
