/**
 * What λC and λS share: the coercion that works on the parts of a compound value.
 *
 *   Function    (s₁ … sₙ → t)    arguments, then the result
 *   Tuple       (s₁ × … × sₙ)
 *   Ref, Vect   (Ref w r)        a write, then a read
 */
import { last } from "../support/collections.js";
import type { CompoundKind, Type } from "../types/type.js";

export interface Structure {
  readonly kind: CompoundKind;
}

export function structureOf(type: Type): Structure {
  return { kind: type.kind as CompoundKind };
}

/** Whether part `i` of `count` coerces what flows into the value, and so runs backwards. */
export function flowsIn(kind: CompoundKind, i: number, count: number): boolean {
  return kind !== "Tuple" && i < count - 1;
}

/** The part of a compound type that each part of its coercion works on. */
export function coercedParts(type: Type): readonly Type[] {
  return type.kind === "Ref" || type.kind === "Vect" ? [type.parts[0], type.parts[0]] : type.parts;
}

export function showStructure(kind: CompoundKind, parts: readonly string[]): string {
  if (kind === "Function") return `(${[...parts.slice(0, -1), "→", last(parts)].join(" ")})`;
  if (kind === "Tuple") return parts.length === 1 ? `(${parts[0]} ×)` : `(${parts.join(" × ")})`;
  return `(${kind} ${parts.join(" ")})`;
}

/** A coercion with its source and target. */
export interface Typed<Coercion> {
  readonly coercion: Coercion;
  readonly from: Type;
  readonly to: Type;
}

export function keyOfTyped({ coercion, from, to }: Typed<{ readonly id: number }>): string {
  return `${coercion.id},${from.id},${to.id}`;
}

/** The source and target of each part of a cast between two compound types of one shape. */
export function endsOfParts(from: Type, to: Type): { from: Type; to: Type; inward: boolean }[] {
  const targets = coercedParts(to);
  return coercedParts(from).map((source, i) =>
    flowsIn(from.kind as CompoundKind, i, targets.length)
      ? { from: targets[i], to: source, inward: true }
      : { from: source, to: targets[i], inward: false },
  );
}
