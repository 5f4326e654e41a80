/** Which calls go to a known function, and which can add to the history of their result. */

import type { Cast } from "../../ir/calculi/blame.js";
import { definitionsOf, type Lambda, type Term, type Variable } from "../../ir/calculi/term.js";
import { forEachTerm, tailsUnderCasts } from "../../ir/calculi/walk.js";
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
      if (term.kind !== "block" && term.kind !== "letrec") return;
      for (const { variable, init } of definitionsOf(term))
        if (variable && init.kind === "lambda") this.known.set(variable, init);
    });
    // An unknown function may owe, and so may whatever tail-calls one that does.
    const callers = new Map<Variable | undefined, Variable[]>();
    const callersOf = (callee: Variable | undefined): Variable[] => cached(callers, callee, () => []);
    for (const [variable, { body }] of this.known) {
      for (const tail of reachable([body], tailsUnderCasts)) {
        if (tail.kind === "apply") callersOf(this.calleeOf(tail.callee)).push(variable);
        // A cast that waits for a call owes, just as an unknown function may.
        if (tail.kind === "cast" && claims.of(tail.cast) && this.endsInCall(tail)) callersOf(undefined).push(variable);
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
