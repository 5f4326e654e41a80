/**
 * Turns each box that is only read and written in the code that makes it into a local that is assigned.
 * Takes and gives the closed form.
 */

import type { Operator } from "../../ir/calculi/operation.js";
import type { CoreVariable } from "../core/term.js";
import { elementOf } from "../core/types.js";
import {
  type Atom,
  atomsOfExit,
  atomsOfStatement,
  bodiesIn,
  type ClosedBody,
  type ClosedProgram,
  letsIn,
  local,
  mapBodies,
  mapStatements,
  type Statement,
  statementsIn,
} from "./closed.js";

function operatorOf(statement: Statement): Operator | undefined {
  return statement.kind === "let" && statement.operation.kind === "operate" ? statement.operation.operator : undefined;
}

/** The atoms that a statement uses other than as the box that it reads or writes. */
function atomsLetOut(statement: Statement): readonly Atom[] {
  const operator = operatorOf(statement);
  const atoms = atomsOfStatement(statement);
  return operator === "unbox" || operator === "box-set!" ? atoms.slice(1) : atoms;
}

/** The boxes that stay in a body, each with a variable for its content. */
function localBoxes(root: ClosedBody): Map<CoreVariable, CoreVariable> {
  const contents = new Map<CoreVariable, CoreVariable>();
  for (const { variable } of letsIn(root).filter((statement) => operatorOf(statement) === "box"))
    contents.set(variable, { name: variable.name, type: elementOf(variable.type) });
  const exits = bodiesIn(root).flatMap(({ exit }) => atomsOfExit(exit));
  for (const atom of exits.concat(statementsIn(root).flatMap(atomsLetOut)))
    if (atom.kind === "local") contents.delete(atom.variable);
  return contents;
}

function unboxIn(root: ClosedBody): ClosedBody {
  const contents = localBoxes(root);
  if (contents.size === 0) return root;
  return mapStatements(root, (statement) => {
    if (statement.kind !== "let" || statement.operation.kind !== "operate") return statement;
    const [first, value] = statement.operation.args;
    const made = contents.get(statement.variable);
    if (made) return { kind: "let", variable: made, operation: { kind: "atom", subject: first } };
    const content = first?.kind === "local" ? contents.get(first.variable) : undefined;
    if (!content) return statement;
    if (value) return { ...statement, operation: { kind: "assign", target: content, subject: value } };
    return { ...statement, operation: { kind: "atom", subject: local(content) } };
  });
}

export function unboxLocals(program: ClosedProgram): ClosedProgram {
  return mapBodies(program, unboxIn);
}
