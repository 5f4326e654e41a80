/**
 * Transient checks (Figure A.1 of Vitousek, Swords and Siek's supplement). Takes λB; gives λB whose only casts are to
 * and from ground types, and so wrap nothing. Typed code checks the shape of each argument, result and value read.
 *
 *   (lambda ([n : Int]) (f n))     →     (lambda (x) (let ([n (x : Dyn ⇒ Int)]) ((f (n : Int ⇒ Dyn)) : Dyn ⇒ …)))
 *
 * A check around a tail call is a cast like any other, so λS merges it. calculi/history.ts has the operations for blame.
 */

import type { Boundary } from "../../ir/boundary/boundary.js";
import { type Cast, castTerm } from "../../ir/calculi/blame.js";
import { dropped } from "../../ir/calculi/drops.js";
import { BULLET, type Label, newLabel } from "../../ir/calculi/label.js";
import { isScalarOperator } from "../../ir/calculi/primitives.js";
import { castsIn } from "../../ir/calculi/survey.js";
import {
  apply,
  block,
  conditional,
  construct,
  type Definition,
  define,
  functionCount,
  type Lambda,
  lambda,
  mapChildren,
  named,
  type Term,
  type TermOf,
  tailsOf,
  use,
  type Variable,
} from "../../ir/calculi/term.js";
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

function convert(term: B, to: Type, label = BULLET): B {
  return term.type === to ? term : castTerm(term, to, label);
}

function checkAt(span: Span | undefined): Label {
  return newLabel(present(span, "place of a check"), undefined, true);
}

class Inserter {
  private readonly claims: Claims;
  private readonly calls: Calls;
  private readonly variables = new Map<Variable, Variable>();
  private readonly workers = new Map<Variable, Variable>();

