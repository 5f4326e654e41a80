/**
 * Transient checks (Figure A.1 of Vitousek, Swords and Siek's supplement). Takes λB; gives λB whose only casts are to
 * and from ground types, and so wrap nothing. Typed code checks the shape of each argument, result and value read.
 *
 *   (lambda ([n : Int]) (f n))     →     (lambda (x) (let ([n (x : Dyn ⇒ Int)]) ((f (n : Int ⇒ Dyn)) : Dyn ⇒ …)))
 *
 * A check around a tail call is a cast like any other, so λS merges it. actions.ts has the operations for blame.
 */

import type { Boundary } from "../../ir/boundary/boundary.js";
import { type Cast, castIfNeeded, castTerm } from "../../ir/calculi/blame.js";
import { dropped } from "../../ir/calculi/drops.js";
import { BULLET, type Label, newLabel } from "../../ir/calculi/label.js";
import { accessOf, holderOf, isOnReference, type ReferenceOperation } from "../../ir/calculi/operation.js";
import { isScalarOperator } from "../../ir/calculi/primitives.js";
import { castsIn } from "../../ir/calculi/survey.js";
import {
  apply,
  block,
  conditional,
  construct,
  type Definition,
  define,
  definitionsOf,
  functionCount,
  functionsBeforeValues,
  type Lambda,
  lambda,
  located,
  named,
  type Term,
  type TermOf,
  typesOf,
  use,
  type Variable,
} from "../../ir/calculi/term.js";
import { mapChildren, tailsOf } from "../../ir/calculi/walk.js";
import { fieldTypes } from "../../ir/types/datatype.js";
import { BOOL, DYN, elementOf, functionType, INT, paramsOf, resultOf, type Type, UNIT } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { cached, last, present } from "../../support/collections.js";
import type { HistoryAction } from "./actions.js";
import { Calls } from "./calls.js";
import { Claims, partOfField } from "./labelled.js";
import { Layouts, looseTypes } from "./shapes.js";

type B = Term<Cast>;
type Steps = Definition<Cast>[];

function history(action: HistoryAction, args: readonly B[] = [], type = UNIT): B {
  return { kind: "operate", type, operator: "history", args, action };
}

function note(action: HistoryAction, ...args: B[]): Definition<Cast> {
  return define(undefined, history(action, args));
}

/** A change of layout that cannot fail. */
function convert(term: B, to: Type): B {
  return castIfNeeded(term, to, BULLET);
}

function checkAt(span: Span | undefined): Label {
  return newLabel(present(span, "place of a check"), undefined, true);
}

/** Where a value has come out of: which part of an object of this type, or with no parent of the function being entered. */
interface Origin {
  readonly parent?: B;
  readonly type: Type;
  readonly part: number;
  readonly span?: Span;
}

class Inserter {
  /** Whether to make even the checks that cannot fail. */
  private readonly isNaive: boolean;
  private readonly claims: Claims;
  private readonly calls: Calls;
  private readonly variables = new Map<Variable, Variable>();
  private readonly workers = new Map<Variable, Variable>();

  constructor(
    program: B,
    private readonly shapes: Layouts,
    checks: "all" | "needed",
  ) {
    this.isNaive = checks === "all";
    this.claims = new Claims(castsIn(program), shapes);
    this.calls = new Calls(program, this.claims);
  }

  private readonly variable = (old: Variable): Variable =>
    cached(this.variables, old, () => ({ ...old, type: this.shapes.of(old.type) }));

  /** Whether objects of a type, as it was written, can have a history. */
  private hasHistory(type: Type): boolean {
    return this.isNaive || (this.shapes.isLoose(type) && this.claims.areAbout(this.shapes.of(type)));
  }

  /** A known function's code without its checks, for the calls that name it. Their arguments were checked as they were cast. */
  private workerOf(variable: Variable): Variable | undefined {
    if (this.isNaive || !this.calls.isKnown(variable)) return undefined;
    const type = functionType(paramsOf(variable.type).map(this.shapes.of), this.shapes.of(resultOf(variable.type)));
    if (type === this.shapes.of(variable.type) && !this.hasHistory(variable.type)) return undefined;
    return cached(this.workers, variable, () => ({ ...variable, type }));
  }

