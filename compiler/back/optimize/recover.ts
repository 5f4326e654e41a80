/**
 * Gives each Dyn that can hold only one kind of value that value's own type, across calls, tuples, boxes and
 * vectors. The casts around it then do nothing and disappear, proxies included. Takes and gives λS without `letrec`.
 *
 *   (define (twice f x) (f (f x)))  (twice add1 40)    →    twice : ((Int -> Int) Int -> Int)
 *
 * One walk over the program tells the flow graph where values go, and returns for each term a way to build it
 * again once the graph is solved.
 */

import { type Canonical, identity, injection } from "../../ir/calculi/canonical.js";
import { ctorBuiltBy } from "../../ir/calculi/operation.js";
import { isScalarOperator } from "../../ir/calculi/primitives.js";
import {
  apply,
  block,
  conditional,
  constant,
  define,
  type Lambda,
  lambda,
  type Step,
  type Term,
  type TermOf,
  tailsOf,
  use,
  type Variable,
} from "../../ir/calculi/term.js";
import { coerce } from "../../ir/calculi/translate.js";
import { type KindTest, passes } from "../../ir/types/kind-test.js";
import { BOOL, BOTTOM, DYN, type Type } from "../../ir/types/type.js";
import { cached, last, present } from "../../support/collections.js";
import { FlowGraph, type FlowNode, find, tuplesWithField } from "./flow.js";
import { Retyping } from "./retype.js";

type S = Term<Canonical>;
type Later<T> = (solution: Retyping) => T;

/** Where a term's value is, and the term to be. */
interface Analysed {
  readonly node: FlowNode;
  readonly build: Later<S>;
}

function buildAll<T>(items: readonly Later<T>[], solution: Retyping): T[] {
  return items.map((item) => item(solution));
}

class Recoverer {
  readonly graph = new FlowGraph();
  private readonly nodes = new Map<Variable, FlowNode>();
  private readonly variables = new Map<Variable, Variable>();

