/**
 * Typed closure conversion (Ahmed and Blume, section 5). Takes the core; gives the closed form, with
 * the same types. A function captures only the local variables that it uses, and gets the cheapest form that fits:
 *
 *   a loop              it is called once, and otherwise only by itself in tail position
 *   a static closure    it captures nothing
 *   lifted code         it is only ever called, so what it captures becomes extra arguments
 *   a heap closure      otherwise; calls that know the function still go straight to its code
 *
 * A coercion around a tail position is carried down to each tail, and composed with any that it meets there.
 */

import { isIdentity } from "../../ir/calculi/canonical.js";
import { present } from "../../support/collections.js";
import {
  type CoreCast,
  type CoreFunction,
  type CoreLambda,
  type CoreProgram,
  type CoreStep,
  type CoreTerm,
  type CoreTermOf,
  type CoreVariable,
  castInside,
  castOf,
} from "../core/term.js";
import { BOOL, INT, UNIT } from "../core/types.js";
import { Usage } from "../core/usage.js";
import { applyPending, openCast } from "./casts.js";
import {
  type Atom,
  bind,
  type Call,
  type ClosedBody,
  type ClosedExit,
  type ClosedProgram,
  type Closure,
  type Code,
  integer,
  type Loop,
  local,
  type Pending,
  type Statement,
  UNIT_ATOM,
} from "./closed.js";

/** Past this many extra arguments, a closure is cheaper than lifting. */
const MOST_LIFTED = 12;

/** What became of a variable of λS. One that is not listed is a local of the same identity. */
type Home =
  | { readonly kind: "atom"; readonly atom: Atom }
  | { readonly kind: "global" }
  | { readonly kind: "loop"; readonly loop: Loop }
  /** `closure` is the function as a value, and `direct` its code for known calls, which pass `extras` too. */
  | {
      readonly kind: "function";
      readonly closure?: Atom;
      readonly direct?: Code;
      readonly extras: readonly CoreVariable[];
    };

/** The value of a variable that has this home, if an atom holds it. */
function atomAt(home: Home): Atom | undefined {
  if (home.kind === "atom") return home.atom;
  return home.kind === "function" ? home.closure : undefined;
}

/** The casts that wait around a tail once it has one more, innermost. */
function pendingWith(cast: CoreCast, around: Pending | undefined): Pending | undefined {
  const merged: Pending = around && !around.keys ? castInside(cast, around) : { ...cast, outer: around };
  return isIdentity(merged.coercion) ? merged.outer : merged;
}

/** Where the value of a term goes. */
interface Destination {
  /** Out of the function, rather than to a join. */
  readonly returns: boolean;
  readonly pending?: Pending;
}

class Converter {
  readonly bodies = new Map<Code, ClosedBody>();
  readonly main: Code[] = [];
  readonly globals: CoreVariable[] = [];
  private readonly homes = new Map<CoreVariable, Home>();

  constructor(private readonly usage: Usage) {}

  topLevel(step: CoreStep): void {
    const statements: Statement[] = [];
    if (step.kind === "functions") {
      this.functions(step.functions, statements);
      return;
    }
    const { variable } = step;
    const subject = this.value(step.init, statements, variable?.name);
    if (variable && subject.kind !== "local") this.homes.set(variable, { kind: "atom", atom: subject });
    else if (variable) {
      this.homes.set(variable, { kind: "global" });
      this.globals.push(variable);
      bind(statements, UNIT, { kind: "setGlobal", global: variable, subject });
    }
    if (statements.length === 0) return;
    const code = {
      name: variable?.name ?? "main",
      span: step.init.span,
      captures: [],
      params: [],
      result: UNIT,
      isEntry: false,
    };
    this.bodies.set(code, { statements, exit: { kind: "value", value: UNIT_ATOM } });
    this.main.push(code);
  }

  private read(variable: CoreVariable, statements: Statement[]): Atom {
    const home = this.homes.get(variable);
    if (!home) return local(variable);
    if (home.kind === "global")
      return bind(statements, variable.type, { kind: "global", global: variable }, variable.name);
    return present(atomAt(home), "value");
  }

