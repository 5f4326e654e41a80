/** How a λS program uses its functions: what each one captures, which escape, and which are only loops. */
import type { Canonical } from "../calculi/canonical.js";
import {
  bindersOf,
  childrenOf,
  type Lambda,
  type NamedFunction,
  type Term,
  tailsOf,
  type Variable,
} from "../calculi/term.js";
import { cached, last, present } from "../support/collections.js";

type S = Term<Canonical>;

/** A function that is called once, by the body of the block that defines it last: the shape of a named `let`. */
export interface LoopShape extends NamedFunction<Canonical> {
  readonly args: readonly S[];
}

export class Usage {
  private readonly free = new Map<Lambda<Canonical>, Set<Variable>>();
  private readonly uses = new Map<Variable, number>();
  private readonly calls = new Map<Variable, number>();
  private readonly loops = new Map<S, LoopShape | null>();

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
      if (!isCallOf(body, named.variable)) return null;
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
    if (term.kind === "variable") increment(this.uses, term.variable, free);
    if (term.kind === "apply" && term.callee.kind === "variable") increment(this.calls, term.callee.variable, free);
    for (const child of childrenOf(term)) this.visit(child, free);
    for (const variable of bindersOf(term)) free.delete(variable);
    if (term.kind !== "lambda") return;
    this.free.set(term, free);
    for (const variable of free) outer.add(variable);
  }
}

function increment(counts: Map<Variable, number>, variable: Variable, free: Set<Variable>): void {
  counts.set(variable, (counts.get(variable) ?? 0) + 1);
  free.add(variable);
}

function isCallOf(term: S, variable: Variable): boolean {
  return term.kind === "apply" && term.callee.kind === "variable" && term.callee.variable === variable;
}
