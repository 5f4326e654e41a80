/**
 * The closed form: what is left after typed closure conversion. Every function is top-level code with no free
 * variables, every intermediate value has a name, and each cast is a few small operations.
 *
 * A closure of type (A … → B) is a package ∃η. (η A … → B) × η: its code and an environment that only that code
 * can see. `closures` packs one and a call of an unknown function unpacks it, so the type η never shows.
 */

import type { Canonical } from "../../ir/calculi/canonical.js";
import type { Label } from "../../ir/calculi/label.js";
import type { Operation } from "../../ir/calculi/operation.js";
import type { Scalar } from "../../ir/literal.js";
import type { Type } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { present } from "../../support/collections.js";
import type { CoreCast, CoreField, CoreVariable } from "../core/term.js";
import { type CoreType, INT, resultOf, UNIT } from "../core/types.js";

export interface Code {
  readonly name: string;
  /** Where the function, or the top-level step, was written. */
  readonly span: Span;
  /** The closure that the code is called through. It is the first argument. */
  readonly self?: CoreVariable;
  /** That closure's environment. */
  readonly captures: readonly CoreVariable[];
  readonly params: readonly CoreVariable[];
  readonly result: CoreType;
  /** Whether closures point to this code. If not, it is only called directly. */
  readonly isEntry: boolean;
}

export type Atom =
  | { readonly kind: "constant"; readonly type: CoreType; readonly value: Scalar }
  | { readonly kind: "local"; readonly type: CoreType; readonly variable: CoreVariable }
  /** A closure with an empty environment, which is static data. */
  | { readonly kind: "static"; readonly type: CoreType; readonly code: Code };

/** With `code` the call is direct, and has a closure only if the code needs one. */
export type Call = { readonly kind: "call"; readonly span: Span; readonly args: readonly Atom[] } & (
  | { readonly code: Code; readonly closure?: Atom }
  | { readonly code?: undefined; readonly closure: Atom }
);

export type Operate = { readonly kind: "operate"; readonly span: Span; readonly args: readonly Atom[] } & Operation;

/** What the program asked for. Each has the span of the term that it is part of. */
type Work = { readonly span: Span } & (
  | Call
  | Operate
  | ({ readonly kind: "field"; readonly subject: Atom } & CoreField)
  /** G! */
  | { readonly kind: "inject"; readonly subject: Atom }
  /** G?p */
  | { readonly kind: "project"; readonly subject: Atom; readonly label: Label }
  /** ⊥GpH */
  | { readonly kind: "fail"; readonly subject: Atom; readonly label: Label; readonly expected: Type }
  /** A coercion that the runtime applies. */
  | { readonly kind: "coerce"; readonly subject: Atom; readonly coercion: Canonical; readonly keys?: readonly Atom[] }
);

/** What lowering adds in order to keep values where they are needed. None of it can fail but for lack of memory. */
type Upkeep =
  | { readonly kind: "atom"; readonly subject: Atom }
  /** Collects if the heap is full. */
  | { readonly kind: "poll" }
  /** Gives a new value to a local that stands for a box. */
  | { readonly kind: "assign"; readonly target: CoreVariable; readonly subject: Atom }
  | { readonly kind: "global"; readonly global: CoreVariable }
  | { readonly kind: "setGlobal"; readonly global: CoreVariable; readonly subject: Atom }
  /** Lets go of a global that will not be read again. */
  | { readonly kind: "release"; readonly global: CoreVariable }
  /** Puts a pointer or a Dyn in a slot of a function's spill vector, or with no second argument empties the slot. */
  | { readonly kind: "stow"; readonly args: readonly Atom[]; readonly slot: number }
  | { readonly kind: "fetch"; readonly subject: Atom; readonly slot: number };

/** The result's type is that of the variable that it is bound to. */
export type ClosedOperation = Work | Upkeep;

export interface Let {
  readonly kind: "let";
  readonly variable: CoreVariable;
  readonly operation: ClosedOperation;
}

export interface Closure {
  readonly variable: CoreVariable;
  readonly code: Code;
  readonly captures: readonly Atom[];
}

export type Statement =
  | Let
  /** Names the value of a nested body, which makes no tail calls. */
  | { readonly kind: "join"; readonly variable: CoreVariable; readonly body: ClosedBody }
  /** Closures that may capture each other. */
  | { readonly kind: "closures"; readonly closures: readonly Closure[] };

