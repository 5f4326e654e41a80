/**
 * A small-step evaluator for any of the four calculi. It holds the term as a stack of frames around the part in
 * focus, with environments in place of substitution. So a step takes no recursion and no time in proportion to
 * the program. readback.ts turns the state back into the term that the paper's rules would have given.
 */

import { boundGuard } from "../extensions/contracts/evaluate.js";
import { answersOf } from "../extensions/control/types.js";
import { Sealing } from "../extensions/polymorphism/evaluate.js";
import { ctorBuiltBy } from "../ir/calculi/operation.js";
import { apply, constant, type Term, type TermOf, use } from "../ir/calculi/term.js";
import { showLongTuple } from "../ir/failure.js";
import { functionType, INT, resultOf } from "../ir/types/type.js";
import { last, present } from "../support/collections.js";
import type { RuntimeLibrary } from "./library.js";
import { Operations, readTooEarly, scalarOf } from "./operations.js";
import {
  blameFor,
  injectionOf,
  type Part,
  type Reduction,
  type Rules,
  recordOf,
  underInjection,
  withCast,
} from "./rules.js";
import { asTerm, Bindings, type CastValue, type EvaluationFrame, type LetrecSlot, Stop, type Value } from "./value.js";

export type Focus<C> = Value<C> | { readonly kind: "term"; readonly term: Term<C>; readonly environment: Bindings<C> };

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
    case "keyed":
      return term.keys[i];
    case "field":
    case "cast":
    case "switch":
    case "inst":
    case "pack":
    case "unpack":
      return i === 0 ? term.subject : undefined;
    case "reset":
      return i === 0 ? term.body : undefined;
    case "if":
      return i === 0 ? term.test : undefined;
    case "repeat":
      return [term.from, term.to, term.init][i];
    case "block":
    case "letrec": {
      const step = term.steps.at(i);
      if (step?.kind === "functions") throw new Error("the evaluators take terms from before optimisation");
      return step?.init;
    }
    default:
      return undefined;
  }
}

/** The rest of R_WRAP, if a cast has answer types:   (shift k ((reset ((k M) : α′ ⇒¬p α)) : β ⇒p β′)) */
function watching<C>(call: Term<C>, [before, after]: readonly Part<C>[], proxy: CastValue<C>): Term<C> {
  if (!before) return call;
  const variable = { name: "k", type: functionType([call.type], answersOf(proxy.type)[0]) };
  const body = withCast(apply<C>(use(variable), [call]), before);
  return {
    kind: "shift",
    type: call.type,
    variable,
    body: withCast<C>({ kind: "reset", type: answersOf(proxy.subject.type)[1], body }, after),
  };
}

export class Machine<C> {
  readonly frames: EvaluationFrame<C>[] = [];
  focus: Focus<C>;
  private castFrames = 0;
  readonly operations: Operations<C>;
  private readonly sealing?: Sealing<C>;
  /** For terms that hold only values. */
  private readonly empty = new Bindings<C>();

  constructor(
    program: Term<C>,
    private readonly rules: Rules<C>,
    library: RuntimeLibrary,
    private readonly limits: Limits,
  ) {
    this.focus = { kind: "term", term: program, environment: new Bindings() };
    this.operations = new Operations(rules, library, limits.cells);
    this.sealing = rules.seals && new Sealing(rules.seals);
  }

  /** How many casts wait for the value of the term in focus. */
  get pendingCasts(): number {
    let count = this.castFrames;
    if (this.focus.kind === "term") for (let { term } = this.focus; term.kind === "cast"; term = term.subject) count++;
    return count;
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

  private evaluate(term: Term<C>, environment: Bindings<C>): undefined {
    this.focus = { kind: "term", term, environment };
  }

  private contract({ rule, result }: Reduction<C>): string {
    if (result.kind === "blame") throw new Stop(result, rule);
    this.evaluate(result, this.empty);
    return rule;
  }

  private push(frame: EvaluationFrame<C>): void {
    if (this.frames.push(frame) > this.limits.frames) throw new Stop({ kind: "out of stack" });
    if (frame.term.kind === "cast") this.castFrames++;
  }

  private pop(): void {
    if (this.frames.pop()?.term.kind === "cast") this.castFrames--;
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
      case "tlambda":
        this.focus = { kind: "closure", type: term.type, lambda: term, environment };
        return undefined;
      case "variable":
        return this.lookUp(term, environment);
      case "cast": {
        const rule = this.merge(term.subject, term.cast, environment);
        if (rule) return rule;
        break;
      }
      case "shift":
        return this.shift(term, environment);
      case "letrec":
        for (const { variable } of term.steps) if (variable) environment.set(variable, { kind: "slot" });
    }
    const frame = { term, environment, values: [], next: 0 };
    this.push(frame);
    return this.advance(frame);
  }

