/**
 * Gives each Dyn that can hold only one kind of value that value's own type, across calls, tuples, boxes and
 * vectors. The casts around it then do nothing and disappear, proxies included. Takes and gives the core.
 *
 *   (define (twice f x) (f (f x)))  (twice add1 40)    →    twice : ((Int -> Int) Int -> Int)
 *
 * One walk over the program tells the flow graph where values go, and returns for each term a way to build it
 * again once the graph is solved.
 */

import { type Canonical, identity, injection } from "../../ir/calculi/canonical.js";
import { ctorBuiltBy } from "../../ir/calculi/operation.js";
import { isScalarOperator } from "../../ir/calculi/primitives.js";
import type { KindTest } from "../../ir/types/kind-test.js";
import { isStatic, type Type } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { cached, last, present } from "../../support/collections.js";
import { belongsToExtension } from "../core/extensions.js";
import {
  apply,
  block,
  type CoreLambda,
  type CoreProgram,
  type CoreStep,
  type CoreTerm,
  type CoreTermOf,
  type CoreVariable,
  coerce,
  conditional,
  constant,
  define,
  lambda,
  operate,
  use,
} from "../core/term.js";
import { BOOL, DYN } from "../core/types.js";
import { tailsOf } from "../core/walk.js";
import { flowThroughExtension } from "./extensions.js";
import { answerOf, FlowGraph, type FlowNode, tuplesWithField } from "./flow.js";
import { Retyping } from "./retype.js";

type Later<T> = (solution: Retyping) => T;

/** Where a term's value is, and the term to be. */
interface Analysed {
  readonly node: FlowNode;
  readonly build: Later<CoreTerm>;
}

function buildAll<T>(items: readonly Later<T>[], solution: Retyping): T[] {
  return items.map((item) => item(solution));
}

class Recoverer {
  readonly graph = new FlowGraph();
  private readonly nodes = new Map<CoreVariable, FlowNode>();
  private readonly variables = new Map<CoreVariable, CoreVariable>();
  readonly inspected = new Map<CoreTerm, FlowNode[]>();

  step(step: CoreStep): Later<CoreStep> {
    if (step.kind === "value") {
      const { variable } = step;
      const init = this.analyse(step.init);
      if (variable) this.nodes.set(variable, init.node);
      return (solution) => define(variable && this.variable(variable, solution), init.build(solution));
    }
    for (const { variable } of step.functions) this.nodes.set(variable, this.graph.fresh(variable.type));
    const lambdas = step.functions.map((named) => this.lambda(named.lambda, this.nodeOf(named.variable)));
    return (solution) => ({
      kind: "functions",
      functions: step.functions.map(({ variable }, i) => ({
        variable: this.variable(variable, solution),
        lambda: lambdas[i](solution),
      })),
    });
  }

  nodeOf(variable: CoreVariable): FlowNode {
    return present(this.nodes.get(variable), variable.name);
  }

  private variable(old: CoreVariable, solution: Retyping): CoreVariable {
    return cached(this.variables, old, () => ({ ...old, type: solution.typeOf(this.nodeOf(old)) }));
  }

  private lambda({ params, body, span }: CoreLambda, node: FlowNode): Later<CoreLambda> {
    for (const [i, param] of params.entries()) this.nodes.set(param, node.parts[i]);
    const build = this.into(body, last(node.parts), true);
    return (solution) =>
      lambda(
        params.map((param) => this.variable(param, solution)),
        build(solution),
        span,
      );
  }

  private through(subject: Analysed, s: Canonical, target: FlowNode, span: Span): Later<CoreTerm> {
    this.graph.cast(s, subject.node, target);
    return (solution) =>
      coerce(subject.build(solution), {
        coercion: solution.coercion(s, subject.node, target),
        to: solution.typeOf(target),
        span,
      });
  }

