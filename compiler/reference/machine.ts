/**
 * A small-step evaluator for any of the four calculi. It holds the term as a stack of frames around the part in
 * focus, with environments in place of substitution. So a step takes no recursion and no time in proportion to
 * the program. readback.ts turns the state back into the term that the paper's rules would have given.
 */

import { ctorBuiltBy } from "../ir/calculi/operation.js";
import { apply, constant, definitionOf, type Term, type TermOf } from "../ir/calculi/term.js";
import { showLongTuple } from "../ir/failure.js";
import { INT } from "../ir/types/type.js";
import { last, present } from "../support/collections.js";
import { Extensions, finishWrap, operandOfExtension } from "./extensions.js";
import type { RuntimeLibrary } from "./library.js";
import { Operations } from "./operations.js";
import { blameFor, type Reduction, withCast } from "./reduction.js";
import { injectionOf, type Rules } from "./rules.js";
import { State } from "./state.js";
import { Store } from "./store.js";
import {
  asTerm,
  Bindings,
  type CastValue,
  type EvaluationFrame,
  readTooEarly,
  recordOf,
  scalarOf,
  underInjection,
  type Value,
} from "./value.js";

export interface Limits {
  readonly frames: number;
  readonly cells: number;
}

/** Child `i` of a term, if it is one that is evaluated before the term itself reduces. */
function operandOf<C>(term: Term<C>, i: number): Term<C> | undefined {
  switch (term.kind) {
    case "apply":
      return i === 0 ? term.callee : term.args[i - 1];
    case "operate":
      return term.args[i];
    case "field":
    case "cast":
    case "switch":
      return i === 0 ? term.subject : undefined;
    case "if":
      return i === 0 ? term.test : undefined;
    case "repeat":
      return [term.from, term.to, term.init][i];
    case "block":
    case "letrec": {
      const step = term.steps.at(i);
      return step && definitionOf(step).init;
    }
    case "constant":
    case "lambda":
    case "variable":
      return undefined;
    default:
      return operandOfExtension(term, i);
  }
}

export class Machine<C> extends State<C> {
  readonly extensions: Extensions<C>;
  private readonly operations: Operations<C>;

  constructor(
    program: Term<C>,
    private readonly rules: Rules<C>,
    library: RuntimeLibrary,
    limits: Limits,
  ) {
    super(program, limits.frames);
    const store = new Store<C>(library, limits.cells);
    this.extensions = new Extensions(this, rules, store);
    this.operations = new Operations(rules, library, store, this.extensions);
  }

  /** Makes one reduction and gives its rule, or nothing if the term is a value. Throws a Stop if the program fails. */
  step(): string | undefined {
    for (;;) {
      const { focus } = this;
      if (focus.kind !== "term" && this.frames.length === 0) return undefined;
      const rule = focus.kind === "term" ? this.enter(focus.term, focus.environment) : this.deliver(focus);
      if (rule) return rule;
    }
  }

  /** Merges a cast with the one just outside it, in a calculus that does so. */
  private merge(subject: Term<C>, inner: C, environment: Bindings<C>): string | undefined {
    const { merge } = this.rules;
    const outer = this.frames.at(-1)?.term;
    if (!merge || outer?.kind !== "cast") return undefined;
    this.pop();
    this.evaluate(withCast(subject, { cast: merge.of(inner, outer.cast), to: outer.type }), environment);
    return merge.rule;
  }

  private enter(term: Term<C>, environment: Bindings<C>): string | undefined {
    switch (term.kind) {
      case "constant":
        this.focus = term;
        return undefined;
      case "lambda":
        this.focus = { kind: "closure", type: term.type, lambda: term, environment };
        return undefined;
      case "variable":
        return this.lookUp(term, environment);
      case "cast": {
        const rule = this.merge(term.subject, term.cast, environment);
        if (rule) return rule;
        break;
      }
      case "letrec":
        for (const { variable } of term.steps) if (variable) environment.set(variable, { kind: "slot" });
    }
    const frame = { term, environment, values: [], next: 0 };
    this.push(frame);
    return this.advance(frame);
  }

  /** A named function is a value as it stands. Reading any other `letrec` variable is a step. */
  private lookUp({ variable, span }: TermOf<C, "variable">, environment: Bindings<C>): string | undefined {
    const found = present(environment.find(variable), variable.name);
    const value = found.kind === "slot" ? found.value : found;
    if (!value) throw readTooEarly(variable.name, span);
    this.focus = value;
    const isNamedFunction = value.kind === "closure" && value.variable === variable;
    return found.kind === "slot" && !isNamedFunction ? "LOOKUP" : undefined;
  }

  /** Gives the value in focus to the frame that waits for it. */
  private deliver(value: Value<C>): string | undefined {
    const frame = last(this.frames);
    const { term } = frame;
    if (value.kind === "cast" && term.kind === "cast") {
      const rule = this.merge(asTerm(value.subject), value.cast, this.empty);
      if (rule) return rule;
    }
    if (term.kind === "block" || term.kind === "letrec") return this.bind(frame, term, value);
    frame.values.push(value);
    frame.next = frame.values.length;
    return this.advance(frame);
  }

