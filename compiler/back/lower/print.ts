/** The closed form as text, with each function's convention and each statement's roots. */

import { showCanonical } from "../../ir/calculi/canonical.js";
import { showLabel } from "../../ir/calculi/label.js";
import { Names, showOperation } from "../../ir/calculi/print.js";
import { showLiteral } from "../../ir/literal.js";
import { showType } from "../../ir/types/show.js";
import type { CoreVariable } from "../core/term.js";
import type { CoreType } from "../core/types.js";
import {
  type Atom,
  type ClosedBody,
  type ClosedExit,
  type ClosedOperation,
  type Code,
  chainOf,
  operandsOf,
  type Pending,
  resultOfCall,
  type Statement,
} from "./closed.js";
import type { Lowered } from "./lowered.js";

/** Indentation stops here, so that the text of a deep body stays linear in its size. */
const MOST_DEPTH = 30;

class ClosedPrinter {
  private readonly lines: string[] = [];
  private readonly codes = new Names();
  private readonly globals = new Names();
  private names = new Names();

  constructor(private readonly lowered: Lowered) {}

  print(): string {
    const { program } = this.lowered;
    for (const global of program.globals) this.line(0, `global $${this.globals.declare(global)}`);
    for (const [code, body] of program.bodies) this.code(code, body);
    this.line(0, `run ${program.main.map((code) => `@${this.codes.of(code)}`).join(" ")}`);
    return this.lines.join("");
  }

  private line(depth: number, text: string): void {
    this.lines.push(`${"  ".repeat(Math.min(depth, MOST_DEPTH))}${text}\n`);
  }

  private declare(variables: readonly CoreVariable[]): string {
    return variables.map((variable) => this.names.declare(variable)).join(", ");
  }

  private code(code: Code, body: ClosedBody): void {
    this.names = new Names();
    const environment = code.self ? ` ${this.names.of(code.self)}{${this.declare(code.captures)}}` : "";
    const pending = this.lowered.conventions.of(code) === "pending" ? " with a pending coercion" : "";
    const signature = `(${this.declare(code.params)}) : ${showType(code.result)}${pending}`;
    this.line(0, `${code.isEntry ? "entry" : "code"} @${this.codes.of(code)}${environment} ${signature}`);
    this.body(body, 1, "return");
    this.line(0, "");
  }

  private atom(atom: Atom): string {
    if (atom.kind === "constant") return showLiteral(atom);
    return atom.kind === "local" ? this.names.of(atom.variable) : `@${this.codes.of(atom.code)}{}`;
  }

  private atoms(atoms: readonly Atom[]): string {
    return atoms.map((atom) => this.atom(atom)).join(", ");
  }

  private coercion({ coercion, keys = [] }: Pick<Pending, "coercion" | "keys">): string {
    return `⟨${showCanonical(coercion)}⟩${keys.length > 0 ? `[${this.atoms(keys)}]` : ""}`;
  }

  private operation(operation: ClosedOperation, type?: CoreType): string {
    switch (operation.kind) {
      case "atom":
        return this.atom(operation.subject);
      case "call": {
        const { code, closure, args } = operation;
        const callee = [code && `@${this.codes.of(code)}`, closure && this.atom(closure)].filter(Boolean).join(" ");
        return `call ${callee} (${this.atoms(args)})`;
      }
      case "operate":
        return `${showOperation(operation)} (${this.atoms(operation.args)})`;
      case "field":
        return `${this.atom(operation.subject)}.${operation.index}${operation.label ? `?[${showLabel(operation.label)}]` : ""}`;
      case "inject":
        return `${this.atom(operation.subject)}⟨${showType(operation.subject.type)}!⟩`;
      case "project":
        return `${this.atom(operation.subject)}⟨${type && showType(type)}?[${showLabel(operation.label)}]⟩`;
      case "fail":
        return `blame ${showLabel(operation.label)}`;
      case "coerce":
        return this.atom(operation.subject) + this.coercion(operation);
      case "poll":
        return "poll";
      case "global":
        return `$${this.globals.of(operation.global)}`;
      case "setGlobal":
        return `set $${this.globals.of(operation.global)} (${this.atom(operation.subject)})`;
      case "assign":
        return `assign (${this.atoms(operandsOf(operation))})`;
      case "stow":
        return `stow ${operation.slot} (${this.atoms(operation.args)})`;
      case "fetch":
        return `fetch ${operation.slot} (${this.atom(operation.subject)})`;
      case "release":
        return `release $${this.globals.of(operation.global)}`;
    }
  }

  private statement(statement: Statement, depth: number): void {
    const roots = this.lowered.roots.get(statement) ?? [];
    const note = roots.length > 0 ? `  ; roots: ${roots.map((root) => this.names.of(root)).join(", ")}` : "";
    if (statement.kind === "closures") {
      for (const { variable, code, captures } of statement.closures) {
        this.line(depth, `${this.names.declare(variable)} = @${this.codes.of(code)}{${this.atoms(captures)}}${note}`);
      }
      return;
    }
    const { variable } = statement;
    const value = statement.kind === "let" ? ` ${this.operation(statement.operation, variable.type)}${note}` : "";
    this.line(depth, `${this.names.declare(variable)} =${value}`);
    if (statement.kind === "join") this.body(statement.body, depth + 1, "give");
  }

  private body({ statements, exit }: ClosedBody, depth: number, verb: string): void {
    for (const statement of statements) this.statement(statement, depth);
    for (const [heading, branch] of this.exit(exit, verb)) {
      this.line(depth, heading);
      if (branch) this.body(branch, depth + 1, verb);
    }
  }

  private exit(exit: ClosedExit, verb: string): [heading: string, branch?: ClosedBody][] {
    switch (exit.kind) {
      case "value":
        return [[`${verb} ${this.atom(exit.value)}`]];
      case "tailCall": {
        const casts = chainOf(exit.pending, resultOfCall(exit.call)).map((pending) => this.coercion(pending));
        return [[`tail ${this.operation(exit.call)}${casts.join("")}`]];
      }
      case "if":
        return [
          [`if ${this.atom(exit.test)}`, exit.yes],
          ["else", exit.no],
        ];
      case "switch": {
        const cases = exit.cases.map(({ keys, body }): [string, ClosedBody] => [`case ${keys.join(", ")}`, body]);
        return [[`switch ${this.atom(exit.subject)}`], ...cases, ["else", exit.otherwise]];
      }
      case "loop":
        return [
          [
            `loop ${this.names.of(exit.loop)} (${this.declare(exit.loop.params)}) = (${this.atoms(exit.args)})`,
            exit.body,
          ],
        ];
      case "continue":
        return [[`continue ${this.names.of(exit.loop)} (${this.atoms(exit.args)})`]];
    }
  }
}

export function showLowered(lowered: Lowered): string {
  return new ClosedPrinter(lowered).print();
}