  /** The locals that it takes to read or call a variable. */
  private localsOf(variable: CoreVariable): readonly CoreVariable[] {
    const home = this.homes.get(variable);
    if (!home) return [variable];
    const atom = atomAt(home);
    if (atom?.kind === "local") return [atom.variable];
    return home.kind === "function" ? home.extras : [];
  }

  private capturesOf(lambda: CoreLambda): CoreVariable[] {
    return [...new Set([...this.usage.freeIn(lambda)].flatMap((variable) => this.localsOf(variable)))];
  }

  private functions(group: readonly CoreFunction[], statements: Statement[]): void {
    const members = new Set(group.map(({ variable }) => variable));
    const needed = group.map(({ lambda }) => this.capturesOf(lambda));
    const outside = [...new Set(needed.flat())].filter((variable) => !members.has(variable));
    const escapes = ({ variable }: CoreFunction): boolean => !this.usage.isOnlyCalled(variable);
    const onHeap = outside.length > 0 && (outside.length > MOST_LIFTED || group.some(escapes));
    const extras = onHeap ? [] : outside;

    const closures: Closure[] = [];
    const codes = group.map((named, i) => {
      const { variable, lambda } = named;
      const captures = onHeap ? needed[i].filter((captured) => captured !== variable) : [];
      const { span } = lambda;
      const header = {
        name: variable.name,
        span,
        captures,
        params: [...lambda.params, ...extras],
        result: lambda.body.type,
      };
      const self = onHeap ? variable : undefined;
      const direct = this.usage.isCalled(variable) ? { ...header, self, isEntry: false } : undefined;
      const isValue = onHeap || escapes(named);
      const entry = isValue ? { ...header, self: variable, isEntry: true } : undefined;
      if (entry && onHeap) closures.push({ variable, code: entry, captures: captures.map(local) });
      const staticClosure: Atom | undefined = entry && { kind: "static", type: variable.type, code: entry };
      const closure = onHeap ? local(variable) : staticClosure;
      this.homes.set(variable, { kind: "function", closure, direct, extras });
      if (entry && direct) {
        const call: Call = {
          kind: "call",
          span,
          code: direct,
          closure: self && local(self),
          args: lambda.params.map(local),
        };
        this.bodies.set(entry, { statements: [], exit: { kind: "tailCall", call } });
      }
      return present(direct ?? entry, "code");
    });
    codes.forEach((code, i) => {
      this.bodies.set(code, this.body(group[i].lambda.body, { returns: true }));
    });
    if (onHeap) statements.push({ kind: "closures", closures });
  }

  private steps(steps: readonly CoreStep[], statements: Statement[]): void {
    for (const step of steps) {
      if (step.kind === "functions") this.functions(step.functions, statements);
      else {
        const atom = this.value(step.init, statements, step.variable?.name);
        if (step.variable) this.homes.set(step.variable, { kind: "atom", atom });
      }
    }
  }

  private values(terms: readonly CoreTerm[], statements: Statement[]): Atom[] {
    return terms.map((term) => this.value(term, statements));
  }

  private homeOf(callee: CoreTerm): Home | undefined {
    return callee.kind === "variable" ? this.homes.get(callee.variable) : undefined;
  }

  private call({ callee, args, span }: CoreTermOf<"apply">, statements: Statement[]): Call {
    const home = this.homeOf(callee);
    if (home?.kind !== "function" || !home.direct) {
      return { kind: "call", span, closure: this.value(callee, statements), args: this.values(args, statements) };
    }
    const closure = home.direct.self && home.closure;
    return {
      kind: "call",
      span,
      code: home.direct,
      closure,
      args: [...this.values(args, statements), ...home.extras.map(local)],
    };
  }

