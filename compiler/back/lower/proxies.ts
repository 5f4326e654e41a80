/**
 * Which types can meet a proxy. Composition only joins the ends of coercions that the program has, so a proxy's
 * type is always the target of one of those. Any other type needs no test for proxies, and no pending coercion.
 */

import { isIdentity, type TypedCanonical } from "../../ir/calculi/canonical.js";
import { typedPartsAtRunTime } from "../../ir/calculi/parts.js";
import { isEager, isStructure, keyOfTyped } from "../../ir/calculi/structure.js";
import { groundOf } from "../../ir/types/ground.js";
import type { Type } from "../../ir/types/type.js";
import { type ClosedProgram, chainOf, letsIn, resultOfCall, tailCallsIn } from "./closed.js";
import { datatypesWithProxies } from "./deferred.js";
import { actsAsProxy, type ExtensionNeeds, findExtensionNeeds } from "./extensions.js";
import type { FieldCasts } from "./host-casts.js";

export interface Proxies {
  /** The types whose values may be proxies. */
  readonly outer: ReadonlySet<Type>;
  /** The types whose values may be wrapped in one. */
  readonly inner: ReadonlySet<Type>;
  /** The ground types that the program casts to and from. */
  readonly grounds: ReadonlySet<Type>;
  /** Whether the runtime may cast a tuple or a datatype value. */
  readonly castsFields: boolean;
  readonly extensions: ExtensionNeeds;
}

/** The coercions that the runtime may apply, with all their parts but those that do nothing. */
function coercionsAtRunTime(program: ClosedProgram, fieldCasts: FieldCasts = []): TypedCanonical[] {
  const pending = fieldCasts.flatMap((casts) => [...(casts?.values() ?? [])].flat());
  for (const body of program.bodies.values()) {
    for (const { operation, variable } of letsIn(body)) {
      if (operation.kind === "coerce")
        pending.push({ coercion: operation.coercion, from: operation.subject.type, to: variable.type });
    }
    for (const tail of tailCallsIn(body)) pending.push(...chainOf(tail.pending, resultOfCall(tail.call)));
  }
  const found = new Map<string, TypedCanonical>();
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (found.has(keyOfTyped(next)) || isIdentity(next.coercion)) continue;
    found.set(keyOfTyped(next), next);
    for (const part of typedPartsAtRunTime(next)) pending.push(part);
  }
  return [...found.values()];
}

function groundsOf(program: ClosedProgram, coercions: readonly TypedCanonical[]): Set<Type> {
  const grounds = new Set<Type>();
  for (const { operation, variable } of [...program.bodies.values()].flatMap(letsIn)) {
    if (operation.kind === "inject") grounds.add(groundOf(operation.subject.type));
    if (operation.kind === "project") grounds.add(groundOf(variable.type));
  }
  for (const { coercion: s } of coercions)
    if (s.kind === "inject" || s.kind === "project" || s.kind === "fail") grounds.add(groundOf(s.ground));
  return grounds;
}

/** @param fieldCasts is given if a host holds values of the program */
export function findProxies(program: ClosedProgram, fieldCasts: FieldCasts | undefined): Proxies {
  const coercions = coercionsAtRunTime(program, fieldCasts);
  const grounds = groundsOf(program, coercions);
  const extensions = findExtensionNeeds(program, coercions);
  const outer = datatypesWithProxies(coercions);
  const inner = new Set(extensions.called);
  for (const typed of coercions) {
    const wraps = isStructure(typed.coercion) && !isEager(typed.coercion);
    if (wraps || actsAsProxy(typed)) outer.add(typed.to);
    if (wraps) inner.add(typed.from);
  }
  if (fieldCasts) {
    // The host's functions are called as proxies are, and it calls the program's as a proxy would.
    for (const ground of [...grounds].filter(({ kind }) => kind === "Function")) {
      outer.add(ground);
      inner.add(ground);
    }
  }
  const castsFields = coercions.some(({ coercion }) => isEager(coercion));
  return { outer, inner, grounds, castsFields, extensions };
}
