/**
 * Decides how each function returns, so that every tail call runs in constant space whatever casts surround it.
 * Takes the closed form; gives one whose remaining tail calls can all be `return_call`s.
 *
 * A cast around a tail call cannot wait for the call to return. On a cycle of tail calls that has one, every
 * function takes its frame's one pending coercion as an extra argument, composes into it at each such call, and
 * applies it to the value that it finally returns (coercion-passing style; Tsuda, Igarashi and Tabuchi, 2020).
 * A tail call that leaves a cycle never comes back to it, so where conventions differ it can be an ordinary call.
 */

import { present } from "../../support/collections.js";
import { components } from "../../support/graph.js";
import { type CoreType, UNIT } from "../core/types.js";
import { type Callee, calleeOf, callGraph, isCode } from "./call-graph.js";
import { applyPending } from "./casts.js";
import {
  bind,
  type ClosedBody,
  type ClosedProgram,
  type Code,
  closureTypeOf,
  mapBodies,
  mapBranches,
  resultOfCall,
  type TailCall,
  tailCallsIn,
} from "./closed.js";
import type { Proxies } from "./proxies.js";
import { type ValueType, valueTypeOf } from "./storage.js";

/**
 * plain     returns its result as it is
 * word      returns the result's bits as 64, as every closure does
 * pending   also takes a coercion, which it applies first. That may change the result's type, hence the word.
 */
export type Convention = "plain" | "word" | "pending";

export interface Conventions {
  of(callee: Callee): Convention;
  /** Whether two callees are on one cycle of tail calls. */
  shareCycle(a: Callee, b: Callee): boolean;
}

export function resultValueType(convention: Convention, result: CoreType): ValueType {
  return convention === "plain" ? valueTypeOf(result) : "i64";
}

export function chooseConventions(program: ClosedProgram, proxies: Proxies): Conventions {
  const tails = new Map(Array.from(program.bodies, ([code, body]) => [code, tailCallsIn(body)]));
  const tailsOf = (code: Code): TailCall[] => present(tails.get(code), "tail calls");
  const graph = callGraph(program, proxies, (code) => tailsOf(code).map(({ call }) => call));

  const cycleOf = new Map<Callee, readonly Callee[]>();
  const chosen = new Map<Callee, Convention>();
  for (const cycle of components(graph.keys(), (callee) => graph.get(callee) ?? [])) {
    for (const callee of cycle) cycleOf.set(callee, cycle);
    const needsPending = (callee: Callee): boolean => {
      if (isCode(callee))
        return tailsOf(callee).some(({ call, pending }) => pending && cycleOf.get(calleeOf(call)) === cycle);
      return callee === "proxy" || proxies.outer.has(callee) || proxies.inner.has(callee);
    };
    const withoutPending = cycle.every(isCode) ? "plain" : "word";
    const convention = cycle.some(needsPending) ? "pending" : withoutPending;
    for (const callee of cycle) chosen.set(callee, convention);
  }
  return {
    of: (callee) => chosen.get(isCode(callee) && callee.isEntry ? closureTypeOf(callee) : callee) ?? "word",
    shareCycle: (a, b) => cycleOf.get(a) === cycleOf.get(b),
  };
}

function staysTail(caller: Code, { call, pending }: TailCall, conventions: Conventions): boolean {
  const callee = calleeOf(call);
  const from = conventions.of(caller);
  const to = conventions.of(callee);
  if (from === "pending") return to === "pending" && (!pending || conventions.shareCycle(caller, callee));
  return !pending && resultValueType(from, caller.result) === resultValueType(to, caller.result);
}

/** Makes an ordinary call of each tail call that the conventions do not allow. */
export function settleTailCalls(program: ClosedProgram, conventions: Conventions, proxies: Proxies): ClosedProgram {
  const settle = (caller: Code, body: ClosedBody): ClosedBody => {
    const { exit } = body;
    if (exit.kind !== "tailCall") return { ...body, exit: mapBranches(exit, (branch) => settle(caller, branch)) };
    const statements = [...body.statements];
    if (staysTail(caller, exit, conventions)) {
      // With seals or guards, composing may add to the coercion table in every round of a loop that allocates nothing else.
      if (exit.pending && proxies.extensions.isExtended) bind(statements, UNIT, { kind: "poll" });
      return { statements, exit };
    }
    const result = bind(statements, resultOfCall(exit.call), exit.call);
    return { statements, exit: { kind: "value", value: applyPending(statements, result, exit.pending) } };
  };
  return mapBodies(program, (body, code) => settle(code, body));
}
