/**
 * Finds the collector's roots. For each statement that may collect, they are the pointers and Dyns that are used
 * after it. Nothing else is saved, so a dead variable keeps nothing alive, and code that cannot reach an
 * allocation saves nothing at all.
 */

import { holderOf } from "../../ir/calculi/operation.js";
import { isScalarOperator } from "../../ir/calculi/primitives.js";
import { cached, present } from "../../support/collections.js";
import { reachable } from "../../support/graph.js";
import { belongsToExtension } from "../core/extensions.js";
import type { CoreVariable } from "../core/term.js";
import { type CoreType, INT } from "../core/types.js";
import { type Callee, calleeOf, callGraph } from "./call-graph.js";
import {
  type Atom,
  atomsOfExit,
  atomsOfStatement,
  branchesOf,
  type ClosedBody,
  type ClosedExit,
  type ClosedProgram,
  callsIn,
  type Loop,
  type Statement,
  statementsIn,
  tailCallsIn,
  variablesOfStatement,
} from "./closed.js";
import { extensionAllocates, printingMayCall } from "./extensions.js";
import type { Proxies } from "./proxies.js";
import { isSmallInt, isTraced } from "./storage.js";

/** A statement that is not listed cannot collect. */
export type Roots = ReadonlyMap<Statement, readonly CoreVariable[]>;

/** A primitive that gives a pointer has made a string or an Option. */
export function primitiveAllocates(result: CoreType): boolean {
  return isTraced(result);
}

/** Whether a statement may collect, leaving aside what it calls. */
function allocates(statement: Statement, proxies: Proxies): boolean {
  if (statement.kind !== "let") return statement.kind === "closures";
  const { operation } = statement;
  if (operation.kind === "inject") return operation.subject.type === INT && !isSmallInt(operation.subject);
  if (operation.kind === "field") return proxies.outer.has(operation.subject.type);
  if (operation.kind !== "operate") return operation.kind === "coerce" || operation.kind === "poll";
  if (belongsToExtension(operation)) return extensionAllocates(operation);
  const { operator } = operation;
  if (isScalarOperator(operator)) return primitiveAllocates(statement.variable.type);
  switch (operator) {
    case "construct":
      return operation.args.length > 0;
    case "extern":
    case "tuple":
    case "box":
    case "vector":
    case "cell":
      return true;
    case "print":
    case "display":
      return printingMayCall(proxies.extensions);
    case "unbox":
    case "box-set!":
    case "vector-ref":
    case "vector-set!": {
      const operands = operation.args.map(({ type }) => type);
      return proxies.outer.has(holderOf(operator, operands, statement.variable.type));
    }
    case "tag":
    case "is?":
    case "vector-length":
    case "cell-ref":
    case "cell-set!":
    case "export":
    case "error":
    case "no-match":
      return false;
  }
}

function collectingCallees(program: ClosedProgram, proxies: Proxies): Set<Callee> {
  const callers = new Map<Callee, Callee[]>();
  const graph = callGraph(program, proxies, (code) => callsIn(present(program.bodies.get(code), "body")));
  for (const [caller, callees] of graph) for (const callee of callees) cached(callers, callee, () => []).push(caller);
  const sources: Callee[] = ["proxy"];
  for (const [code, body] of program.bodies) {
    // A pending coercion is applied later, but within this call.
    const casts = tailCallsIn(body).some(({ pending }) => pending);
    if (casts || statementsIn(body).some((statement) => allocates(statement, proxies))) sources.push(code);
  }
  return reachable(sources, (callee) => callers.get(callee) ?? []);
}

function localsAmong(atoms: readonly Atom[]): CoreVariable[] {
  return atoms.filter((atom) => atom.kind === "local").map(({ variable }) => variable);
}

export function tracedAmong(atoms: readonly Atom[]): CoreVariable[] {
  return localsAmong(atoms).filter(({ type }) => isTraced(type));
}

type LoopExit = ClosedExit & { readonly kind: "loop" };

