/** Which calls go to a known function, and which can add to the history of their result. */
import type { Cast } from "../../ir/calculi/blame.js";
import { forEachTerm, type Lambda, type Term, tailsUnderCasts, type Variable } from "../../ir/calculi/term.js";
import { cached } from "../../support/collections.js";
import { reachable } from "../../support/graph.js";
import type { Claims } from "./labelled.js";

type B = Term<Cast>;

export class Calls {
  private readonly known = new Map<Variable, Lambda<Cast>>();
  private readonly ending = new Map<B, boolean>();
  private readonly owing: ReadonlySet<Variable | undefined>;

  constructor(program: B, claims: Claims) {
    forEachTerm(program, (term) => {
      for (const step of term.kind === "block" || term.kind === "letrec" ? term.steps : []) {
        if (step.kind === "value" && step.variable && step.init.kind === "lambda")
          this.known.set(step.variable, step.init);
      }
    });
    // An unknown function may owe, and so may whatever tail-calls one that does.
    const callers = new Map<Variable | undefined, Variable[]>();
    for (const [variable, { body }] of this.known) {
      for (const tail of reachable([body], tailsUnderCasts)) {
        const owes = tail.kind === "cast" && claims.of(tail.cast) && this.endsInCall(tail);
        if (owes || tail.kind === "apply")
          cached(callers, tail.kind === "apply" ? this.calleeOf(tail.callee) : undefined, () => []).push(variable);
      }
    }
    this.owing = reachable<Variable | undefined>(
      claims.areAny ? [undefined] : [],
      (callee) => callers.get(callee) ?? [],
    );
  }

  isKnown(variable: Variable): boolean {
    return this.known.has(variable);
  }

  calleeOf(term: B): Variable | undefined {
    return term.kind === "variable" && this.isKnown(term.variable) ? term.variable : undefined;
  }

  mayOwe(callee: B): boolean {
    return this.owing.has(this.calleeOf(callee));
  }

  endsInCall(term: B): boolean {
    return cached(
      this.ending,
      term,
      () => term.kind === "apply" || tailsUnderCasts(term).some((tail) => this.endsInCall(tail)),
    );
  }
}