export interface Loop {
  readonly name: string;
  readonly params: readonly CoreVariable[];
}

/** A cast still to be made. */
export interface Pending extends CoreCast {
  /** Given if the coercion mentions seals or guards. It is then composed only at run time, and so may have another after it. */
  readonly keys?: readonly Atom[];
  readonly outer?: Pending;
}

/** Innermost first, each with its source. */
export function chainOf(pending: Pending | undefined, from: CoreType): (Pending & { readonly from: CoreType })[] {
  return pending ? [{ ...pending, from }, ...chainOf(pending.outer, pending.to)] : [];
}

export interface TailCall {
  readonly kind: "tailCall";
  readonly call: Call;
  readonly pending?: Pending;
}

export type ClosedExit =
  | TailCall
  | { readonly kind: "value"; readonly value: Atom }
  | { readonly kind: "if"; readonly test: Atom; readonly yes: ClosedBody; readonly no: ClosedBody }
  | {
      readonly kind: "switch";
      readonly subject: Atom;
      readonly cases: readonly { readonly keys: readonly bigint[]; readonly body: ClosedBody }[];
      readonly otherwise: ClosedBody;
    }
  | { readonly kind: "loop"; readonly loop: Loop; readonly args: readonly Atom[]; readonly body: ClosedBody }
  /** Starts the next round of an enclosing loop. There is no join between the two. */
  | { readonly kind: "continue"; readonly loop: Loop; readonly args: readonly Atom[] };

export interface ClosedBody {
  readonly statements: readonly Statement[];
  readonly exit: ClosedExit;
}

export interface ClosedProgram {
  readonly bodies: ReadonlyMap<Code, ClosedBody>;
  /** The top-level steps, each as code with no parameters, in the order in which they run. */
  readonly main: readonly Code[];
  readonly globals: readonly CoreVariable[];
}

export function closureTypeOf(entry: Code): CoreType {
  return present(entry.self, "closure").type;
}

export function local(variable: CoreVariable): Atom {
  return { kind: "local", type: variable.type, variable };
}

export function integer(value: number): Atom {
  return { kind: "constant", type: INT, value: BigInt(value) };
}

export const UNIT_ATOM: Atom = { kind: "constant", type: UNIT, value: null };

/** The code of a function that is made at top level, and so captures nothing. */
export function staticCodeOf(atom: Atom): Code {
  return present(atom.kind === "static" ? atom.code : undefined, "static closure");
}

/** Adds `let x = operation` to the statements, and gives x. */
export function bind(statements: Statement[], type: CoreType, operation: ClosedOperation, name = "t"): Atom {
  const variable = { name, type };
  statements.push({ kind: "let", variable, operation });
  return local(variable);
}

export function operandsOf(operation: ClosedOperation): readonly Atom[] {
  if (operation.kind === "call" && operation.closure) return [operation.closure, ...operation.args];
  if ("args" in operation) return operation.args;
  // The target counts as read, so that it keeps one local and stays a root from its definition on.
  if (operation.kind === "assign") return [local(operation.target), operation.subject];
  if (operation.kind === "coerce") return [operation.subject, ...(operation.keys ?? [])];
  return "subject" in operation ? [operation.subject] : [];
}

/** The atoms that a statement reads, leaving aside a join's body. */
export function atomsOfStatement(statement: Statement): readonly Atom[] {
  if (statement.kind === "let") return operandsOf(statement.operation);
  return statement.kind === "closures" ? statement.closures.flatMap(({ captures }) => captures) : [];
}

export function variablesOfStatement(statement: Statement): readonly CoreVariable[] {
  return statement.kind === "closures" ? statement.closures.map(({ variable }) => variable) : [statement.variable];
}

/** The atoms that an exit reads before it goes on to one of its branches. */
export function atomsOfExit(exit: ClosedExit): readonly Atom[] {
  switch (exit.kind) {
    case "value":
      return [exit.value];
    case "tailCall":
      return operandsOf(exit.call).concat(
        chainOf(exit.pending, resultOfCall(exit.call)).flatMap(({ keys }) => keys ?? []),
      );
    case "if":
      return [exit.test];
    case "switch":
      return [exit.subject];
    case "loop":
    case "continue":
      return exit.args;
  }
}

