/**
 * What λC and λS share: the coercion that works on the parts of a compound value. It has a part in each slot of
 * the type (types/slots.ts):   (s … → t)   (s × … × s)   (Ref w r)   (List s)
 */

import { last } from "../../support/collections.js";
import type { CompoundKind, Datatype, Type } from "../types/type.js";

export interface Structure {
  readonly kind: CompoundKind;
  readonly data?: Datatype;
}

const STRUCTURES: ReadonlySet<string> = new Set<CompoundKind>([
  "Function",
  "Tuple",
  "Ref",
  "Vect",
  "MRef",
  "MVect",
  "Data",
  "All",
  "Exists",
]);

export function isStructure<Head extends { readonly kind: string }>(s: Head): s is Head & Structure {
  return STRUCTURES.has(s.kind);
}

export function structureOf({ kind, data }: Type | Structure): Structure {
  return data ? { kind: "Data", data } : { kind: kind as CompoundKind };
}

/** Tuples and datatype values are cast at once. The other compound values are wrapped, and cast as they are used. */
export function isEager({ kind, parts }: { readonly kind: string; readonly parts: readonly unknown[] }): boolean {
  return kind === "Tuple" || (kind === "Data" && parts.length > 0);
}

export function showStructure({ kind, data }: Structure, parts: readonly string[]): string {
  if (kind === "Function") return `(${[...parts.slice(0, -1), "→", last(parts)].join(" ")})`;
  if (kind === "Tuple") return parts.length === 1 ? `(${parts[0]} ×)` : `(${parts.join(" × ")})`;
  return `(${data?.name ?? kind} ${parts.join(" ")})`;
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