  /** (reset F[(shift k M)])  ⟶  (reset M[k := (lambda (x) (reset F[x]))]) */
  private shift({ variable, body }: TermOf<C, "shift">, environment: Bindings<C>): string {
    const frames = this.frames.slice(this.frames.findLastIndex(({ term }) => term.kind === "reset") + 1);
    for (const _ of frames) this.pop();
    this.evaluate(body, new Bindings(environment).set(variable, { kind: "continuation", type: variable.type, frames }));
    return "SHIFT";
  }

  /** A continuation may be called again, so its frames go on as copies. */
  private resume({ frames, type }: Value<C> & { kind: "continuation" }, value: Value<C>): string {
    this.push({
      term: { kind: "reset", type: resultOf(type), body: asTerm(value) },
      environment: this.empty,
      values: [],
      next: 0,
    });
    for (const frame of frames)
      this.push({ ...frame, environment: frame.environment.copy(), values: [...frame.values] });
    this.focus = value;
    return "β";
  }

  /** A named function is a value as it stands. Reading any other `letrec` variable is a step. */
  private lookUp({ variable, span }: TermOf<C, "variable">, environment: Bindings<C>): string | undefined {
    const found = present(environment.find(variable), variable.name);
    const value = found.kind === "slot" ? found.value : found;
    if (!value) throw readTooEarly(variable.name, span);
    this.focus = value;
    return found.kind === "slot" && !(value.kind === "closure" && value.variable === variable) ? "LOOKUP" : undefined;
  }

  private deliver(value: Value<C>): string | undefined {
    const frame = last(this.frames);
    const { term, environment } = frame;
    const merged =
      value.kind === "cast" && term.kind === "cast" && this.merge(asTerm(value.subject), value.cast, this.empty);
    if (merged) return merged;
    if (term.kind !== "block" && term.kind !== "letrec") {
      frame.next = frame.values.push(value);
      return this.advance(frame);
    }
    const step = term.steps[frame.next++];
    const variable = step.kind === "value" ? step.variable : undefined;
    this.advance(frame);
    if (!variable) return "BEGIN";
    if (term.kind === "block") {
      environment.set(variable, value);
      return "LET";
    }
    const isFunction = value.kind === "closure" && step.kind === "value" && step.init.kind === value.lambda.kind;
    (environment.get(variable) as LetrecSlot<C>).value = isFunction ? { ...value, variable } : value;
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
      case "keyed": {
        const cast = present(this.rules.withGuards, "rules for guards")(term.cast, (guard) =>
          boundGuard(guard, values),
        );
        return this.evaluate(withCast(term.subject, { cast, to: term.type }), environment);
      }
      case "reset":
        this.focus = first;
        return "RESET";
      case "pack":
        this.focus = { kind: "package", type: term.type, hidden: term.hidden, content: first };
        return undefined;
      case "inst":
      case "unpack": {
        const sealing = present(this.sealing, "rules for seals");
        const next = term.kind === "inst" ? sealing.instantiate(term, first) : sealing.unpack(term, first, environment);
        this.evaluate(next.term, next.environment ?? this.empty);
        return next.rule;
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
      default:
        throw new Error(`stuck: a ${term.kind} has no operands`);
    }
  }

  private call(callee: Value<C>, args: readonly Value<C>[]): string {
    if (callee.kind === "cast") {
      // (V⟨c … → d⟩) W …  ⟶  (V W⟨c⟩ …)⟨d⟩, in each calculus's own casts
      const parts = this.rules.parts(callee);
      const cast = args.map((arg, i) => withCast(asTerm(arg), parts[i]));
      const call = apply(asTerm(callee.subject), cast);
      const [result, ...answers] = parts.slice(args.length);
      return this.contract({ rule: "WRAP", result: watching(withCast(call, result), answers, callee) });
    }
    if (callee.kind === "printer") return this.contract({ rule: "PRINT", result: callee.resume(args[0]) });
    if (callee.kind === "continuation") return this.resume(callee, args[0]);
    if (callee.kind !== "closure" || callee.lambda.kind !== "lambda")
      throw new Error(`stuck: a ${callee.kind} is not a function`);
    // (λx … . N) V …  ⟶  N[x := V] …
    const environment = new Bindings(callee.environment);
    for (let i = 0; i < args.length; i++) environment.set(callee.lambda.params[i], args[i]);
    this.evaluate(callee.lambda.body, environment);
    return "β";
  }

  private field({ index, label }: TermOf<C, "field">, subject: Value<C>): Reduction<C> {
    const tuple = label ? underInjection(subject) : subject;
    const tag = label ? injectionOf(subject, this.rules) : { ground: tuple.type };
    if (!label || (tag.ground.kind === "Tuple" && index < tag.ground.parts.length)) {
      return { rule: "FIELD", result: asTerm(recordOf(tuple).fields[index]) };
    }
    const result = this.rules.hasLabels
      ? blameFor(label, showLongTuple(index), tag, tuple)
      : { kind: "blame" as const };
    return { rule: "FIELD", result };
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
