/**
 * One code of the closed form as a Wasm function. Every path through a body ends in a branch or a return, so the
 * last branch of a conditional simply follows it, and a long `cond` stays flat. Bodies are emitted backwards.
 */

import binaryen from "binaryen";
import { present } from "../../support/collections.js";
import type { CoreVariable } from "../core/term.js";
import {
  type Atom,
  atomsOfStatement,
  type ClosedBody,
  type ClosedExit,
  type Code,
  chainOf,
  type Loop,
  operandsOf,
  resultOfCall,
  type Statement,
  type TailCall,
  variablesOfStatement,
} from "../lower/closed.js";
import { type Convention, resultValueType } from "../lower/pending.js";
import { outsideOf } from "../lower/roots.js";
import { type ValueType, valueTypeOf } from "../lower/storage.js";
import { composeOnto, emitCall } from "./calls.js";
import { emitCases } from "./dispatch.js";
import { coercionWord, type Extensions } from "./extensions.js";
import { Frame } from "./frame.js";
import { loadField } from "./heap.js";
import { emitClosures } from "./objects.js";
import type { Expr } from "./runtime.js";
import { emitLet } from "./statements.js";
import { type Target, wasmType } from "./target.js";

/** Where a body's value goes, unless it is returned. */
interface Join {
  readonly variable: CoreVariable;
  readonly label: string;
}

const START = "start";

class FunctionEmitter {
  private readonly frame: Frame;
  private readonly convention: Convention;
  /** The closure, if there is one, and the arguments. */
  private readonly inputs: readonly CoreVariable[];
  private readonly loops = new Map<Loop, string>();
  private callsItself = false;

  constructor(
    private readonly t: Target,
    private readonly extensions: Extensions,
    private readonly code: Code,
  ) {
    this.convention = t.lowered.conventions.of(code);
    this.inputs = code.self ? [code.self, ...code.params] : code.params;
    const valueTypes = this.inputs.map(
      (input): ValueType => (code.isEntry && input !== code.self ? "i64" : valueTypeOf(input.type)),
    );
    this.frame = new Frame(t, this.convention === "pending" ? [...valueTypes, "i32"] : valueTypes);
    if (this.convention === "pending") this.frame.pending = this.frame.at(valueTypes.length);
    this.inputs.forEach((input, i) => {
      if (valueTypes[i] === valueTypeOf(input.type)) this.frame.place(input, i);
    });
  }

  emit(body: ClosedBody): void {
    const { t, frame, code } = this;
    const statements = this.statementsOf(body);
    const environment = this.loadEnvironment();
    const decoded = code.isEntry ? this.decodeArguments() : [];
    const whole = t.sequence([...decoded, ...environment, ...statements, t.m.unreachable()], binaryen.unreachable);
    const result = wasmType(resultValueType(this.convention, code.result));
    frame.define(t.nameOf(code), result, this.callsItself ? t.m.loop(START, whole) : whole);
  }

  /** A closure's arguments come as words. */
  private decodeArguments(): Expr[] {
    const { t, frame } = this;
    const decoded: Expr[] = [];
    for (const [i, param] of this.code.params.entries()) {
      if (valueTypeOf(param.type) !== "i64")
        decoded.push(frame.local(param).set(t.fromWord(frame.at(i + 1).get(), param.type)));
    }
    return decoded;
  }

  /** Loads the captured variables at once, so that the closure does not keep those that die early alive. */
  private loadEnvironment(): Expr[] {
    const { t, frame, code } = this;
    if (code.captures.length === 0) return [];
    const closure = frame.local(present(code.self, "closure"));
    const { offsets } = t.shapes.environment(code.captures.map(({ type }) => type));
    const loads: Expr[] = [];
    for (const [i, captured] of code.captures.entries()) {
      const field = { object: closure.get, offset: offsets[i], type: captured.type };
      if (frame.isUsed(captured)) loads.push(frame.local(captured).set(loadField(t, field)));
    }
    return loads;
  }

  private statementsOf(body: ClosedBody, join?: Join): Expr[] {
    const reversed: Expr[] = [];
    this.body(body, join, reversed);
    return reversed.reverse();
  }

  private body({ statements, exit }: ClosedBody, join: Join | undefined, reversed: Expr[]): void {
    this.exit(exit, join, reversed);
    for (const statement of statements.toReversed()) {
      // The operands take their locals while the results still hold theirs, so that the two never share.
      for (const atom of atomsOfStatement(statement)) if (atom.kind === "local") this.frame.local(atom.variable);
      reversed.push(this.statement(statement));
      for (const variable of variablesOfStatement(statement)) this.frame.release(variable);
    }
  }