  /** Ends a step of a block or a `letrec`. */
  private bind(frame: EvaluationFrame<C>, term: TermOf<C, "block" | "letrec">, value: Value<C>): string | undefined {
    const { environment } = frame;
    const { variable, init } = definitionOf(term.steps[frame.next++]);
    this.advance(frame);
    if (!variable) return "BEGIN";
    if (term.kind === "block") {
      environment.set(variable, value);
      return "LET";
    }
    const slot = environment.get(variable);
    if (slot?.kind !== "slot") throw new Error(`stuck: ${variable.name} is not being defined`);
    const isFunction = value.kind === "closure" && init.kind === value.lambda.kind;
    slot.value = isFunction ? { ...value, variable } : value;
    return isFunction ? undefined : "DEFINE";
  }

  /** Goes on to the top frame's next operand, or reduces its term if it has them all. */
  private advance({ term, environment, values, next }: EvaluationFrame<C>): string | undefined {
    const operand = operandOf(term, next);
    if (operand) return this.evaluate(operand, environment);
    this.pop();
    const [first] = values;
    switch (term.kind) {
      case "block":
      case "letrec":
        return this.evaluate(term.body, environment);
      case "apply":
        return this.call(first, values.slice(1));
      case "operate":
        if (term.operator !== "tuple" && term.operator !== "construct")
          return this.contract(this.operations.reduce(term, values));
        this.focus = { kind: "record", type: term.type, ctor: ctorBuiltBy(term), fields: values };
        return undefined;
      case "field":
        return this.contract(this.field(term, first));
      case "cast": {
        const redex: CastValue<C> = { kind: "cast", type: term.type, subject: first, cast: term.cast };
        const reduction = this.rules.reduce(redex);
        this.focus = redex;
        return reduction && this.contract(reduction);
      }
      case "if":
        this.evaluate(scalarOf(first) ? term.yes : term.no, environment);
        return "IF";
      case "switch": {
        const chosen = term.cases.find(({ keys }) => keys.includes(scalarOf(first) as bigint));
        this.evaluate(chosen?.body ?? term.otherwise, environment);
        return "SWITCH";
      }
      case "repeat":
        return this.repeat(term, values, environment);
      case "constant":
      case "lambda":
      case "variable":
        throw new Error(`stuck: a ${term.kind} has no operands`);
      default:
        return this.extensions.reduce(term, values, environment);
    }
  }

  private call(callee: Value<C>, args: readonly Value<C>[]): string {
    if (callee.kind === "cast") {
      // (V⟨c … → d⟩) W …  ⟶  (V W⟨c⟩ …)⟨d⟩, in each calculus's own casts
      const parts = this.rules.parts(callee);
      const castArgs = args.map((arg, i) => withCast(asTerm(arg), parts[i]));
      const call = withCast(apply(asTerm(callee.subject), castArgs), parts[args.length]);
      return this.contract({ rule: "WRAP", result: finishWrap(call, callee, parts.slice(args.length + 1)) });
    }
    if (callee.kind !== "closure" || callee.lambda.kind !== "lambda") return this.extensions.call(callee, args);
    // (λx … . N) V …  ⟶  N[x := V] …
    const environment = new Bindings(callee.environment);
    for (let i = 0; i < args.length; i++) environment.set(callee.lambda.params[i], args[i]);
    this.evaluate(callee.lambda.body, environment);
    return "β";
  }

  private field({ index, label }: TermOf<C, "field">, subject: Value<C>): Reduction<C> {
    const read = (record: Value<C>): Reduction<C> => ({
      rule: "FIELD",
      result: asTerm(recordOf(record).fields[index]),
    });
    if (!label) return read(subject);
    // The subject is a Dyn, which must be a tuple that is long enough.
    const content = underInjection(subject);
    const tag = injectionOf(subject, this.rules);
    if (tag.ground.kind === "Tuple" && index < tag.ground.parts.length) return read(content);
    if (!this.rules.hasLabels) return { rule: "FIELD", result: { kind: "blame" } };
    return { rule: "FIELD", result: blameFor(label, showLongTuple(index), tag, content) };
  }

  /** (repeat (i m n) [a V] E)  ⟶  V if m ≥ n, and otherwise (repeat (i m+1 n) [a E[i := m][a := V]] E) */
  private repeat(
    term: TermOf<C, "repeat">,
    [from, to, carried]: readonly Value<C>[],
    environment: Bindings<C>,
  ): string {
    const counter = scalarOf(from) as bigint;
    if (counter >= (scalarOf(to) as bigint)) this.focus = carried;
    else {
      this.push({ term, environment, values: [constant(INT, counter + 1n), to], next: 2 });
      this.evaluate(term.body, new Bindings(environment).set(term.counter, from).set(term.accumulator, carried));
    }
    return "REPEAT";
  }
}
