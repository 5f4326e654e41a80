/**
 * The term that a machine's state stands for. Boxes, vectors and `letrec` variables are in the store, so they stay
 * as names. Sharing can make a term exponentially larger than the state, so the reader takes a budget.
 */
import { block, construct, lambda, mapChildren, type Term, use, type Variable } from "../ir/calculi/term.js";
import { resultOf, type Type } from "../ir/types/type.js";
import type { Focus } from "./machine.js";
import type { Bindings, EvaluationFrame, Value } from "./value.js";

export class Readback<C> {
  /** The variables that stand for something in the store, or for what the budget left out. */
  readonly stored = new Set<Variable>();

  /** @param budget how many values to read before writing … for the rest */
  constructor(private budget: number) {}

  get isExhausted(): boolean {
    return this.budget < 0;
  }

  /** The term in focus, inside these frames. */
  state(focus: Focus<C>, frames: readonly EvaluationFrame<C>[]): Term<C> {
    const inner = focus.kind === "term" ? this.term(focus.term, focus.environment) : this.value(focus);
    return frames.reduceRight((hole, frame) => this.frame(frame, hole), inner);
  }

  private name(variable: Variable): Term<C> {
    this.stored.add(variable);
    return use(variable);
  }

  private omitted(type: Type): Term<C> {
    return this.name({ name: "…", type });
  }

  private value(value: Value<C>): Term<C> {
    if (value.kind === "constant") return value;
    if (this.budget-- <= 0) return this.omitted(value.type);
    switch (value.kind) {
      case "location":
        return this.name(value.variable);
      case "closure":
        return value.variable ? this.name(value.variable) : this.term(value.lambda, value.environment);
      case "cast":
        return { ...value, subject: this.value(value.subject) };
      case "continuation": {
        const x = { name: "x", type: value.type.parts[0] };
        const body = value.frames.reduceRight((hole, frame) => this.frame(frame, hole), use<C>(x));
        return lambda([x], { kind: "reset", type: resultOf(value.type), body });
      }
      case "printer":
        return this.name({ name: "print-rest", type: value.type });
      case "package":
        return { kind: "pack", type: value.type, hidden: value.hidden, subject: this.value(value.content) };
      case "record":
        return construct(
          value.ctor,
          value.fields.map((field) => this.value(field)),
          value.type,
        );
    }
  }

  private term(term: Term<C>, environment: Bindings<C>): Term<C> {
    if (term.kind !== "variable") return mapChildren(term, (child) => this.term(child, environment));
    const found = environment.find(term.variable);
    return !found ? term : found.kind === "slot" ? this.name(term.variable) : this.value(found);
  }

  private frame({ term, environment, values, next }: EvaluationFrame<C>, hole: Term<C>): Term<C> {
    const left =
      term.kind === "block"
        ? block(term.steps.slice(next), term.body)
        : term.kind === "letrec"
          ? { ...term, steps: term.steps.slice(next) }
          : term;
    let position = 0;
    return mapChildren(left, (child) => {
      const i = position++;
      return i < values.length ? this.value(values[i]) : i === values.length ? hole : this.term(child, environment);
    });
  }
}
