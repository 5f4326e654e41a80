/** Turns each box that is only read and written in the code that makes it into a local that is assigned. */
import type { Variable } from "../../ir/calculi/term.js";
import { elementOf } from "../../ir/types/type.js";
import {
  type Atom,
  atomsOfExit,
  atomsOfStatement,
  bodiesIn,
  type ClosedBody,
  local,
  mapStatements,
  type Statement,
  statementsIn,
} from "./closed.js";

function operatorOf(statement: Statement): string | undefined {
  return statement.kind === "let" && statement.operation.kind === "operate" ? statement.operation.operator : undefined;
}

export function unboxLocals(root: ClosedBody): ClosedBody {
  const statements = statementsIn(root);
  const contents = new Map<Variable, Variable>();
  for (const statement of statements) {
    if (statement.kind !== "let" || operatorOf(statement) !== "box") continue;
    contents.set(statement.variable, { name: statement.variable.name, type: elementOf(statement.variable.type) });
  }
  const letOut = (atoms: readonly Atom[]): void => {
    for (const atom of atoms) if (atom.kind === "local") contents.delete(atom.variable);
  };
  for (const { exit } of bodiesIn(root)) letOut(atomsOfExit(exit));
  for (const statement of statements) {
    const operator = operatorOf(statement);
    letOut(atomsOfStatement(statement).slice(operator === "unbox" || operator === "box-set!" ? 1 : 0));
  }
  if (contents.size === 0) return root;

  return mapStatements(root, (statement) => {
    if (statement.kind !== "let" || !operatorOf(statement)) return statement;
    const [first, value] = atomsOfStatement(statement);
    const made = contents.get(statement.variable);
    if (made) return { kind: "let", variable: made, operation: { kind: "atom", subject: first } };
    const content = first?.kind === "local" && contents.get(first.variable);
    if (!content) return statement;
    return {
      ...statement,
      operation: value ? { kind: "assign", args: [local(content), value] } : { kind: "atom", subject: local(content) },
    };
  });
}
