/**
 * Lets go of each top-level variable once nothing can read it, so that it keeps nothing alive.
 * A variable that a closure's code can reach is kept to the end, since the closure may be called at any time.
 */
import type { Variable } from "../../ir/calculi/term.js";
import { UNIT } from "../../ir/types/type.js";
import { cached, present } from "../../support/collections.js";
import {
  type Atom,
  bind,
  type ClosedBody,
  type ClosedProgram,
  type Code,
  callsIn,
  mapStatements,
  type Statement,
  statementsIn,
} from "./closed.js";
import { isTraced } from "./storage.js";

/** Each variable taken is one more root for the whole step to save. */
const MOST_TAKEN = 32;

function globalsIn(body: ClosedBody): Variable[] {
  return statementsIn(body).flatMap((s) => (s.kind === "let" && "global" in s.operation ? [s.operation.global] : []));
}

/** Moves globals into locals as a step begins, so that each dies at its last use within the step. */
function take(body: ClosedBody, globals: readonly Variable[]): ClosedBody {
  const statements: Statement[] = [];
  const taken = new Map<Variable, Atom>();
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
  const seenGlobals = new Set<Variable>();
  /** The globals that these codes reach, and that no code visited before does, with the codes that use each. */
  const visit = (roots: readonly Code[]): Map<Variable, Set<Code>> => {
    const users = new Map<Variable, Set<Code>>();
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
    const defined = bodyOf(step).statements.flatMap((s) =>
      s.kind === "let" && s.operation.kind === "setGlobal" ? [s.operation.global] : [],
    );
    const own = dying.filter(([global, users]) => users.size === 1 && users.has(step) && !defined.includes(global));
    const taken = new Set(own.slice(0, MOST_TAKEN).map(([global]) => global));
    const body = taken.size > 0 ? take(bodyOf(step), [...taken]) : bodyOf(step);
    const statements = [...body.statements];
    for (const [global] of dying) if (!taken.has(global)) bind(statements, UNIT, { kind: "release", global });
    bodies.set(step, { statements, exit: body.exit });
  }
  return { ...program, bodies };
}
