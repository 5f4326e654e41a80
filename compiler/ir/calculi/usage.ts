/** How a λS program uses its functions: what each one captures, which escape, and which are only loops. */

import { cached, last, present } from "../../support/collections.js";
import type { Canonical } from "./canonical.js";
import { bindersOf, childrenOf, type Lambda, type NamedFunction, type Term, tailsOf, type Variable } from "./term.js";

type S = Term<Canonical>;

/** A function that is called once, by the body of the block that defines it last: the shape of a named `let`. */
export interface LoopShape extends NamedFunction<Canonical> {
  readonly args: readonly S[];
}

export class Usage {
  private readonly free = new Map<Lambda<Canonical>, Set<Variable>>();
  private readonly uses = new Map<Variable, number>();
  private readonly calls = new Map<Variable, number>();
  private readonly entries = new Map<Variable, number>();
  private readonly loops = new Map<S, LoopShape | null>();
  /** The variable of each named lambda, and those whose bodies the walk is in. */
  private readonly names = new Map<S, Variable>();
  private readonly inside = new Set<Variable | undefined>();

  constructor(program: S) {
    this.visit(program, new Set());
  }

  freeIn(lambda: Lambda<Canonical>): ReadonlySet<Variable> {
    return present(this.free.get(lambda), "free variables");
  }

  /** Whether a function is called, and never used as a value. */
  isOnlyCalled(variable: Variable): boolean {
    return this.isCalled(variable) && this.uses.get(variable) === this.calls.get(variable);
  }

  isCalledOnce(variable: Variable): boolean {
    return this.isOnlyCalled(variable) && this.calls.get(variable) === 1;
  }

  /** Whether a function is only called, and just once from outside its own body. */
  isEnteredOnce(variable: Variable): boolean {
    return this.isOnlyCalled(variable) && this.entries.get(variable) === 1;
  }

  isCalled(variable: Variable): boolean {
    return this.calls.has(variable);
  }

  /** The function that a block runs as a loop: one that, after the first call, is only tail-called by itself. */
  loopOf(term: S): LoopShape | undefined {
    if (term.kind !== "block") return undefined;
    const shape = cached(this.loops, term, () => {
      const { body } = term;
      const step = last(term.steps);
      if (step.kind !== "functions" || step.functions.length > 1 || body.kind !== "apply") return null;
      const [named] = step.functions;
      if (named.variable.staysApart || !isCallOf(body, named.variable)) return null;
      const rounds = this.countTailCalls(named.lambda.body, named.variable);
      return rounds + 1 === this.uses.get(named.variable) ? { ...named, args: body.args } : null;
    });
    return shape ?? undefined;
  }

  private countTailCalls(root: S, variable: Variable): number {
    let count = 0;
    const pending = [root];
    for (let term = pending.pop(); term; term = pending.pop()) {
      const inner = this.loopOf(term);
      if (isCallOf(term, variable)) count++;
      for (const tail of inner ? [inner.lambda.body] : tailsOf(term)) pending.push(tail);
    }
    return count;
  }

  private visit(term: S, outer: Set<Variable>): void {
    const free = term.kind === "lambda" ? new Set<Variable>() : outer;
    if (term.kind === "variable") {
      increment(this.uses, term.variable);
      free.add(term.variable);
    } else if (term.kind === "apply" && term.callee.kind === "variable") {
      increment(this.calls, term.callee.variable);
      if (!this.inside.has(term.callee.variable)) increment(this.entries, term.callee.variable);
    } else if (term.kind === "block") {
      for (const step of term.steps) {
        if (step.kind === "functions")
          for (const { variable, lambda } of step.functions) this.names.set(lambda, variable);
      }
    }
    const name = this.names.get(term);
    this.inside.add(name);
    for (const child of childrenOf(term)) this.visit(child, free);
    this.inside.delete(name);
    for (const variable of bindersOf(term)) free.delete(variable);
    if (term.kind !== "lambda") return;
    this.free.set(term, free);
    for (const variable of free) outer.add(variable);
  }
}

function increment(counts: Map<Variable, number>, variable: Variable): void {
  counts.set(variable, (counts.get(variable) ?? 0) + 1);
}

function isCallOf(term: S, variable: Variable): boolean {
  return term.kind === "apply" && term.callee.kind === "variable" && term.callee.variable === variable;
}
