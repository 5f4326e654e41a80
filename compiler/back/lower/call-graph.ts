/** Who may call whom. A call through a closure goes to the closure's type, and from there to any code of that type. */

import type { Type } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";
import { type Call, type ClosedProgram, type Code, closureTypeOf } from "./closed.js";
import type { Proxies } from "./proxies.js";

/** Known code, the closures of one function type, or all proxies. */
export type Callee = Code | Type | "proxy";

export function calleeOf(call: Call): Callee {
  return call.code ?? call.closure.type;
}

export function isCode(callee: Callee): callee is Code {
  return callee !== "proxy" && "isEntry" in callee;
}

/** @param callsOf the calls of one code that count as edges */
export function callGraph(
  program: ClosedProgram,
  proxies: Proxies,
  callsOf: (code: Code) => readonly Call[],
): ReadonlyMap<Callee, readonly Callee[]> {
  const edges = new Map<Callee, Callee[]>();
  const from = (callee: Callee): Callee[] => cached(edges, callee, () => []);
  for (const code of program.bodies.keys()) {
    edges.set(code, callsOf(code).map(calleeOf));
    if (code.isEntry) from(closureTypeOf(code)).push(code);
  }
  for (const type of proxies.outer) if (type.kind === "Function") from(type).push("proxy");
  for (const type of proxies.inner) if (type.kind === "Function") from("proxy").push(type);
  return edges;
}
