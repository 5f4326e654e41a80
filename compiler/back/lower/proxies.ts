/**
 * Which types can meet a proxy. Composition only joins the ends of coercions that the program has, so a proxy's
 * type is always the target of one of those. Any other type needs no test for proxies, and no pending coercion.
 */

import { codesRunByPrinter } from "../../extensions/polymorphism/printing.js";
import { isIdentity } from "../../ir/calculi/canonical.js";
import { isKeyed } from "../../ir/calculi/extension-coercions.js";
import { typedPartsAtRunTime } from "../../ir/calculi/parts.js";
import { isEager, isStructure, keyOfTyped } from "../../ir/calculi/structure.js";
import { functionType, groundOf, paramsOf, type Type } from "../../ir/types/type.js";
import {
  type ClosedProgram,
  type Code,
  chainOf,
  closureTypeOf,
  resultOfCall,
  statementsIn,
  tailCallsIn,
} from "./closed.js";
import type { FieldCasts } from "./host-casts.js";

export interface Proxies {
  /** The function, box and vector types whose values may be proxies. */
  readonly outer: ReadonlySet<Type>;
  /** The types whose values may be wrapped in one. */
  readonly inner: ReadonlySet<Type>;
  /** The ground types that the program casts to and from. */
  readonly grounds: ReadonlySet<Type>;
  /** Whether there are seals, guards, bridges or printed instances, which need the extended runtime. */
  readonly isExtended: boolean;
  /** How many keys each value takes that a coercion instantiates or generalises. */
  readonly keyCounts: ReadonlySet<number>;
  /** The polymorphic values that the printer instantiates. */
  readonly printed: ReadonlySet<Code>;
}

/** @param fieldCasts is given if a host holds values of the program */
export function findProxies(program: ClosedProgram, fieldCasts: FieldCasts | undefined): Proxies {
  const pending = (fieldCasts ?? []).flatMap((casts) => [...(casts?.values() ?? [])].flat());
  const grounds = new Set<Type>();
  /** The types of the functions that the runtime calls as a proxy would. */
  const guards: Type[] = [];
  for (const body of program.bodies.values()) {
    for (const statement of statementsIn(body)) {
      if (statement.kind !== "let") continue;
      const { operation, variable } = statement;
      if (operation.kind === "coerce")
        pending.push({ coercion: operation.coercion, from: operation.subject.type, to: variable.type });
      if (operation.kind === "operate" && (operation.operator === "bridge" || operation.operator === "control-bridge"))
        guards.push(...operation.args.map(({ type }) => type));
      if (operation.kind === "inject") grounds.add(groundOf(operation.subject.type));
      if (operation.kind === "project") grounds.add(groundOf(variable.type));
    }
    for (const tail of tailCallsIn(body)) pending.push(...chainOf(tail.pending, resultOfCall(tail.call)));
  }
  const printed = codesRunByPrinter(program);
  const printedTypes = [...printed].map(closureTypeOf);
  for (const type of printedTypes) guards.push(type);
  const isExtended = guards.length > 0 || pending.some(({ coercion }) => isKeyed(coercion));
  const outer = new Set<Type>();
  const inner = new Set(guards);
  const seen = new Set<string>();
  const keyCounts = new Set(printedTypes.map((type) => paramsOf(type).length));
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (seen.has(keyOfTyped(next)) || isIdentity(next.coercion)) continue;
    seen.add(keyOfTyped(next));
    // The runtime calls what it instantiates as a proxy would, and what it generalises is called as a proxy is.
    const called = next.coercion.kind === "instantiate" ? next.from : next.coercion.kind === "generalise" && next.to;
    if (called) {
      (next.coercion.kind === "instantiate" ? inner : outer).add(called);
      keyCounts.add(paramsOf(called).length);
    } else if ("ground" in next.coercion) grounds.add(groundOf(next.coercion.ground));
    if ("guard" in next.coercion) inner.add(functionType([next.coercion.input], next.coercion.output));
    if (isStructure(next.coercion) && !isEager(next.coercion)) {
      outer.add(next.to);
      inner.add(next.from);
    }
    for (const part of typedPartsAtRunTime(next)) pending.push(part);
  }
  // The host's functions are called as proxies are, and it calls the program's as a proxy would.
  for (const ground of fieldCasts ? grounds : [])
    if (ground.kind === "Function") for (const types of [outer, inner]) types.add(ground);
  return { outer, inner, grounds, isExtended, keyCounts, printed };
}
