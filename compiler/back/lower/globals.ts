/**
 * Lets go of each top-level variable once nothing can read it, so that it keeps nothing alive.
 * A variable that a closure's code can reach is kept to the end, since the closure may be called at any time.
 */

import { cached, last, present } from "../../support/collections.js";
import type { CoreVariable } from "../core/term.js";
import { UNIT } from "../core/types.js";
import {
  type Atom,
  bind,
  type ClosedBody,
  type ClosedProgram,
  type Code,
  callsIn,
  letsIn,
  mapStatements,
  type Statement,
} from "./closed.js";
import { isTraced } from "./storage.js";

/** Each variable taken is one more root for the whole step to save. */
const MOST_TAKEN = 32;

function globalsIn(body: ClosedBody): CoreVariable[] {
  const operations = letsIn(body).map(({ operation }) => operation);
  return operations.filter((operation) => "global" in operation).map(({ global }) => global);
}

/** The global that a top-level step defines, if it defines one. That is the last thing that it does. */
function globalSetBy({ statements }: ClosedBody): CoreVariable | undefined {
  const statement = last(statements);
  return statement.kind === "let" && statement.operation.kind === "setGlobal" ? statement.operation.global : undefined;
}

/** Moves globals into locals as a step begins, so that each dies at its last use within the step. */
function take(body: ClosedBody, globals: readonly CoreVariable[]): ClosedBody {
  const statements: Statement[] = [];
  const taken = new Map<CoreVariable, Atom>();
  for (const global of globals) {
    taken.set(global, bind(statements, global.type, { kind: "global", global }, global.name));
    bind(statements, UNIT, { kind: "release", global });
  }
  const rest = mapStatements(body, (statement) => {
    if (statement.kind !== "let" || statement.operation.kind !== "global") return statement;
    const subject = taken.get(statement.operation.global);
    return subject ? { ...statement, operation: { kind: "atom", subject } } : statement;
  });
  return { statements: statements.concat(rest.statements), exit: rest.exit };
}

export function releaseGlobals(program: ClosedProgram): ClosedProgram {
  const bodies = new Map(program.bodies);
  const bodyOf = (code: Code): ClosedBody => present(program.bodies.get(code), "body");
  const seenCode = new Set<Code>();
  const seenGlobals = new Set<CoreVariable>();
  /** The globals that these codes reach, and that no code visited before does, with the codes that use each. */
  const visit = (roots: readonly Code[]): Map<CoreVariable, Set<Code>> => {
    const users = new Map<CoreVariable, Set<Code>>();
    const pending = [...roots];
    for (let code = pending.pop(); code; code = pending.pop()) {
      if (seenCode.has(code)) continue;
      seenCode.add(code);
      for (const call of callsIn(bodyOf(code))) if (call.code) pending.push(call.code);
      for (const global of globalsIn(bodyOf(code))) {
        if (!seenGlobals.has(global)) cached(users, global, () => new Set()).add(code);
      }
    }
    for (const global of users.keys()) seenGlobals.add(global);
    return users;
  };

  visit([...bodies.keys()].filter((code) => code.isEntry));
  for (const step of program.main.toReversed()) {
    const dying = [...visit([step])].filter(([global]) => isTraced(global.type));
    const defined = globalSetBy(bodyOf(step));
    const own = dying.filter(([global, users]) => users.size === 1 && users.has(step) && global !== defined);
    const taken = new Set(own.slice(0, MOST_TAKEN).map(([global]) => global));
    const body = taken.size > 0 ? take(bodyOf(step), [...taken]) : bodyOf(step);
    const statements = [...body.statements];
    for (const [global] of dying) if (!taken.has(global)) bind(statements, UNIT, { kind: "release", global });
    bodies.set(step, { statements, exit: body.exit });
  }
  return { ...program, bodies };
}
