/**
 * A cast between two compound types of one shape has a cast in each of their slots:
 *
 *   Function    each argument, then the result
 *   Tuple       each field
 *   Ref, Vect   a write, then a read, as for any other kind of reference
 *   Data        each type argument, then again each one that values flow into, as in (Test (A -> Bool))
 *   any other   each part
 *
 * What flows in is cast backwards, from the target's part to the source's.
 */
import { flowsIntoExtensionPart } from "./extension-parts.js";
import { isReference, type Type, type TypeHead } from "./type.js";

export interface Slot {
  /** Which part of the type. */
  readonly index: number;
  readonly inward: boolean;
}

const REFERENCE_SLOTS: readonly Slot[] = [
  { index: 0, inward: true },
  { index: 0, inward: false },
];

/** @param count the number of parts, which only a function and a tuple need to be told */
export function slotsOf({ kind, data }: TypeHead, count: number): readonly Slot[] {
  if (isReference({ kind })) return REFERENCE_SLOTS;
  const flowsIn = (index: number): boolean =>
    kind === "Function" ? index < count - 1 : flowsIntoExtensionPart(kind, index);
  const each = Array.from({ length: data?.arity ?? count }, (_, index) => ({ index, inward: flowsIn(index) }));
  return data ? each.concat(data.inward.map((index) => ({ index, inward: true }))) : each;
}

/** The source and target of each slot, for anything that is shaped like a type. */
export function endsOfSlots<End>(
  head: TypeHead,
  from: { readonly parts: readonly End[] },
  to: { readonly parts: readonly End[] },
): { from: End; to: End; inward: boolean }[] {
  return slotsOf(head, from.parts.length).map(({ index, inward }) =>
    inward
      ? { from: to.parts[index], to: from.parts[index], inward }
      : { from: from.parts[index], to: to.parts[index], inward },
  );
}

/** The part of a type in each of its slots. */
export function slotTypes(type: Type): Type[] {
  return slotsOf(type, type.parts.length).map(({ index }) => type.parts[index]);
}

/** Of things in slots, one for each part of the type. */
export function onePerPart<T>({ kind, data }: TypeHead, inSlots: readonly T[]): readonly T[] {
  return isReference({ kind }) ? inSlots.slice(1) : inSlots.slice(0, data?.arity);
}
