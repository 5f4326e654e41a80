/**
 * Which types can meet a proxy. Composition only joins the ends of coercions that the program has, so a proxy's
 * type is always the target of one of those. Any other type needs no test for proxies, and no pending coercion.
 */
import { isIdentity, type TypedCanonical, typedPartsAtRunTime } from "../calculi/canonical.js";
import { isEager, isStructure, keyOfTyped } from "../calculi/structure.js";
import type { Type } from "../types/type.js";
import { type ClosedProgram, resultOfCall, statementsIn, tailCallsIn } from "./closed.js";

export interface Proxies {
  /** The function, box and vector types whose values may be proxies. */
  readonly outer: ReadonlySet<Type>;
  /** The types whose values may be wrapped in one. */
  readonly inner: ReadonlySet<Type>;
}

export function findProxies(program: ClosedProgram): Proxies {
  const pending: TypedCanonical[] = [];
  for (const body of program.bodies.values()) {
    for (const statement of statementsIn(body)) {
      if (statement.kind !== "let" || statement.operation.kind !== "coerce") continue;
      const { coercion, subject } = statement.operation;
      pending.push({ coercion, from: subject.type, to: statement.variable.type });
    }
    for (const tail of tailCallsIn(body))
      if (tail.pending) pending.push({ ...tail.pending, from: resultOfCall(tail.call) });
  }
  const [outer, inner, seen] = [new Set<Type>(), new Set<Type>(), new Set<string>()];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (seen.has(keyOfTyped(next)) || isIdentity(next.coercion)) continue;
    seen.add(keyOfTyped(next));
    if (isStructure(next.coercion) && !isEager(next.coercion)) {
      outer.add(next.to);
      inner.add(next.from);
    }
    for (const part of typedPartsAtRunTime(next)) pending.push(part);
  }
  return { outer, inner };
}