function mapOperands<Op extends ClosedOperation>(operation: Op, map: (atom: Atom) => Atom): Op {
  if (operation.kind === "call" && operation.closure)
    return { ...operation, closure: map(operation.closure), args: operation.args.map(map) };
  if ("args" in operation) return { ...operation, args: operation.args.map(map) };
  return "subject" in operation ? { ...operation, subject: map(operation.subject) } : operation;
}

export function mapAtomsOfStatement(statement: Statement, map: (atom: Atom) => Atom): Statement {
  if (statement.kind === "let") return { ...statement, operation: mapOperands(statement.operation, map) };
  if (statement.kind === "join") return statement;
  return { ...statement, closures: statement.closures.map((c) => ({ ...c, captures: c.captures.map(map) })) };
}

export function mapAtomsOfExit(exit: ClosedExit, map: (atom: Atom) => Atom): ClosedExit {
  switch (exit.kind) {
    case "value":
      return { ...exit, value: map(exit.value) };
    case "tailCall":
      return { ...exit, call: mapOperands(exit.call, map) };
    case "if":
      return { ...exit, test: map(exit.test) };
    case "switch":
      return { ...exit, subject: map(exit.subject) };
    case "loop":
    case "continue":
      return { ...exit, args: exit.args.map(map) };
  }
}

export function branchesOf(exit: ClosedExit): readonly ClosedBody[] {
  if (exit.kind === "if") return [exit.yes, exit.no];
  if (exit.kind === "loop") return [exit.body];
  return exit.kind === "switch" ? [...exit.cases.map(({ body }) => body), exit.otherwise] : [];
}

export function mapBranches(exit: ClosedExit, map: (body: ClosedBody) => ClosedBody): ClosedExit {
  if (exit.kind === "if") return { ...exit, yes: map(exit.yes), no: map(exit.no) };
  if (exit.kind === "loop") return { ...exit, body: map(exit.body) };
  if (exit.kind !== "switch") return exit;
  return { ...exit, cases: exit.cases.map((c) => ({ ...c, body: map(c.body) })), otherwise: map(exit.otherwise) };
}

/** Replaces each statement of a body, and of the bodies in it. Joins are entered, and not passed to `map`. */
export function mapStatements({ statements, exit }: ClosedBody, map: (statement: Statement) => Statement): ClosedBody {
  return {
    statements: statements.map((s) => (s.kind === "join" ? { ...s, body: mapStatements(s.body, map) } : map(s))),
    exit: mapBranches(exit, (branch) => mapStatements(branch, map)),
  };
}

export function mapBodies(program: ClosedProgram, map: (body: ClosedBody, code: Code) => ClosedBody): ClosedProgram {
  return { ...program, bodies: new Map(Array.from(program.bodies, ([code, body]) => [code, map(body, code)])) };
}

/** A body and all the bodies in it. */
export function bodiesIn(root: ClosedBody): ClosedBody[] {
  const bodies = [root];
  for (const { statements, exit } of bodies) {
    for (const statement of statements) if (statement.kind === "join") bodies.push(statement.body);
    for (const branch of branchesOf(exit)) bodies.push(branch);
  }
  return bodies;
}

export function statementsIn(root: ClosedBody): Statement[] {
  return bodiesIn(root).flatMap(({ statements }) => statements);
}

export function letsIn(root: ClosedBody): Let[] {
  return statementsIn(root).filter((statement) => statement.kind === "let");
}

export function operationsIn({ bodies }: ClosedProgram): Operate[] {
  const operations = [...bodies.values()].flatMap(letsIn).map(({ operation }) => operation);
  return operations.filter((operation) => operation.kind === "operate");
}

export function tailCallsIn(root: ClosedBody): TailCall[] {
  return bodiesIn(root)
    .map(({ exit }) => exit)
    .filter((exit) => exit.kind === "tailCall");
}

export function callsIn(root: ClosedBody): Call[] {
  const operations = letsIn(root).map(({ operation }) => operation);
  const nested: Call[] = operations.filter((operation) => operation.kind === "call");
  return nested.concat(tailCallsIn(root).map(({ call }) => call));
}

export function resultOfCall(call: Call): CoreType {
  return call.code ? call.code.result : resultOf(call.closure.type);
}
