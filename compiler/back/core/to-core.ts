/**
 * The way into the back end. Takes λS without control operators or polymorphism; gives the core.
 *
 * Each type is checked to have a layout, and a term with no span takes that of the term around it. A `letrec` becomes
 * a block, in which a variable that may be read before its definition has run gets a cell, which checks.
 */
import type { Canonical } from "../../ir/calculi/canonical.js";
import type { Lambda, Step, Term, TermOf, Variable } from "../../ir/calculi/term.js";
import { forEachTerm, mapChildren } from "../../ir/calculi/walk.js";
import { Source, type Span } from "../../report/source.js";
import { cached } from "../../support/collections.js";
import { type RecursiveFunction, untangle } from "./recursion.js";
import {
  block,
  type CoreFunction,
  type CoreLambda,
  type CoreProgram,
  type CoreStep,
  type CoreTerm,
  type CoreVariable,
  coerce,
  conditional,
  constant,
  define,
  defineKnown,
  operate,
  use,
} from "./term.js";
import { coreType, elementOf, referenceType, UNIT } from "./types.js";

type S = Term<Canonical>;

class CoreMaker {
  private readonly variables = new Map<Variable, CoreVariable>();
  /** The cell of each variable that has one. */
  private readonly cells = new Map<Variable, CoreVariable>();
  /** The cast that a function was defined under. A function has no identity, so that can move to each use, where a call may cancel it. */
  private readonly casts = new Map<Variable, Canonical>();

  term(term: S, around: Span): CoreTerm {
    const span = term.span ?? around;
    const type = coreType(term.type);
    const inner = (child: S): CoreTerm => this.term(child, span);
    switch (term.kind) {
      case "constant":
        return constant(type, term.value, span);
      case "variable":
        return this.read(term, span);
      case "lambda":
        return this.lambda(term, span);
      case "apply":
        return { kind: "apply", type, span, callee: inner(term.callee), args: term.args.map(inner) };
      case "operate":
        return operate(term, term.args.map(inner), type, span);
      case "field":
        return { ...term, type, span, subject: inner(term.subject), layout: term.layout && coreType(term.layout) };
      case "cast":
        return coerce(inner(term.subject), { coercion: term.cast, to: type, span });
      case "keyed":
        return { kind: "keyed", type, span, keys: term.keys.map(inner), subject: inner(term.subject), cast: term.cast };
      case "block": {
        const steps = term.steps.map((step) => this.step(step, span));
        return block(steps, inner(term.body), span);
      }
      case "letrec":
        return this.letrec(term, span);
      case "if":
        return conditional(inner(term.test), inner(term.yes), inner(term.no), span);
      case "switch": {
        const cases = term.cases.map(({ keys, body }) => ({ keys, body: inner(body) }));
        return { kind: "switch", type, span, subject: inner(term.subject), cases, otherwise: inner(term.otherwise) };
      }
      case "repeat":
        return {
          kind: "repeat",
          type,
          span,
          counter: this.variable(term.counter),
          from: inner(term.from),
          to: inner(term.to),
          accumulator: this.variable(term.accumulator),
          init: inner(term.init),
          body: inner(term.body),
        };
      case "reset":
      case "shift":
      case "tlambda":
      case "inst":
      case "pack":
      case "unpack":
        throw new Error(`the passes before the core have left a ${term.kind}`);
    }
  }

  private variable(variable: Variable): CoreVariable {
    return cached(this.variables, variable, () => ({ name: variable.name, type: coreType(variable.type) }));
  }

  private read(term: TermOf<Canonical, "variable">, span: Span): CoreTerm {
    const { variable } = term;
    const cell = this.cells.get(variable);
    if (cell) {
      // The error quotes its place as the variable's name, so a read that a pass made up is placed at the binder.
      const place = term.span ?? variable.span ?? span;
      return operate({ operator: "cell-ref" }, [use(cell, place)], elementOf(cell.type), place);
    }
    const value = use(this.variable(variable), span);
    const coercion = this.casts.get(variable);
    return coercion ? coerce(value, { coercion, to: coreType(variable.type), span }) : value;
  }

  private lambda(term: Lambda<Canonical>, around: Span): CoreLambda {
    const span = term.span ?? around;
    const params = term.params.map((param) => this.variable(param));
    return { kind: "lambda", type: coreType(term.type), span, params, body: this.term(term.body, span) };
  }

  private function(variable: Variable, lambda: Lambda<Canonical>, around: Span): CoreFunction {
    return { variable: this.variable(variable), lambda: this.lambda(lambda, around) };
  }

  private step(step: Step<Canonical>, span: Span): CoreStep {
    if (step.kind === "value")
      return defineKnown(step.variable && this.variable(step.variable), this.term(step.init, span));
    return { kind: "functions", functions: step.functions.map((f) => this.function(f.variable, f.lambda, span)) };
  }

  private moveCastToUses({ variable, init, lambda }: RecursiveFunction): void {
    if (init.kind !== "cast") return;
    this.variables.set(variable, { name: variable.name, type: coreType(lambda.type) });
    this.casts.set(variable, init.cast);
  }

  private newCell(variable: Variable, span: Span): CoreStep {
    const cell = { name: variable.name, type: referenceType("Ref", coreType(variable.type)) };
    this.cells.set(variable, cell);
    return define(cell, operate({ operator: "cell" }, [], cell.type, variable.span ?? span));
  }

  /** Defines a variable of a `letrec`, or fills its cell. */
  private value(variable: Variable | undefined, init: CoreTerm): CoreStep {
    const cell = variable && this.cells.get(variable);
    if (!cell) return define(variable && this.variable(variable), init);
    return define(undefined, operate({ operator: "cell-set!" }, [use(cell, init.span), init], UNIT, init.span));
  }

  private letrec(term: TermOf<Canonical, "letrec">, span: Span): CoreTerm {
    const { steps, readEarly } = untangle(term);
    for (const step of steps) if (step.kind === "group") for (const f of step.functions) this.moveCastToUses(f);
    const made = [...readEarly].map((variable) => this.newCell(variable, span));
    for (const step of steps) {
      if (step.kind === "value") made.push(this.value(step.variable, this.term(step.init, span)));
      else {
        const functions = step.functions.map((f) => this.function(f.variable, f.lambda, f.init.span ?? span));
        made.push({ kind: "functions", functions });
      }
    }
    return block(made, this.term(term.body, span), span);
  }
}

/** A top-level step has no written term around it, so one with no span takes the first that is inside it. */
function withOwnSpan(step: S): S {
  if (step.span) return step;
  let span: Span | undefined;
  forEachTerm(step, (inner) => {
    span ??= inner.span;
  });
  return { ...step, span };
}

/** @param file the entry file, whose start is the place of anything that has no other */
export function toCore(program: S, file: string): CoreProgram {
  const start = { source: new Source(file, ""), start: 0, end: 0 };
  const whole = new CoreMaker().term(mapChildren(program, withOwnSpan), start);
  return whole.kind === "block" ? whole.steps : [];
}
