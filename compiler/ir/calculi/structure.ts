/**
 * What λC and λS share: the coercion that works on the parts of a compound value. It has a part in each slot of
 * the type (types/slots.ts):   (s … → t)   (s × … × s)   (Ref w r)   (List s)
 */

import { ANY_VARIABLE, MOST_WITNESSES } from "../../extensions/polymorphism/types.js";
import { isPackage } from "../../extensions/polymorphism/types-keys.js";
import { cached, last } from "../../support/collections.js";
import type { Forest, Layer, Regular } from "../../support/regular.js";
import { mentionsParameter } from "../types/datatype.js";
import { slotsOf } from "../types/slots.js";
import {
  type CompoundKind,
  type Constructor,
  type Datatype,
  isCompound,
  isQuantified,
  type Type,
} from "../types/type.js";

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

const lifted = new WeakMap<object, (readonly unknown[])[]>();

/**
 * The coercions on the fields of a value: a tuple coercion's own parts, or for a constructor, its declared field
 * types with each parameter replaced by that parameter's coercion.
 * @param shift gives a coercion as it is seen from under some more existentials
 */
export function fieldCoercions<Head extends object>(
  forest: Forest<Head | Structure | { readonly kind: "id"; readonly type: Type }>,
  coercion: Regular<Head>,
  ctor: Constructor | undefined,
  shift?: (coercion: Regular<Head>, depth: number) => Regular<Head>,
): readonly Regular<Head>[] {
  if (!ctor) return coercion.parts;
  const { data } = ctor;
  type Seed = readonly [template: Type, inward: boolean, depth: number];
  const expand = ([type, inward, depth]: Seed): Regular<Head> | Layer<Structure | { kind: "id"; type: Type }, Seed> => {
    if (type.kind === "Answers") return expand([type.parts[0], inward, depth]);
    if (type.index !== undefined) {
      const part = coercion.parts[inward ? data.arity + data.inward.indexOf(type.index) : type.index];
      return shift && depth > 0 ? shift(part, depth) : part;
    }
    const isOpaque = type.kind === "Bound" || (isQuantified(type) && !mentionsParameter(type));
    if (isOpaque || !isCompound(type)) return { head: { kind: "id", type: isOpaque ? ANY_VARIABLE : type }, seeds: [] };
    const below = Math.min(MOST_WITNESSES, depth + Number(isPackage(type)));
    const seeds = slotsOf(type, type.parts.length).map(
      (slot): Seed => [type.parts[slot.index], inward !== slot.inward, below],
    );
    return { head: structureOf(type), seeds };
  };
  const known = cached(lifted, coercion, () => []);
  known[ctor.tag] ??= ctor.fields.map((field) =>
    forest.unfold<Seed>([field, false, 0], ([type, inward, depth]) => `${type.id},${inward},${depth}`, expand),
  );
  return known[ctor.tag] as Regular<Head>[];
}