  constructor(
    program: B,
    private readonly shapes: Layouts,
    private readonly isNaive: boolean,
  ) {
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
      case "block":
        return block(
          (term.steps as Steps).flatMap((step) => this.step(step)),
          this.term(term.body, isTail),
        );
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
      define(worker, lambda(init.params.map(this.variable), this.term(init.body, true))),
      define(
        this.variable(variable),
        this.entry(init, (args) => apply(use(worker), args)),
      ),
    ];
  }

  /** Functions come first, so the casts of those are recorded after them all. */
  private recursive(steps: readonly Definition<Cast>[]): Steps {
    const functions = steps.slice(0, functionCount(steps));
    const records: Steps = [];
    const made = functions.flatMap(({ variable, init }) => {
      const cast = init.kind === "cast" && this.claims.of(init.cast);
      if (!variable || !cast) return this.step(define(variable, init));
      records.push(note({ kind: "record", cast }, use(this.variable(variable))));
      return define(
        this.variable(variable),
        convert(this.term(init.subject), this.shapes.of(init.type), init.cast.label),
      );
    });
    return made.concat(
      records,
      steps.slice(functions.length).flatMap((step) => this.step(step)),
    );
  }

  /** A function as a value, which anything may call. */
  private entry({ type, params }: Lambda<Cast>, body: (args: readonly B[]) => B): B {
    const shape = this.shapes.of(type);
    const given = params.map((param, i) => ({ ...param, type: shape.parts[i] }));
    const steps: Steps = [];
    const args = params.map((param, i) =>
      this.checked(use(given[i]), param.type, { type, part: i, span: param.span }, steps),
    );
    return lambda(given, convert(block(steps, body(args)), resultOf(shape)));
  }

  /**
   * Checks a value that has come out of another, and links the two.
   * @param parent is left out for the function that is being entered
   */
  private checked(
    value: B,
    wanted: Type,
    origin: { parent?: B; type: Type; part: number; span?: Span },
    steps: Steps,
  ): B {
    const { parent, type, part, span } = origin;
    const [ground, parents] = [this.shapes.of(wanted), parent ? [parent] : []];
    const given = named(value, steps);
    if (
      this.isNaive ||
      ((type === DYN || this.hasHistory(type)) && this.claims.reachInto(this.shapes.of(type), part))
    ) {
      steps.push(note({ kind: "link", part }, given, ...parents));
    }
    if (given.type === ground) return given;
    const checked = convert(given, ground, parent ? checkAt(span) : checkAt(span).complement);
    if (!this.isNaive && !this.claims.areAny) return named(checked, steps);
    const passes: B = { kind: "operate", type: BOOL, operator: "is?", args: [given], test: { ground, anySize: false } };
    // The history of what has none is empty, where that of the function being entered may be left over from another.
    const suspects = parent || this.hasHistory(type) ? [] : [note({ kind: "call", part })];
    return named(
      conditional(
        passes,
        convert(given, ground),
        block([...suspects, note({ kind: "suspect", part }, ...parents)], checked),
      ),
      steps,
    );
  }

  private call({ callee, args, type, span }: TermOf<Cast, "apply">, isTail: boolean): B {
    const steps: Steps = [];
    const known = this.calls.calleeOf(callee);
    const worker = known && this.workerOf(known);
    const target = worker ? use<Cast>(worker) : this.term(callee);
    const opens = !isTail && (this.isNaive || this.calls.mayOwe(callee));
    const enters = !worker && this.hasHistory(callee.type);
    const operands = [target, ...args.map((arg, i) => convert(this.term(arg), target.type.parts[i]))];
    const [f, ...values] =
      opens || enters ? operands.map((operand, i) => (known && i === 0 ? operand : named(operand, steps))) : operands;
    const outer = opens && named(history({ kind: "open" }, [], INT), steps, "outer");
    if (enters) steps.push(note({ kind: "call", part: args.length }, ...(known ? [] : [f])));
    const called = apply(f, values, span);
    const shape = this.shapes.of(type);
    const result = called.type === shape ? called : convert(called, shape, known ? BULLET : checkAt(span));
    if (!outer) return block(steps, result);
    const value = named(result, steps, "result");
    return block([...steps, note({ kind: "close" }, value, outer)], value);
  }

  private cast(term: TermOf<Cast, "cast">, isTail: boolean): B {
    const cast = this.claims.of(term.cast);
    const waits = isTail && this.calls.endsInCall(term);
    const subject = this.term(term.subject, waits);
    if (term.cast.drops) return dropped(subject);
    const value = convert(subject, this.shapes.of(term.type), term.cast.label);
    if (!cast) return value;
    if (waits) return block([note({ kind: "owe", cast })], value);
    const steps: Steps = [];
    const object = named(value, steps);
    return block([...steps, note({ kind: "record", cast }, object)], object);
  }

  private field(term: TermOf<Cast, "field">): B {
    const { subject, index, label, span } = term;
    const steps: Steps = [];
    const [parent, ctor] = [named(this.term(subject), steps), term.ctor && this.shapes.twins.ctor(term.ctor)];
    const read = { ...term, type: label ? DYN : fieldTypes(parent.type, ctor)[index], subject: parent, ctor };
    return block(
      steps,
      this.checked(read, term.type, { parent, type: subject.type, part: partOfField(index, ctor), span }, steps),
    );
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
    const storing = (holder: Type): B[] =>
      args.length === 0 ? args : args.with(-1, convert(last(args), elementOf(holder)));
    switch (operator) {
      case "tuple":
      case "construct": {
        const ctor = operator === "construct" ? this.shapes.twins.ctor(term.ctor) : undefined;
        const fields = args.map((arg, i) => convert(arg, fieldTypes(type, ctor)[i]));
        return { ...construct(ctor, fields, type), span };
      }
      case "is?":
        return { ...term, type, args, test: { ...term.test, ground: this.shapes.ground(term.test.ground) } };
      case "box":
      case "vector":
        return { ...term, type, args: storing(type) };
      case "box-set!":
      case "vector-set!":
        return { ...term, args: storing(args[0].type) };
      case "unbox":
      case "vector-ref": {
        const steps: Steps = [];
        const parent = named(args[0], steps);
        const read = { ...term, type: elementOf(parent.type), args: args.with(0, parent) };
        return block(steps, this.checked(read, term.type, { parent, type: term.args[0].type, part: 0, span }, steps));
      }
      default:
        return { ...term, type, args };
    }
  }
}

/** @param isNaive makes every check of the paper, where otherwise those that cannot fail are left out */
export function withTransientChecks(program: B, boundary: Boundary, isNaive: boolean): { term: B; boundary: Boundary } {
  const loose = isNaive ? undefined : looseTypes(program, boundary);
  const shapes = new Layouts((type) => loose?.has(type) ?? true);
  return { term: new Inserter(program, shapes, isNaive).term(program), boundary: { ...boundary, twins: shapes.twins } };
}
