/**
 * Keeps the code that saves roots linear in size. Saving n variables at each of n allocations, as a long table of
 * tuples would, is quadratic. In a function where that threatens, the variables that outlive many statements
 * wait in a vector on the heap instead, which is then the only root that they need.
 *
 * Lifetimes are taken from the order of the text. A slot is emptied after the last use in that order, so on a
 * branch that skips that use, the value stays alive until the vector dies.
 */

import { cached } from "../../support/collections.js";
import type { CoreVariable } from "../core/term.js";
import { DYN, referenceType, UNIT } from "../core/types.js";
import {
  type Atom,
  atomsOfExit,
  atomsOfStatement,
  bind,
  branchesOf,
  type ClosedBody,
  type ClosedProgram,
  type Code,
  integer,
  local,
  mapAtomsOfExit,
  mapAtomsOfStatement,
  mapBodies,
  mapBranches,
  type Operate,
  type Statement,
  UNIT_ATOM,
  variablesOfStatement,
} from "./closed.js";
import { isTraced } from "./storage.js";

/** A function is left alone while it has at most this many pointers and Dyns live at an average statement. */
const MOST_LIVE = 24;
/** Otherwise, variables that live longer than this many statements are spilled. */
const LONGEST_LIFE = 24;

interface Lifetime {
  readonly start: number;
  /** How many loops are around the definition. */
  readonly loops: number;
  end: number;
  /** The last use, unless it is in a loop that may come round to it again. */
  lastUse?: Statement;
}

function lifetimesIn(code: Code, root: ClosedBody): { lifetimes: Map<CoreVariable, Lifetime>; length: number } {
  const lifetimes = new Map<CoreVariable, Lifetime>();
  let now = 0;
  const define = (variables: readonly CoreVariable[], loops: number): void => {
    for (const variable of variables)
      if (isTraced(variable.type)) lifetimes.set(variable, { start: now, loops, end: now });
  };
  const read = (atoms: readonly Atom[], loops: number, user?: Statement): void => {
    for (const atom of atoms) {
      const lifetime = atom.kind === "local" ? lifetimes.get(atom.variable) : undefined;
      if (!lifetime) continue;
      lifetime.end = now;
      lifetime.lastUse = loops === lifetime.loops ? user : undefined;
    }
  };
  const visit = ({ statements, exit }: ClosedBody, loops: number): void => {
    for (const statement of statements) {
      now++;
      read(atomsOfStatement(statement), loops, statement);
      // A variable that is assigned has to stay a local.
      if (statement.kind === "let" && statement.operation.kind === "assign")
        lifetimes.delete(statement.operation.target);
      if (statement.kind === "join") visit(statement.body, loops);
      define(variablesOfStatement(statement), loops);
    }
    read(atomsOfExit(exit), loops);
    for (const branch of branchesOf(exit)) visit(branch, exit.kind === "loop" ? loops + 1 : loops);
  };
  define(code.params.concat(code.captures), 0);
  visit(root, 0);
  return { lifetimes, length: now };
}

function spillIn(root: ClosedBody, code: Code): ClosedBody {
  const { lifetimes, length } = lifetimesIn(code, root);
  let total = 0;
  for (const { start, end } of lifetimes.values()) total += end - start;
  const spilled = [...lifetimes].filter(([, { start, end }]) => end - start > LONGEST_LIFE);
  if (total <= MOST_LIVE * length || spilled.length === 0) return root;

  const slots = new Map(spilled.map(([variable], slot) => [variable, slot]));
  const emptiedAfter = new Map<Statement | undefined, number[]>();
  for (const [slot, [, { lastUse }]] of spilled.entries()) cached(emptiedAfter, lastUse, () => []).push(slot);
  const start: Statement[] = [];
  const { span } = code;
  const args = [integer(slots.size), bind(start, DYN, { kind: "inject", span, subject: UNIT_ATOM })];
  const vector: Operate = { kind: "operate", span, operator: "vector", args, isInRange: true };
  const holder = bind(start, referenceType("Vect", DYN), vector, "spilled");

  const stow = (variables: readonly CoreVariable[], into: Statement[]): void => {
    for (const variable of variables) {
      const slot = slots.get(variable);
      if (slot !== undefined) bind(into, UNIT, { kind: "stow", args: [holder, local(variable)], slot });
    }
  };
  const rewrite = (body: ClosedBody, statements: Statement[]): ClosedBody => {
    const fetching =
      (own: readonly CoreVariable[]) =>
      (atom: Atom): Atom => {
        const slot = atom.kind === "local" && !own.includes(atom.variable) ? slots.get(atom.variable) : undefined;
        return slot === undefined ? atom : bind(statements, atom.type, { kind: "fetch", subject: holder, slot });
      };
    for (const statement of body.statements) {
      const defined = variablesOfStatement(statement);
      const fetched = mapAtomsOfStatement(statement, fetching(defined));
      for (const slot of emptiedAfter.get(statement) ?? [])
        bind(statements, UNIT, { kind: "stow", args: [holder], slot });
      statements.push(fetched.kind === "join" ? { ...fetched, body: rewrite(fetched.body, []) } : fetched);
      stow(defined, statements);
    }
    return { statements, exit: mapBranches(mapAtomsOfExit(body.exit, fetching([])), (branch) => rewrite(branch, [])) };
  };
  stow(code.params.concat(code.captures), start);
  return rewrite(root, start);
}

export function spillLongLived(program: ClosedProgram): ClosedProgram {
  return mapBodies(program, spillIn);
}
