/** The parts of a coercion: with their types, and for a datatype as they fall on the fields of each constructor. */

import { cached } from "../../support/collections.js";
import type { Forest, Layer, Regular } from "../../support/regular.js";
import { fieldTypes } from "../types/datatype.js";
import { endsOfSlots, slotsOf } from "../types/slots.js";
import { type Constructor, isCompound, type Type } from "../types/type.js";
import { type Canonical, canonicals, type TypedCanonical } from "./canonical.js";
import {
  asCoerced,
  declaredAsCoerced,
  depthInside,
  typedPartsOfExtension,
  typeUnderTag,
  underBinders,
} from "./extension-coercions.js";
import { isExtensionHead } from "./extension-forms.js";
import { type Structure, structureOf } from "./structure.js";

type IdentityHead = { readonly kind: "id"; readonly type: Type };

/** A part of a field's declared type, whether values flow into it, and how many binders it is under. */
type Template = readonly [type: Type, inward: boolean, depth: number];

function keyOfTemplate([type, inward, depth]: Template): string {
  return `${type.id},${inward},${depth}`;
}

const lifted = new WeakMap<object, (readonly unknown[])[]>();

/**
 * The coercions on the fields of a value: a tuple coercion's own parts, or for a constructor, its declared field
 * types with each parameter replaced by that parameter's coercion.
 * @param shift gives a coercion as it is seen from under some more binders
 */
export function fieldCoercions<Head extends object>(
  forest: Forest<Head | Structure | IdentityHead>,
  coercion: Regular<Head>,
  ctor: Constructor | undefined,
  shift?: (coercion: Regular<Head>, depth: number) => Regular<Head>,
): readonly Regular<Head>[] {
  if (!ctor) return coercion.parts;
  const { data } = ctor;
  const expand = ([declared, inward, depth]: Template): Regular<Head> | Layer<Structure | IdentityHead, Template> => {
    const type = declaredAsCoerced(declared);
    if (type.index !== undefined) {
      const slot = inward ? data.arity + data.inward.indexOf(type.index) : type.index;
      const part = coercion.parts[slot];
      return shift && depth > 0 ? shift(part, depth) : part;
    }
    if (!isCompound(type)) return { head: { kind: "id", type }, seeds: [] };
    const below = depthInside(type, depth);
    const seeds = slotsOf(type, type.parts.length).map(
      (slot): Template => [type.parts[slot.index], inward !== slot.inward, below],
    );
    return { head: structureOf(type), seeds };
  };
  const known = cached(lifted, coercion, () => []);
  known[ctor.tag] ??= ctor.fields.map((field) => forest.unfold<Template>([field, false, 0], keyOfTemplate, expand));
  return known[ctor.tag] as Regular<Head>[];
}

export function coercionsOnFields(s: Canonical, ctor: Constructor | undefined): readonly Canonical[] {
  return fieldCoercions(canonicals, s, ctor, underBinders);
}

/**
 * The parts of a coercion, each with its own source and target.
 * @param isCompiled whether the types are those of compiled code
 */
export function typedParts({ coercion: s, from, to }: TypedCanonical, isCompiled = false): TypedCanonical[] {
  switch (s.kind) {
    case "id":
      return [];
    case "project":
      return [{ coercion: s.parts[0], from: typeUnderTag(s.ground, isCompiled), to }];
    case "inject":
    case "fail":
      return s.parts.map((coercion) => ({ coercion, from, to: typeUnderTag(s.ground, isCompiled) }));
    default:
      if (isExtensionHead(s)) return typedPartsOfExtension(s, from, to);
      return endsOfSlots(s, asCoerced(from), asCoerced(to)).map((ends, i) => ({
        coercion: s.parts[i],
        from: ends.from,
        to: ends.to,
      }));
  }
}

/** The coercions on the fields of a tuple, or of one constructor. */
export function typedFields({ coercion, from, to }: TypedCanonical, ctor: Constructor | undefined): TypedCanonical[] {
  const sources = fieldTypes(from, ctor);
  const targets = fieldTypes(to, ctor);
  return coercionsOnFields(coercion, ctor).map((field, i) => ({
    coercion: field,
    from: sources[i],
    to: targets[i],
  }));
}

/** The coercions that applying this one can lead to. For a datatype those are on the fields, not the type arguments. */
export function typedPartsAtRunTime(typed: TypedCanonical): TypedCanonical[] {
  const { coercion: s } = typed;
  return s.kind === "Data"
    ? (s.data?.constructors ?? []).flatMap((ctor) => typedFields(typed, ctor))
    : typedParts(typed, true);
}
