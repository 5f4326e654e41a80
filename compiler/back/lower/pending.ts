/**
 * Decides how each function returns, so that every tail call runs in constant space whatever casts surround it.
 * Takes the closed form; gives one whose remaining tail calls can all be `return_call`s.
 *
 * A cast around a tail call cannot wait for the call to return. On a cycle of tail calls that has one, every
 * function takes its frame's one pending coercion as an extra argument, composes into it at each such call, and
 * applies it to the value that it finally returns (coercion-passing style; Tsuda, Igarashi and Tabuchi, 2020).
 * A tail call that leaves a cycle never comes back to it, so where conventions differ it can be an ordinary call.
 */

import { type Type, UNIT } from "../../ir/types/type.js";
import { present } from "../../support/collections.js";
import { components } from "../../support/graph.js";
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

export type Conventions = (callee: Callee) => Convention;

export function resultValueType(convention: Convention, result: Type): ValueType {
  return convention === "plain" ? valueTypeOf(result) : "i64";
}

export function passPendingCoercions(
  program: ClosedProgram,
  proxies: Proxies,
): { readonly program: ClosedProgram; readonly conventions: Conventions } {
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
    const convention = cycle.some(needsPending) ? "pending" : cycle.every(isCode) ? "plain" : "word";
    for (const callee of cycle) chosen.set(callee, convention);
  }
  const conventions: Conventions = (callee) =>
    chosen.get(isCode(callee) && callee.isEntry ? closureTypeOf(callee) : callee) ?? "word";

  const staysTail = (caller: Code, { call, pending }: TailCall): boolean => {
    const [from, to] = [conventions(caller), conventions(calleeOf(call))];
    if (from === "pending")
      return to === "pending" && (!pending || cycleOf.get(caller) === cycleOf.get(calleeOf(call)));
    return !pending && resultValueType(from, caller.result) === resultValueType(to, caller.result);
  };
  const settle = (caller: Code, body: ClosedBody): ClosedBody => {
    const { exit } = body;
    if (exit.kind !== "tailCall") return { ...body, exit: mapBranches(exit, (branch) => settle(caller, branch)) };
    const statements = [...body.statements];
    if (staysTail(caller, exit)) {
      // With seals or guards, composing may add to the coercion table in every round of a loop that allocates nothing else.
      if (exit.pending && proxies.isExtended) bind(statements, UNIT, { kind: "poll" });
      return { statements, exit };
    }
    const result = bind(statements, resultOfCall(exit.call), exit.call);
    return { statements, exit: { kind: "value", value: applyPending(statements, result, exit.pending) } };
  };
  return { program: mapBodies(program, (body, code) => settle(code, body)), conventions };
}
