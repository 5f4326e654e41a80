/** How a program uses its functions: what each one captures, which escape, and which are only loops. */

import { cached, last, present } from "../../support/collections.js";
import {
  type CoreFunction,
  type CoreLambda,
  type CoreProgram,
  type CoreStep,
  type CoreTerm,
  type CoreTermOf,
  type CoreVariable,
  calledVariable,
} from "./term.js";
import { bindersOf, childrenOf, functionsOf, tailsOf, termsOfStep } from "./walk.js";

/** A function that is called once, by the body of the block that defines it last: the shape of a named `let`. */
export interface LoopShape extends CoreFunction {
  readonly args: readonly CoreTerm[];
}

type Counts = Map<CoreVariable, number>;

function increment(counts: Counts, variable: CoreVariable): void {
  counts.set(variable, (counts.get(variable) ?? 0) + 1);
}

export class Usage {
  private readonly free = new Map<CoreLambda, Set<CoreVariable>>();
  private readonly uses: Counts = new Map();
  private readonly calls: Counts = new Map();
  /** The calls from outside the function's own body. */
  private readonly entries: Counts = new Map();
  private readonly loops = new Map<CoreTerm, LoopShape | null>();
  /** The variable of each named lambda. */
  private readonly names = new Map<CoreLambda, CoreVariable>();
  /** The named functions whose bodies the walk is in. */
  private readonly inside = new Set<CoreVariable>();

  constructor(program: CoreProgram) {
    this.noteNames(program);
    for (const term of program.flatMap(termsOfStep)) this.visit(term, new Set());
  }

  freeIn(lambda: CoreLambda): ReadonlySet<CoreVariable> {
    return present(this.free.get(lambda), "free variables");
  }

  isCalled(variable: CoreVariable): boolean {
    return this.calls.has(variable);
  }

  /** Whether a function is called, and never used as a value. */
  isOnlyCalled(variable: CoreVariable): boolean {
    return this.isCalled(variable) && this.uses.get(variable) === this.calls.get(variable);
  }

  isCalledOnce(variable: CoreVariable): boolean {
    return this.isOnlyCalled(variable) && this.calls.get(variable) === 1;
  }

  /** Whether a function is only called, and just once from outside its own body. */
  isEnteredOnce(variable: CoreVariable): boolean {
    return this.isOnlyCalled(variable) && this.entries.get(variable) === 1;
  }

  /** The function that a block runs as a loop: one that, after the first call, is only tail-called by itself. */
  loopOf(term: CoreTerm): LoopShape | undefined {
    if (term.kind !== "block") return undefined;
    return cached(this.loops, term, () => this.findLoop(term)) ?? undefined;
  }

  private findLoop({ steps, body }: CoreTermOf<"block">): LoopShape | null {
    const step = last(steps);
    if (step.kind !== "functions" || step.functions.length > 1 || body.kind !== "apply") return null;
    const [{ variable, lambda }] = step.functions;
    if (variable.staysApart || calledVariable(body) !== variable) return null;
    const rounds = this.countTailCalls(lambda.body, variable);
    return rounds + 1 === this.uses.get(variable) ? { variable, lambda, args: body.args } : null;
  }

  private countTailCalls(root: CoreTerm, variable: CoreVariable): number {
    let count = 0;
    const pending = [root];
    for (let term = pending.pop(); term; term = pending.pop()) {
      const inner = this.loopOf(term);
      if (calledVariable(term) === variable) count++;
      for (const tail of inner ? [inner.lambda.body] : tailsOf(term)) pending.push(tail);
    }
    return count;
  }

  private noteNames(steps: readonly CoreStep[]): void {
    for (const { variable, lambda } of functionsOf(steps)) this.names.set(lambda, variable);
  }

  /** Adds the free variables of a term to `free`. */
  private visit(term: CoreTerm, free: Set<CoreVariable>): void {
    if (term.kind === "lambda") {
      for (const variable of this.visitLambda(term)) free.add(variable);
      return;
    }
    if (term.kind === "variable") {
      increment(this.uses, term.variable);
      free.add(term.variable);
    }
    const called = calledVariable(term);
    if (called) increment(this.calls, called);
    if (called && !this.inside.has(called)) increment(this.entries, called);
    if (term.kind === "block") this.noteNames(term.steps);
    for (const child of childrenOf(term)) this.visit(child, free);
    for (const variable of bindersOf(term)) free.delete(variable);
  }

  private visitLambda(lambda: CoreLambda): Set<CoreVariable> {
    const free = new Set<CoreVariable>();
    const name = this.names.get(lambda);
    if (name) this.inside.add(name);
    this.visit(lambda.body, free);
    if (name) this.inside.delete(name);
    for (const param of lambda.params) free.delete(param);
    this.free.set(lambda, free);
    return free;
  }
}
