/** What the relations between types have in common. Types may be cyclic, so each relation is a greatest fixed point. */

import { holdsCoinductively } from "../../support/graph.js";
import type { Type } from "./type.js";

export type TypePair = readonly [Type, Type];

/** The pairs that a pair's being related rests on, or `false` if no rule applies to it. */
export type Premises = TypePair[] | false;

export type TypeRelation = (a: Type, b: Type) => boolean;

/** <:, <:⁺ or <:⁻ */
export type Subtyping = "ordinary" | "positive" | "negative";

export function keyOfPair([a, b]: TypePair): string {
  return `${a.id},${b.id}`;
}

export function isRelated(pair: TypePair, premises: (pair: TypePair) => Premises): boolean {
  return holdsCoinductively(pair, keyOfPair, premises);
}