  private value(term: CoreTerm, statements: Statement[], name = "t"): Atom {
    switch (term.kind) {
      case "constant":
        return term;
      case "variable":
        return this.read(term.variable, statements);
      case "lambda": {
        const variable = { name: name === "t" ? "lambda" : name, type: term.type };
        this.functions([{ variable, lambda: term }], statements);
        return this.read(variable, statements);
      }
      case "apply":
        return bind(statements, term.type, this.call(term, statements), name);
      case "operate": {
        const { type, ...operation } = term;
        return bind(statements, type, { ...operation, args: this.values(term.args, statements) }, name);
      }
      case "field": {
        const { type, ...field } = term;
        return bind(statements, type, { ...field, subject: this.value(term.subject, statements) }, name);
      }
      case "cast":
        return openCast(statements, this.value(term.subject, statements), castOf(term));
      case "keyed": {
        const pending = { ...castOf(term), keys: this.values(term.keys, statements) };
        return applyPending(statements, this.value(term.subject, statements), pending);
      }
      case "block":
      case "if":
      case "switch":
      case "repeat": {
        if (term.kind === "block" && !this.usage.loopOf(term)) {
          this.steps(term.steps, statements);
          return this.value(term.body, statements, name);
        }
        const variable = { name, type: term.type };
        statements.push({ kind: "join", variable, body: this.body(term, { returns: false }) });
        return local(variable);
      }
    }
  }

  private body(term: CoreTerm, destination: Destination): ClosedBody {
    const statements: Statement[] = [];
    return { statements, exit: this.exit(term, statements, destination) };
  }

  private deliver(atom: Atom, statements: Statement[], { pending }: Destination): ClosedExit {
    return { kind: "value", value: applyPending(statements, atom, pending) };
  }

  private exit(term: CoreTerm, statements: Statement[], destination: Destination): ClosedExit {
    const branch = (tail: CoreTerm): ClosedBody => this.body(tail, destination);
    switch (term.kind) {
      case "cast": {
        const { returns, pending } = destination;
        return this.exit(term.subject, statements, { returns, pending: pendingWith(castOf(term), pending) });
      }
      case "keyed": {
        const { returns, pending: outer } = destination;
        const pending = { ...castOf(term), keys: this.values(term.keys, statements), outer };
        return this.exit(term.subject, statements, { returns, pending });
      }
      case "block": {
        const shape = this.usage.loopOf(term);
        this.steps(shape ? term.steps.slice(0, -1) : term.steps, statements);
        if (!shape) return this.exit(term.body, statements, destination);
        const args = this.values(shape.args, statements);
        const loop = { name: shape.variable.name, params: shape.lambda.params };
        this.homes.set(shape.variable, { kind: "loop", loop });
        return { kind: "loop", loop, args, body: branch(shape.lambda.body) };
      }
      case "if":
        return { kind: "if", test: this.value(term.test, statements), yes: branch(term.yes), no: branch(term.no) };
      case "switch": {
        const subject = this.value(term.subject, statements);
        const cases = term.cases.map(({ keys, body }) => ({ keys, body: branch(body) }));
        return { kind: "switch", subject, cases, otherwise: branch(term.otherwise) };
      }
      case "repeat":
        return this.repeat(term, statements, destination);
      case "apply": {
        const home = this.homeOf(term.callee);
        if (home?.kind === "loop")
          return { kind: "continue", loop: home.loop, args: this.values(term.args, statements) };
        if (destination.returns)
          return { kind: "tailCall", call: this.call(term, statements), pending: destination.pending };
        break;
      }
    }
    return this.deliver(this.value(term, statements), statements, destination);
  }

  private repeat(term: CoreTermOf<"repeat">, statements: Statement[], destination: Destination): ClosedExit {
    const [from, to, init] = this.values([term.from, term.to, term.init], statements);
    const loop = { name: "repeat", params: [term.counter, term.accumulator] };
    const [counter, accumulator] = loop.params.map(local);
    const { span } = term;
    const start: Statement[] = [];
    const round: Statement[] = [];
    const end: Statement[] = [];
    const test = bind(start, BOOL, { kind: "operate", span, operator: "<", args: [counter, to] });
    const result = this.value(term.body, round);
    const next = bind(round, INT, { kind: "operate", span, operator: "+", args: [counter, integer(1)] });
    const yes: ClosedBody = { statements: round, exit: { kind: "continue", loop, args: [next, result] } };
    const no: ClosedBody = { statements: end, exit: this.deliver(accumulator, end, destination) };
    return { kind: "loop", loop, args: [from, init], body: { statements: start, exit: { kind: "if", test, yes, no } } };
  }
}

export function convertClosures(program: CoreProgram): ClosedProgram {
  const converter = new Converter(new Usage(program));
  for (const step of program) converter.topLevel(step);
  const { bodies, main, globals } = converter;
  return { bodies, main, globals };
}
