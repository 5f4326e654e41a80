/** Sketches every term of the core, and notes the signatures at which each generic function is used. */

import { ctorBuiltBy } from "../../ir/calculi/operation.js";
import { DYN, UNIT } from "../../ir/types/type.js";
import { last, present } from "../../support/collections.js";
import type { CoreLambda, CoreProgram, CoreStep, CoreTerm, CoreTermOf, CoreVariable } from "../core/term.js";
import { tailsOf } from "../core/walk.js";
import { keyOfSeal } from "./extensions.js";
import { type Scheme, type Sketch, SketchGraph } from "./sketches.js";

export interface Group extends Scheme {
  /** How many terms its functions have. */
  readonly size: number;
}

export interface Inferred {
  /** For each step that defines functions. */
  readonly groups: ReadonlyMap<CoreStep, Group>;
  /** For a variable that names a generic function, the signatures of the function's whole group at that use. */
  readonly uses: ReadonlyMap<CoreTerm, readonly Sketch[]>;
  /** How many terms the program has. */
  readonly size: number;
}

/** The tag of what a host gives, which may be anything. */
const FROM_HOST = "host";

class Inferrer implements Inferred {
  readonly groups = new Map<CoreStep, Group>();
  readonly uses = new Map<CoreTerm, readonly Sketch[]>();
  size = 0;
  private readonly graph = new SketchGraph();
  private readonly sketches = new Map<CoreVariable, Sketch>();
  private readonly generics = new Map<CoreVariable, { readonly scheme: Scheme; readonly index: number }>();

  step(step: CoreStep): void {
    if (step.kind === "value") {
      const sketch = this.term(step.init);
      if (step.variable) this.sketches.set(step.variable, sketch);
      return;
    }
    const before = this.size;
    const scheme = this.graph.generalise(() => {
      const signatures = step.functions.map(({ variable }) => this.bind(variable, this.graph.fresh(variable.type)));
      for (const [i, { lambda }] of step.functions.entries()) this.lambda(lambda, signatures[i]);
      return signatures;
    });
    this.groups.set(step, { ...scheme, size: this.size - before });
    if (scheme.generic.length === 0) return;
    for (const [index, { variable }] of step.functions.entries()) this.generics.set(variable, { scheme, index });
  }

  private bind(variable: CoreVariable, sketch: Sketch): Sketch {
    this.sketches.set(variable, sketch);
    return sketch;
  }

  private into(term: CoreTerm, target: Sketch): void {
    this.graph.unify(this.term(term), target);
  }

  private lambda({ params, body }: CoreLambda, sketch: Sketch): Sketch {
    for (const [i, param] of params.entries()) this.bind(param, sketch.parts[i]);
    this.into(body, last(sketch.parts));
    return sketch;
  }

  private variable(term: CoreTermOf<"variable">): Sketch {
    const generic = this.generics.get(term.variable);
    if (!generic) return present(this.sketches.get(term.variable), term.variable.name);
    const signatures = this.graph.instantiate(generic.scheme);
    this.uses.set(term, signatures);
    return signatures[generic.index];
  }

  private term(term: CoreTerm): Sketch {
    const { graph } = this;
    this.size++;
    switch (term.kind) {
      case "constant":
        return graph.fresh(term.type);
      case "variable":
        return this.variable(term);
      case "lambda":
        return this.lambda(term, graph.fresh(term.type));
      case "apply": {
        const callee = this.term(term.callee);
        for (const [i, arg] of term.args.entries()) this.into(arg, callee.parts[i]);
        return last(callee.parts);
      }
      case "operate":
        return this.operation(term);
      case "field": {
        const subject = this.term(term.subject);
        return term.label ? graph.fieldOfDyn(subject, term.index, false) : graph.field(subject, term.ctor, term.index);
      }
      case "cast":
      case "keyed": {
        const keys = term.kind === "keyed" ? term.keys : [];
        for (const key of keys) this.term(key);
        const result = graph.fresh(term.type);
        graph.cast(term.cast, this.term(term.subject), result, (ground) => keyOfSeal(ground, keys));
        return result;
      }
      case "block":
        for (const step of term.steps) this.step(step);
        return this.term(term.body);
      case "if":
      case "switch": {
        this.term(term.kind === "if" ? term.test : term.subject);
        const [first, ...others] = tailsOf(term);
        const result = this.term(first);
        for (const other of others) this.into(other, result);
        return result;
      }
      case "repeat": {
        this.bind(term.counter, this.term(term.from));
        this.term(term.to);
        const accumulator = this.bind(term.accumulator, this.term(term.init));
        this.into(term.body, accumulator);
        return accumulator;
      }
    }
  }

  private fromHost(sketch: Sketch): Sketch {
    if (sketch.type === DYN) this.graph.variant(sketch, FROM_HOST, UNIT, true);
    return sketch;
  }

  private operation(term: CoreTermOf<"operate">): Sketch {
    const { graph } = this;
    const operands = term.args.map((arg) => this.term(arg));
    const result = graph.fresh(term.type);
    switch (term.operator) {
      case "tuple":
      case "construct":
        for (const [i, operand] of operands.entries()) graph.unify(operand, graph.field(result, ctorBuiltBy(term), i));
        return result;
      case "box":
      case "vector":
        if (operands.length > 0) graph.unify(last(operands), result.parts[0]);
        return result;
      case "unbox":
      case "vector-ref":
      case "cell-ref":
        return operands[0].parts[0];
      case "box-set!":
      case "vector-set!":
      case "cell-set!":
        graph.unify(last(operands), operands[0].parts[0]);
        return result;
      case "extern":
        return this.fromHost(result);
      case "export":
        for (const param of operands[0].parts.slice(0, -1)) this.fromHost(param);
        return result;
      default:
        return result;
    }
  }
}

export function inferSketches(program: CoreProgram): Inferred {
  const inferrer = new Inferrer();
  for (const step of program) inferrer.step(step);
  return inferrer;
}