  private statement(statement: Statement): Expr {
    const { t, frame } = this;
    const roots = t.lowered.roots.get(statement) ?? [];
    if (statement.kind === "let") return emitLet(frame, this.extensions, statement, roots);
    if (statement.kind === "closures") return emitClosures(frame, statement.closures, roots);
    const label = frame.newLabel("join");
    return t.m.block(label, this.statementsOf(statement.body, { variable: statement.variable, label }), binaryen.none);
  }

  private exit(exit: ClosedExit, join: Join | undefined, reversed: Expr[]): void {
    const { t, frame } = this;
    const { m } = t;
    switch (exit.kind) {
      case "value":
        if (join) reversed.push(m.br(join.label), frame.local(join.variable).set(frame.atom(exit.value)));
        else reversed.push(this.return(exit.value));
        return;
      case "tailCall":
        reversed.push(this.tailCall(exit));
        return;
      case "if": {
        const nestsNo = exit.no.exit.kind === "value" && exit.yes.exit.kind !== "value";
        this.body(nestsNo ? exit.yes : exit.no, join, reversed);
        const nested = t.sequence(this.statementsOf(nestsNo ? exit.no : exit.yes, join));
        reversed.push(m.if(nestsNo ? m.i32.eqz(frame.atom(exit.test)) : frame.atom(exit.test), nested));
        return;
      }
      case "switch": {
        this.body(exit.otherwise, join, reversed);
        const cases = exit.cases.toReversed().map(({ keys, body }) => ({ keys, code: this.statementsOf(body, join) }));
        const otherwise = frame.newLabel("otherwise");
        reversed.push(
          m.block(
            otherwise,
            emitCases(frame, () => frame.atom(exit.subject), cases.reverse(), otherwise),
            binaryen.none,
          ),
        );
        return;
      }
      case "loop": {
        const label = frame.newLabel("loop");
        this.loops.set(exit.loop, label);
        for (const variable of [...exit.loop.params, ...outsideOf(exit).variables]) frame.local(variable);
        reversed.push(
          m.loop(label, t.sequence(this.statementsOf(exit.body, join))),
          this.assign(exit.loop.params, exit.args),
        );
        for (const param of exit.loop.params) frame.release(param);
        return;
      }
      case "continue":
        reversed.push(m.br(present(this.loops.get(exit.loop), "loop")), this.assign(exit.loop.params, exit.args));
    }
  }

  /** Assigns all at once: a variable that is both read and written is read into a temporary first. */
  private assign(variables: readonly CoreVariable[], values: readonly Atom[]): Expr {
    const { frame } = this;
    const changed = new Set(
      variables.filter((variable, i) => values[i].kind !== "local" || values[i].variable !== variable),
    );
    const copies: Expr[] = [];
    const readFirst = (value: Atom): Expr => {
      if (value.kind !== "local" || !changed.has(value.variable)) return frame.atom(value);
      const copy = frame.temporary(`copy ${copies.length}`, valueTypeOf(value.type));
      copies.push(copy.set(frame.atom(value)));
      return copy.get();
    };
    const assignments: Expr[] = [];
    for (const [i, variable] of variables.entries())
      if (changed.has(variable)) assignments.push(frame.local(variable).set(readFirst(values[i])));
    return this.t.sequence(copies.concat(assignments));
  }

  private return(value: Atom): Expr {
    const { t, frame } = this;
    const { pending } = frame;
    const { m } = t;
    if (!pending) return m.return(this.convention === "plain" ? frame.atom(value) : frame.word(value));
    const coerced = m.return_call(t.runtime.internal("coerce"), [pending.get(), frame.word(value)], binaryen.i64);
    return t.sequence([m.if(pending.get(), coerced), m.return(frame.word(value))]);
  }

  private tailCall({ call, pending: cast }: TailCall): Expr {
    const { t, frame } = this;
    const { pending } = frame;
    const passed = (): Expr => {
      if (!pending) return t.i32(0);
      if (!cast) return pending.get();
      const chain = chainOf(cast, resultOfCall(call));
      if (!cast.keys && !cast.outer) return composeOnto(t, () => coercionWord(frame, cast, chain[0].from), pending.get);
      return chain.reduceRight(
        (outer, each) => t.runtime.call("compose", coercionWord(frame, each, each.from), outer),
        pending.get(),
      );
    };
    if (call.code !== this.code) return emitCall(frame, call, passed, true);
    this.callsItself = true;
    const merged = pending && cast ? [pending.set(passed())] : [];
    return t.sequence([...merged, this.assign(this.inputs, operandsOf(call)), t.m.br(START)]);
  }
}

export function emitFunction(t: Target, extensions: Extensions, code: Code, body: ClosedBody): void {
  new FunctionEmitter(t, extensions, code).emit(body);
}
