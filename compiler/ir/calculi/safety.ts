/** Which labels a cast can blame (Figures 4 and 5), and the height of a coercion. */
import { components } from "../../support/graph.js";
import { nodesOf } from "../../support/regular.js";
import { isNegativeSubtype, isPositiveSubtype } from "../types/subtyping.js";
import type { Cast } from "./blame.js";
import type { Coercion } from "./coercion.js";
import type { Label } from "./label.js";
import { isStructure } from "./structure.js";

/** (A ⇒p B) safe q */
export function isSafeCast({ from, to, label: p }: Cast, q: Label): boolean {
  if (q === p) return isPositiveSubtype(from, to);
  return q !== p.complement || isNegativeSubtype(from, to);
}

/** The labels that a coercion of λC or λS mentions. It is safe for every other. */
export function labelsOf(coercion: Coercion): Set<Label> {
  const nodes = nodesOf(coercion);
  return new Set(nodes.flatMap((c) => ("label" in c ? [c.label] : [])));
}

/** ‖c‖, in λC or λS. A cyclic coercion is infinitely high. */
export function height(coercion: Coercion): number {
  const heights = new Map<Coercion, number>();
  for (const c of components([coercion], (node) => node.parts).flat()) {
    const below = c.parts.reduce((most, part) => Math.max(most, heights.get(part) ?? Number.POSITIVE_INFINITY), 1);
    heights.set(c, isStructure(c) ? below + 1 : below);
  }
  return heights.get(coercion) ?? 1;
}