  step(step: Step<Canonical>): Later<Step<Canonical>> {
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

  private nodeOf(variable: Variable): FlowNode {
    return present(this.nodes.get(variable), variable.name);
  }

  private variable(old: Variable, solution: Retyping): Variable {
    return cached(this.variables, old, () => ({ ...old, type: solution.typeOf(this.nodeOf(old)) }));
  }

  private lambda({ params, body }: Lambda<Canonical>, node: FlowNode): Later<Lambda<Canonical>> {
    for (const [i, param] of params.entries()) this.nodes.set(param, node.parts[i]);
    const build = this.into(body, last(node.parts), true);
    return (solution) =>
      lambda(
        params.map((param) => this.variable(param, solution)),
        build(solution),
      );
  }

  private through(subject: Analysed, s: Canonical, target: FlowNode): Later<S> {
    this.graph.cast(s, subject.node, target);
    return (solution) =>
      coerce(subject.build(solution), solution.coercion(s, subject.node, target), solution.typeOf(target));
  }

  /** A term whose value goes to `target`. */
  private into(term: S, target: FlowNode, isTail = false): Later<S> {
    const tail = (inner: S): Later<S> => this.into(inner, target, isTail);
    switch (term.kind) {
      case "block": {
        const steps = term.steps.map((step) => this.step(step));
        const body = tail(term.body);
        return (solution) => block(buildAll(steps, solution), body(solution));
      }
      case "if": {
        const [test, yes, no] = [this.analyse(term.test).build, tail(term.yes), tail(term.no)];
        return (solution) => conditional(test(solution), yes(solution), no(solution));
      }
      case "switch": {
        const subject = this.analyse(term.subject).build;
        const branches = tailsOf(term).map(tail);
        return (solution) => {
          const bodies = buildAll(branches, solution);
          const cases = term.cases.map(({ keys }, i) => ({ keys, body: bodies[i] }));
          return { kind: "switch", type: bodies[0].type, subject: subject(solution), cases, otherwise: last(bodies) };
        };
      }
      case "cast":
        return this.through(this.analyse(term.subject), term.cast, target);
      default: {
        const value = this.analyse(term);
        if (this.graph.isStatic(term.type)) return value.build;
        // Caller and callee return alike, so that a tail call without a cast does not gain one.
        if (isTail && term.kind === "apply") this.graph.unify(value.node, target);
        return this.through(value, identity(term.type), target);
      }
    }
  }

  private analyse(term: S): Analysed {
    const { graph } = this;
    switch (term.kind) {
      case "constant":
        return { node: graph.fresh(term.type), build: () => term };
      case "variable":
        return { node: this.nodeOf(term.variable), build: (solution) => use(this.variable(term.variable, solution)) };
      case "lambda": {
        const node = graph.fresh(term.type);
        return { node, build: this.lambda(term, node) };
      }
      case "apply": {
        const callee = this.analyse(term.callee);
        const args = term.args.map((arg, i) => this.into(arg, callee.node.parts[i]));
        return {
          node: last(callee.node.parts),
          build: (solution) => apply(callee.build(solution), buildAll(args, solution)),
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
      case "letrec":
      case "tlambda":
      case "inst":
      case "pack":
      case "unpack":
      case "reset":
      case "shift":
        throw new Error(`a ${term.kind} must be gone before flow analysis`);
      default: {
        const node = graph.fresh(term.type);
        return { node, build: this.into(term, node) };
      }
    }
  }

  private operation(term: TermOf<Canonical, "operate">): Analysed {
    const { operator, args, type } = term;
    const plain = (arg: S): Later<S> => this.analyse(arg).build;
    const done = (node: FlowNode, operands: readonly Later<S>[]): Analysed => ({
      node,
      build: (solution) => ({ ...term, args: buildAll(operands, solution), type: solution.typeOf(node) }),
    });
    if (operator === "unbox" || operator === "vector-ref" || operator === "cell-ref") {
      const holder = this.analyse(args[0]);
      return done(holder.node.parts[0], [holder.build, ...args.slice(1).map(plain)]);
    }
    if (operator === "monotonic") return this.monotonic(term, done);
    const crossing = (each: Type): FlowNode => (each === DYN ? this.graph.open() : this.graph.fresh(each));
    const result = operator === "extern" ? crossing(type) : this.graph.fresh(type);
    if (isScalarOperator(operator)) return done(result, args.map(plain));
    switch (operator) {
      case "extern":
        return done(
          result,
          args.map((arg) => this.into(arg, crossing(arg.type))),
        );
      case "export": {
        const adapter = this.analyse(args[0]);
        for (const part of adapter.node.parts) this.graph.unify(part, crossing(part.type));
        return done(result, [adapter.build]);
      }
      case "bridge":
      case "control-bridge":
        return done(
          result,
          args.map((arg) => this.into(arg, this.graph.opaque(arg.type))),
        );
      case "is?":
        return { node: result, build: this.kindTest(this.analyse(args[0]), term.test) };
      case "tuple":
      case "construct":
      case "box":
        return done(
          result,
          args.map((arg, i) => this.into(arg, this.graph.field(result, ctorBuiltBy(term), i))),
        );
      case "vector":
        return done(result, args.length === 0 ? [] : [plain(args[0]), this.into(args[1], result.parts[0])]);
      case "box-set!":
      case "vector-set!":
      case "cell-set!": {
        const holder = this.analyse(args[0]);
        return done(result, [
          holder.build,
          ...args.slice(1, -1).map(plain),
          this.into(last(args), holder.node.parts[0]),
        ]);
      }
      case "history":
      case "cell":
      case "vector-length":
      case "tag":
      case "display":
      case "error":
      case "no-match":
      case "refute":
      case "print":
        return done(result, args.map(plain));
    }
  }

  /** The type of a monotonic cell does not show its elements, so all those of one type are one place. */
  private monotonic(
    { args, type }: TermOf<Canonical, "operate">,
    done: (node: FlowNode, operands: readonly Later<S>[]) => Analysed,
  ): Analysed {
    const placeOf = (each: Type): FlowNode => this.graph.sharedPlace("element", each);
    return done(
      placeOf(type),
      args.map((arg) => this.into(arg, placeOf(arg.type))),
    );
  }

  /** The answer is known where all that the Dyn can hold gives the same one. */
  private kindTest(subject: Analysed, test: KindTest): Later<S> {
    return (solution) => {
      const answers = new Set([...find(subject.node).variants.keys()].map((ground) => passes(test, ground)));
      const dyn = subject.build(solution);
      if (answers.size > 1 || find(subject.node).variants.has(BOTTOM))
        return { kind: "operate", type: BOOL, operator: "is?", args: [dyn], test };
      return block([define(undefined, dyn)], constant(BOOL, answers.has(true)));
    };
  }

  private field({ subject: tuple, index, label, ctor }: TermOf<Canonical, "field">): Analysed {
    const { graph } = this;
    const subject = this.analyse(tuple);
    if (!label) {
      const part = graph.field(subject.node, ctor, index);
      return {
        node: part,
        build: (solution) => ({
          kind: "field",
          type: solution.typeOf(part),
          subject: subject.build(solution),
          index,
          ctor,
        }),
      };
    }
    const node = graph.fresh(DYN);
    graph.project(subject.node, index, node);
    const build = (solution: Retyping): S => {
      const [built, type] = [subject.build(solution), solution.typeOf(node)];
      const tuples = tuplesWithField(subject.node, index);
      if (tuples.length !== 1) {
        const dyn = built.type === DYN ? built : coerce(built, injection(built.type), DYN);
        return coerce({ kind: "field", type: DYN, subject: dyn, index, label }, solution.fromTagged(node), type);
      }
      const part = tuples[0].parts[index];
      const check = built.type === DYN && { label, layout: solution.typeOf(tuples[0]) };
      const read: S = { kind: "field", type: solution.typeOf(part), subject: built, index, ...check };
      return coerce(read, solution.coercion(identity(DYN), part, node), type);
    };
    return { node, build };
  }

  private repeat(term: TermOf<Canonical, "repeat">): Analysed {
    const node = this.graph.fresh(term.type);
    this.nodes.set(term.counter, this.graph.fresh(term.counter.type)).set(term.accumulator, node);
    const parts = [
      this.analyse(term.from).build,
      this.analyse(term.to).build,
      this.into(term.init, node),
      this.into(term.body, node),
    ];
    const build = (solution: Retyping): S => {
      const [from, to, init, body] = buildAll(parts, solution);
      const [counter, accumulator] = [term.counter, term.accumulator].map((variable) =>
        this.variable(variable, solution),
      );
      return { kind: "repeat", type: accumulator.type, counter, from, to, accumulator, init, body };
    };
    return { node, build };
  }
}

export function recoverTypes(program: readonly Step<Canonical>[]): Step<Canonical>[] {
  const recoverer = new Recoverer();
  const steps = program.map((step) => recoverer.step(step));
  return buildAll(steps, new Retyping(recoverer.graph));
}