  /** A term whose value goes to `target`. */
  private into(term: CoreTerm, target: FlowNode, isTail = false): Later<CoreTerm> {
    const { span } = term;
    const tail = (inner: CoreTerm): Later<CoreTerm> => this.into(inner, target, isTail);
    switch (term.kind) {
      case "block": {
        const steps = term.steps.map((step) => this.step(step));
        const body = tail(term.body);
        return (solution) => block(buildAll(steps, solution), body(solution), span);
      }
      case "if": {
        const test = this.analyse(term.test).build;
        const yes = tail(term.yes);
        const no = tail(term.no);
        return (solution) => conditional(test(solution), yes(solution), no(solution), span);
      }
      case "switch": {
        const subject = this.analyse(term.subject).build;
        const branches = tailsOf(term).map(tail);
        return (solution) => {
          const bodies = buildAll(branches, solution);
          const cases = term.cases.map(({ keys }, i) => ({ keys, body: bodies[i] }));
          return {
            kind: "switch",
            type: bodies[0].type,
            span,
            subject: subject(solution),
            cases,
            otherwise: last(bodies),
          };
        };
      }
      case "cast":
        return this.through(this.analyse(term.subject), term.cast, target, span);
      default: {
        const value = this.analyse(term);
        if (isStatic(term.type)) return value.build;
        // Caller and callee return alike, so that a tail call without a cast does not gain one.
        if (isTail && term.kind === "apply") this.graph.unify(value.node, target);
        return this.through(value, identity(term.type), target, span);
      }
    }
  }

  private analyse(term: CoreTerm): Analysed {
    const { graph } = this;
    const { span } = term;
    switch (term.kind) {
      case "constant":
        return { node: graph.fresh(term.type), build: () => term };
      case "variable":
        return {
          node: this.nodeOf(term.variable),
          build: (solution) => use(this.variable(term.variable, solution), span),
        };
      case "lambda": {
        const node = graph.fresh(term.type);
        return { node, build: this.lambda(term, node) };
      }
      case "apply": {
        const callee = this.analyse(term.callee);
        const args = term.args.map((arg, i) => this.into(arg, callee.node.parts[i]));
        return {
          node: last(callee.node.parts),
          build: (solution) => apply(callee.build(solution), buildAll(args, solution), span),
        };
      }
      case "operate":
        return this.operation(term);
      case "field":
        return this.field(term);
      case "repeat":
        return this.repeat(term);
      case "keyed": {
        const keys = term.keys.map((key) => this.into(key, graph.opaque(key.type)));
        const subject = this.into(term.subject, graph.opaque(term.subject.type), true);
        return {
          node: graph.opaque(term.type),
          build: (solution) => ({ ...term, keys: buildAll(keys, solution), subject: subject(solution) }),
        };
      }
      case "block":
      case "if":
      case "switch":
      case "cast": {
        const node = graph.fresh(term.type);
        return { node, build: this.into(term, node) };
      }
    }
  }

  /** An operand that `term` only looks at, and so takes at whatever type it comes to have. */
  private inspect(term: CoreTerm, operand: CoreTerm): Analysed {
    const analysed = this.analyse(operand);
    if (!isStatic(operand.type)) cached(this.inspected, term, () => []).push(analysed.node);
    return analysed;
  }

  private operation(term: CoreTermOf<"operate">): Analysed {
    const { graph } = this;
    const { args, type } = term;
    const asItIs = (arg: CoreTerm): Later<CoreTerm> => this.inspect(term, arg).build;
    const done = (node: FlowNode, operands: readonly Later<CoreTerm>[]): Analysed => ({
      node,
      build: (solution) => ({ ...term, args: buildAll(operands, solution), type: solution.typeOf(node) }),
    });
    if (belongsToExtension(term)) {
      const { result, operand } = flowThroughExtension(term, graph);
      return done(
        result(type),
        args.map((arg) => (operand ? this.into(arg, operand(arg.type)) : asItIs(arg))),
      );
    }
    const { operator } = term;
    if (operator === "unbox" || operator === "vector-ref" || operator === "cell-ref") {
      const holder = this.analyse(args[0]);
      return done(holder.node.parts[0], [holder.build, ...args.slice(1).map(asItIs)]);
    }
    const crossing = (each: Type): FlowNode => (each === DYN ? graph.open() : graph.fresh(each));
    const result = operator === "extern" ? crossing(type) : graph.fresh(type);
    if (isScalarOperator(operator)) return done(result, args.map(asItIs));
    switch (operator) {
      case "extern":
        return done(
          result,
          args.map((arg) => this.into(arg, crossing(arg.type))),
        );
      case "export": {
        const adapter = this.analyse(args[0]);
        for (const part of adapter.node.parts) graph.unify(part, crossing(part.type));
        return done(result, [adapter.build]);
      }
      case "is?":
        return { node: result, build: this.kindTest(this.inspect(term, args[0]), term.test, term.span) };
      case "tuple":
      case "construct":
      case "box":
        return done(
          result,
          args.map((arg, i) => this.into(arg, graph.field(result, ctorBuiltBy(term), i))),
        );
      case "vector":
        return done(result, args.length === 0 ? [] : [asItIs(args[0]), this.into(args[1], result.parts[0])]);
      case "box-set!":
      case "vector-set!":
      case "cell-set!": {
        const holder = this.analyse(args[0]);
        const indices = args.slice(1, -1).map(asItIs);
        return done(result, [holder.build, ...indices, this.into(last(args), holder.node.parts[0])]);
      }
      case "cell":
      case "vector-length":
      case "tag":
      case "display":
      case "error":
      case "no-match":
      case "print":
        return done(result, args.map(asItIs));
    }
  }