  term(term: B, isTail = false): B {
    const type = this.shapes.of(term.type);
    switch (term.kind) {
      case "variable":
        return use(this.variable(term.variable), term.span);
      case "lambda":
        return this.entry(term, (args) =>
          block(
            term.params.map((param, i) => define(this.variable(param), args[i])),
            this.term(term.body, true),
          ),
        );
      case "apply":
        return this.call(term, isTail);
      case "cast":
        return this.cast(term, isTail);
      case "operate":
        return this.operation(term);
      case "field":
        return this.field(term);
      case "block": {
        const steps = definitionsOf(term).flatMap((step) => this.step(step));
        return located(block(steps, this.term(term.body, isTail)), term.span);
      }
      case "letrec":
        return { ...term, type, steps: this.recursive(term.steps), body: this.term(term.body, isTail) };
      default: {
        const tails = new Set(isTail ? tailsOf(term) : []);
        const rebuilt = { ...mapChildren(term, (child) => this.term(child, tails.has(child))), type };
        return rebuilt.kind === "repeat"
          ? { ...rebuilt, counter: this.variable(rebuilt.counter), accumulator: this.variable(rebuilt.accumulator) }
          : rebuilt;
      }
    }
  }

  private step({ variable, init }: Definition<Cast>): Steps {
    const worker = variable && this.workerOf(variable);
    if (!variable || !worker || init.kind !== "lambda")
      return [define(variable && this.variable(variable), this.term(init))];
    return [
      define(worker, located(lambda(init.params.map(this.variable), this.term(init.body, true)), init.span)),
      define(
        this.variable(variable),
        this.entry(init, (args) => apply(use(worker), args, init.span)),
      ),
    ];
  }

  private recursive(steps: readonly Definition<Cast>[]): Steps {
    const count = functionCount(steps);
    const functions = steps.slice(0, count).flatMap((step) => this.functionStep(step));
    const rest = steps.slice(count).flatMap((step) => this.step(step));
    return functionsBeforeValues(functions).concat(rest);
  }

  /** A step that must still make a function, and so leaves it to another step to record any cast. */
  private functionStep(step: Definition<Cast>): Steps {
    const { variable, init } = step;
    if (!variable || init.kind !== "cast") return this.step(step);
    const cast = this.claims.of(init.cast);
    if (!cast) return this.step(step);
    const made = castIfNeeded(this.term(init.subject), this.shapes.of(init.type), init.cast.label);
    return [
      define(this.variable(variable), located(made, init.span)),
      note({ kind: "record", cast }, use(this.variable(variable))),
    ];
  }

  /** A function as a value, which anything may call. */
  private entry({ type, params, span }: Lambda<Cast>, body: (args: readonly B[]) => B): B {
    const shape = this.shapes.of(type);
    const given = params.map(({ name }, i) => ({ name, type: shape.parts[i] }));
    const steps: Steps = [];
    const args = params.map((param, i) =>
      this.checked(use(given[i]), param.type, { type, part: i, span: param.span }, steps),
    );
    return located(lambda(given, convert(block(steps, body(args)), resultOf(shape))), span);
  }

  /** Whether a value must be linked to the object that it has come out of. */
  private needsLink({ type, part }: Origin): boolean {
    if (this.isNaive) return true;
    return (type === DYN || this.hasHistory(type)) && this.claims.reachInto(this.shapes.of(type), part);
  }

  /** Checks a value that has come out of another, and links the two. */
  private checked(value: B, wanted: Type, origin: Origin, steps: Steps): B {
    const { parent, type, part, span } = origin;
    const ground = this.shapes.of(wanted);
    const parents = parent ? [parent] : [];
    const given = named(value, steps);
    if (this.needsLink(origin)) steps.push(note({ kind: "link", part }, given, ...parents));
    if (given.type === ground) return given;
    const checked = located(castTerm(given, ground, parent ? checkAt(span) : checkAt(span).complement), span);
    if (!this.isNaive && !this.claims.areAny) return named(checked, steps);
    const passes: B = { kind: "operate", type: BOOL, operator: "is?", args: [given], test: { ground, anySize: false } };
    // The history of what has none is empty, where that of the function being entered may be left over from another.
    const clearing = parent || this.hasHistory(type) ? [] : [note({ kind: "call", part })];
    const failing = block([...clearing, note({ kind: "suspect", part }, ...parents)], checked);
    return named(located(conditional(passes, convert(given, ground), failing), span), steps);
  }

