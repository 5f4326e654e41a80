/** The term that a machine is reducing, as a stack of frames around the part in focus. */

import type { Term } from "../ir/calculi/term.js";
import type { Reduction } from "./reduction.js";
import { Bindings, type EvaluationFrame, Stop, type Value } from "./value.js";

export type Focus<C> = Value<C> | { readonly kind: "term"; readonly term: Term<C>; readonly environment: Bindings<C> };

export class State<C> {
  readonly frames: EvaluationFrame<C>[] = [];
  focus: Focus<C>;
  /** For terms that hold only values. */
  readonly empty = new Bindings<C>();
  private castFrames = 0;

  constructor(
    program: Term<C>,
    private readonly mostFrames: number,
  ) {
    this.focus = { kind: "term", term: program, environment: new Bindings() };
  }

  /** How many casts wait for the value of the term in focus. */
  get pendingCasts(): number {
    let count = this.castFrames;
    if (this.focus.kind === "term") for (let { term } = this.focus; term.kind === "cast"; term = term.subject) count++;
    return count;
  }

  /** Puts a term in focus. That is not a reduction, so it gives no rule. */
  evaluate(term: Term<C>, environment: Bindings<C>): undefined {
    this.focus = { kind: "term", term, environment };
  }

  /** Goes on with the result of a reduction, and gives its rule. Throws a Stop if that result is blame. */
  contract({ rule, result }: Reduction<C>): string {
    if (result.kind === "blame") throw new Stop(result, rule);
    this.evaluate(result, this.empty);
    return rule;
  }

  push(frame: EvaluationFrame<C>): void {
    this.frames.push(frame);
    if (this.frames.length > this.mostFrames) throw new Stop({ kind: "out of stack" });
    if (frame.term.kind === "cast") this.castFrames++;
  }

  pop(): void {
    if (this.frames.pop()?.term.kind === "cast") this.castFrames--;
  }
}