  private kindTest(subject: Analysed, test: KindTest, span: Span): Later<CoreTerm> {
    return (solution) => {
      const answer = answerOf(test, subject.node);
      const dyn = subject.build(solution);
      if (answer === undefined) return operate({ operator: "is?", test }, [dyn], BOOL, span);
      return block([define(undefined, dyn)], constant(BOOL, answer, span), span);
    };
  }

  private field(term: CoreTermOf<"field">): Analysed {
    if (term.label) return this.fieldOfDyn(term, this.inspect(term, term.subject));
    const subject = this.analyse(term.subject);
    const node = this.graph.field(subject.node, term.ctor, term.index);
    return { node, build: (solution) => ({ ...term, type: solution.typeOf(node), subject: subject.build(solution) }) };
  }

  private fieldOfDyn({ index, label, span }: CoreTermOf<"field">, subject: Analysed): Analysed {
    const node = this.graph.fresh(DYN);
    this.graph.project(subject.node, index, node);
    const build = (solution: Retyping): CoreTerm => {
      const built = subject.build(solution);
      const isTagged = built.type === DYN;
      const to = solution.typeOf(node);
      const tuples = tuplesWithField(subject.node, index);
      if (tuples.length !== 1) {
        const dyn = isTagged ? built : coerce(built, { coercion: injection(built.type), to: DYN, span });
        const read: CoreTerm = { kind: "field", type: DYN, span, subject: dyn, index, label };
        return coerce(read, { coercion: solution.fromTagged(node), to, span });
      }
      const [tuple] = tuples;
      const part = tuple.parts[index];
      const check = isTagged ? { label, layout: solution.typeOf(tuple) } : {};
      const read: CoreTerm = { kind: "field", type: solution.typeOf(part), span, subject: built, index, ...check };
      return coerce(read, { coercion: solution.coercion(identity(DYN), part, node), to, span });
    };
    return { node, build };
  }

  private repeat(term: CoreTermOf<"repeat">): Analysed {
    const node = this.graph.fresh(term.type);
    this.nodes.set(term.counter, this.graph.fresh(term.counter.type)).set(term.accumulator, node);
    const from = this.analyse(term.from).build;
    const to = this.analyse(term.to).build;
    const init = this.into(term.init, node);
    const body = this.into(term.body, node);
    const build = (solution: Retyping): CoreTerm => ({
      ...term,
      type: solution.typeOf(node),
      counter: this.variable(term.counter, solution),
      from: from(solution),
      to: to(solution),
      accumulator: this.variable(term.accumulator, solution),
      init: init(solution),
      body: body(solution),
    });
    return { node, build };
  }
}

/** Where the values of a program can go. */
export interface Flows {
  readonly graph: FlowGraph;
  /** For a term that looks at operands whatever they are, as `is?` and `display` do, the places of those that have Dyns. */
  readonly inspected: ReadonlyMap<CoreTerm, readonly FlowNode[]>;
  nodeOf(variable: CoreVariable): FlowNode;
}

export function findFlows(program: CoreProgram): Flows {
  const recoverer = new Recoverer();
  for (const step of program) recoverer.step(step);
  recoverer.graph.solve();
  return recoverer;
}

export function recoverTypes(program: CoreProgram): CoreProgram {
  const recoverer = new Recoverer();
  const steps = program.map((step) => recoverer.step(step));
  return buildAll(steps, new Retyping(recoverer.graph));
}