/** The variables from outside a loop that it reads, which are live throughout it, and the outer loops that it continues. */
interface Outside {
  readonly variables: readonly CoreVariable[];
  readonly loops: readonly Loop[];
}

const outsides = new WeakMap<LoopExit, Outside>();

export function outsideOf(root: LoopExit): Outside {
  return cached(outsides, root, () => {
    const bound = new Set(root.loop.params);
    const read = new Set<CoreVariable>();
    const loops = new Set<Loop>();
    const bodies = [root.body];
    for (const { statements, exit } of bodies) {
      for (const statement of statements) {
        for (const variable of variablesOfStatement(statement)) bound.add(variable);
        for (const variable of localsAmong(atomsOfStatement(statement))) read.add(variable);
        if (statement.kind === "join") bodies.push(statement.body);
      }
      for (const variable of localsAmong(atomsOfExit(exit))) read.add(variable);
      if (exit.kind === "continue") loops.add(exit.loop);
      else if (exit.kind === "loop") {
        const inner = outsideOf(exit);
        for (const variable of inner.variables) read.add(variable);
        for (const loop of inner.loops) loops.add(loop);
      } else for (const branch of branchesOf(exit)) bodies.push(branch);
    }
    return {
      variables: [...read].filter((variable) => !bound.has(variable)),
      loops: [...loops].filter((loop) => loop !== root.loop),
    };
  });
}

export function findRoots(program: ClosedProgram, proxies: Proxies): Roots {
  const collecting = collectingCallees(program, proxies);
  const mayCollect = (statement: Statement): boolean =>
    allocates(statement, proxies) ||
    (statement.kind === "let" && statement.operation.kind === "call" && collecting.has(calleeOf(statement.operation)));
  const roots = new Map<Statement, CoreVariable[]>();
  /** What is live at the top of each loop, besides its parameters. */
  const aroundLoop = new Map<Loop, ReadonlySet<CoreVariable>>();

  /** What is live where an exit goes, if it leaves its body. */
  const liveBeyond = (exit: ClosedExit, after: ReadonlySet<CoreVariable>): ReadonlySet<CoreVariable> | undefined => {
    if (exit.kind === "continue") return aroundLoop.get(exit.loop);
    return exit.kind === "value" ? after : undefined;
  };

  /** What is live on entry to a body, given what is live where its value goes. */
  const liveInto = ({ statements, exit }: ClosedBody, after: ReadonlySet<CoreVariable>): Set<CoreVariable> => {
    if (exit.kind === "loop") {
      const { variables, loops } = outsideOf(exit);
      const outer = loops.flatMap((loop) => [...(aroundLoop.get(loop) ?? [])]);
      aroundLoop.set(exit.loop, new Set([...after, ...outer, ...variables.filter(({ type }) => isTraced(type))]));
    }
    // The others are added to the largest, which keeps a long chain of branches linear.
    const [live, ...others] = branchesOf(exit)
      .map((branch) => liveInto(branch, after))
      .concat(new Set(liveBeyond(exit, after)))
      .sort((a, b) => b.size - a.size);
    for (const other of others) for (const variable of other) live.add(variable);
    if (exit.kind === "loop") for (const param of exit.loop.params) live.delete(param);
    for (const variable of tracedAmong(atomsOfExit(exit))) live.add(variable);

    let current = live;
    for (const statement of statements.toReversed()) {
      const operands = tracedAmong(atomsOfStatement(statement));
      // Closures are allocated before they are filled, so what they capture must survive that.
      if (statement.kind === "closures") for (const variable of operands) current.add(variable);
      for (const variable of variablesOfStatement(statement)) current.delete(variable);
      if (statement.kind === "join") current = liveInto(statement.body, current);
      else if (mayCollect(statement)) roots.set(statement, [...current]);
      if (statement.kind === "let") for (const variable of operands) current.add(variable);
    }
    return current;
  };
  for (const body of program.bodies.values()) liveInto(body, new Set());
  return roots;
}
