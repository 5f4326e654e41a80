/**
 * The term that a machine's state stands for. Boxes, vectors and `letrec` variables are in the store, so they stay
 * as names. Sharing can make a term exponentially larger than the state, so the reader takes a budget.
 */

import { block, construct, type Term, use, type Variable } from "../ir/calculi/term.js";
import { mapChildren } from "../ir/calculi/walk.js";
import type { Type } from "../ir/types/type.js";
import { type Reader, readExtensionValue } from "./extensions.js";
import type { Focus } from "./state.js";
import type { Bindings, EvaluationFrame, Value } from "./value.js";

/** What is left of a term that has steps, once some of them have run. */
function withoutFirstSteps<C>(term: Term<C>, count: number): Term<C> {
  if (term.kind === "block") return block(term.steps.slice(count), term.body);
  return term.kind === "letrec" ? { ...term, steps: term.steps.slice(count) } : term;
}

export class Readback<C> implements Reader<C> {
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
    return this.fill(frames, inner);
  }

  fill(frames: readonly EvaluationFrame<C>[], inner: Term<C>): Term<C> {
    return frames.reduceRight((hole, frame) => this.frame(frame, hole), inner);
  }

  name(variable: Variable): Term<C> {
    this.stored.add(variable);
    return use(variable);
  }

  private omitted(type: Type): Term<C> {
    return this.name({ name: "…", type });
  }

  value(value: Value<C>): Term<C> {
    if (value.kind === "constant") return value;
    if (this.budget-- <= 0) return this.omitted(value.type);
    switch (value.kind) {
      case "location":
        return this.name(value.variable);
      case "closure":
        return value.variable ? this.name(value.variable) : this.term(value.lambda, value.environment);
      case "cast":
        return { ...value, subject: this.value(value.subject) };
      case "record":
        return construct(
          value.ctor,
          value.fields.map((field) => this.value(field)),
          value.type,
        );
      default:
        return readExtensionValue(value, this);
    }
  }

  private term(term: Term<C>, environment: Bindings<C>): Term<C> {
    if (term.kind !== "variable") return mapChildren(term, (child) => this.term(child, environment));
    const found = environment.find(term.variable);
    if (!found) return term;
    return found.kind === "slot" ? this.name(term.variable) : this.value(found);
  }

  private frame({ term, environment, values, next }: EvaluationFrame<C>, hole: Term<C>): Term<C> {
    let position = 0;
    return mapChildren(withoutFirstSteps(term, next), (child) => {
      const i = position++;
      if (i < values.length) return this.value(values[i]);
      return i === values.length ? hole : this.term(child, environment);
    });
  }
}