  private call({ callee, args, type, span }: TermOf<Cast, "apply">, isTail: boolean): B {
    const steps: Steps = [];
    const known = this.calls.calleeOf(callee);
    const worker = known && this.workerOf(known);
    let target = worker ? use<Cast>(worker) : this.term(callee);
    let values = args.map((arg, i) => convert(this.term(arg), target.type.parts[i]));
    const opens = !isTail && (this.isNaive || this.calls.mayOwe(callee));
    const enters = !worker && this.hasHistory(callee.type);
    // The operands may make calls of their own, so they go before anything is noted.
    if (opens || enters) {
      if (!known) target = named(target, steps);
      values = values.map((value) => named(value, steps));
    }
    const outer = opens ? named(history({ kind: "open" }, [], INT), steps, "outer") : undefined;
    if (enters) steps.push(note({ kind: "call", part: args.length }, ...(known ? [] : [target])));
    const shape = this.shapes.of(type);
    let result = apply(target, values, span);
    if (result.type !== shape) result = located(castTerm(result, shape, known ? BULLET : checkAt(span)), span);
    if (outer) {
      result = named(result, steps, "result");
      steps.push(note({ kind: "close" }, result, outer));
    }
    return located(block(steps, result), span);
  }

  private cast(term: TermOf<Cast, "cast">, isTail: boolean): B {
    const { span } = term;
    const cast = this.claims.of(term.cast);
    const waits = isTail && this.calls.endsInCall(term);
    const subject = this.term(term.subject, waits);
    if (term.cast.drops) return dropped(subject);
    const value = located(castIfNeeded(subject, this.shapes.of(term.type), term.cast.label), span);
    if (!cast) return value;
    if (waits) return located(block([note({ kind: "owe", cast })], value), span);
    const steps: Steps = [];
    const object = named(value, steps);
    return located(block([...steps, note({ kind: "record", cast }, object)], object), span);
  }

  private field(term: TermOf<Cast, "field">): B {
    const { subject, index, label, span } = term;
    const steps: Steps = [];
    const parent = named(this.term(subject), steps);
    const ctor = term.ctor && this.shapes.twins.ctor(term.ctor);
    const read = { ...term, type: label ? DYN : fieldTypes(parent.type, ctor)[index], subject: parent, ctor };
    const value = this.checked(
      read,
      term.type,
      { parent, type: subject.type, part: partOfField(index, ctor), span },
      steps,
    );
    return located(block(steps, value), span);
  }

  private access(term: TermOf<Cast, "operate"> & ReferenceOperation, args: readonly B[], type: Type): B {
    switch (accessOf(term.operator)) {
      case "length":
        return { ...term, type, args };
      case "make":
      case "write": {
        if (args.length === 0) return { ...term, type };
        const holder = holderOf(term.operator, typesOf(args), type);
        return { ...term, type, args: args.with(-1, convert(last(args), elementOf(holder))) };
      }
      case "read": {
        const { span } = term;
        const steps: Steps = [];
        const parent = named(args[0], steps);
        const read = { ...term, type: elementOf(parent.type), args: args.with(0, parent) };
        const value = this.checked(read, term.type, { parent, type: term.args[0].type, part: 0, span }, steps);
        return located(block(steps, value), span);
      }
    }
  }

  private operation(term: TermOf<Cast, "operate">): B {
    const { operator, span } = term;
    const type = this.shapes.of(term.type);
    const [adapter] = term.args;
    // The host calls this at its own types. Its call is no tail call, since nothing else would close the result.
    if (operator === "export" && adapter.kind === "lambda")
      return { ...term, args: [lambda(adapter.params.map(this.variable), this.term(adapter.body))] };
    const args = term.args.map((arg) => this.term(arg));
    if (isScalarOperator(operator)) return convert({ ...term, args }, type);
    if (isOnReference(term)) return this.access(term, args, type);
    switch (operator) {
      case "tuple":
      case "construct": {
        const ctor = operator === "construct" ? this.shapes.twins.ctor(term.ctor) : undefined;
        const fields = args.map((arg, i) => convert(arg, fieldTypes(type, ctor)[i]));
        return { ...construct(ctor, fields, type), span };
      }
      case "is?":
        return { ...term, type, args, test: { ...term.test, ground: this.shapes.ground(term.test.ground) } };
      default:
        return { ...term, type, args };
    }
  }
}

/** A program with its checks, and its boundary with the layouts that those need. */
export interface WithChecks {
  readonly term: B;
  readonly boundary: Boundary;
}

/** Leaves out the checks that cannot fail. */
export function withTransientChecks(program: B, boundary: Boundary): WithChecks {
  const loose = looseTypes(program, boundary);
  const shapes = new Layouts((type) => loose.has(type));
  return {
    term: new Inserter(program, shapes, "needed").term(program),
    boundary: { ...boundary, twins: shapes.twins },
  };
}

/** Makes every check of the paper. */
export function withEveryTransientCheck(program: B, boundary: Boundary): WithChecks {
  const shapes = new Layouts(() => true);
  return { term: new Inserter(program, shapes, "all").term(program), boundary: { ...boundary, twins: shapes.twins } };
}
