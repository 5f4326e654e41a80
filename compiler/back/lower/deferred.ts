/**
 * Which datatype values may be proxies. A cast that cannot fail at once need not run at once, so instead of copying a
 * list or a tree it stays on the value, and each read of a field applies that field's part.
 *
 * That is done only where a copy could be of any size, which takes a coercion with a cycle. Code at any other type, and
 * so all of a program without such casts, reads fields with no test.
 */

import type { TypedCanonical } from "../../ir/calculi/canonical.js";
import { typedPartsAtRunTime } from "../../ir/calculi/parts.js";
import { isEager, isStructure, keyOfTyped } from "../../ir/calculi/structure.js";
import { isReference, isStatic, type Type } from "../../ir/types/type.js";
import { typesWithin } from "../../ir/types/within.js";
import { cached } from "../../support/collections.js";
import { components, reachable } from "../../support/graph.js";

/** A cast to a type of plain data with no Dyn either checks something at once, or does nothing. */
function canBeDeferredTo(type: Type): boolean {
  return !isStatic(type) || [...typesWithin([type])].some((held) => held.kind === "Function" || isReference(held));
}

/** The coercions that can come round to themselves without waiting for a call, a read or a write. */
function onCycles(coercions: readonly TypedCanonical[]): TypedCanonical[] {
  const byKey = new Map(coercions.map((typed) => [keyOfTyped(typed), typed]));
  const appliedAtOnce = (typed: TypedCanonical): TypedCanonical[] => {
    if (isStructure(typed.coercion) && !isEager(typed.coercion)) return [];
    const parts = typedPartsAtRunTime(typed).map((part) => byKey.get(keyOfTyped(part)));
    return parts.filter((part) => part !== undefined);
  };
  const isCycle = (group: readonly TypedCanonical[]): boolean =>
    group.length > 1 || appliedAtOnce(group[0]).includes(group[0]);
  return components(coercions, appliedAtOnce).filter(isCycle).flat();
}

/** @param coercions all that the runtime may apply, with their parts */
export function datatypesWithProxies(coercions: readonly TypedCanonical[]): Set<Type> {
  const isDeferrable = ({ coercion, to }: TypedCanonical): boolean => coercion.kind === "Data" && canBeDeferredTo(to);
  const targets = new Map<Type, Type[]>();
  for (const { from, to } of coercions.filter(isDeferrable)) cached(targets, from, () => []).push(to);
  if (targets.size === 0) return new Set();
  const deep = onCycles(coercions).filter(isDeferrable);
  // Whatever a proxy is cast to may be one too. It even stays as it is, if no field mentions the argument that changes.
  return reachable(
    deep.map(({ to }) => to),
    (type) => targets.get(type) ?? [],
  );
}
