/**
 * Cuts a very large function into several. Engines refuse a function past a certain size, and well before that take
 * more than linear time over it. Takes and gives λS without `letrec`.
 *
 *   (cond [a b] … [y z] …)     →     (cond [a b] … [else (let ([part (lambda () (cond [y z] …))]) (part))])
 */
import type { Canonical } from "../../ir/calculi/canonical.js";
import {
  apply,
  bindersOf,
  block,
  childrenOf,
  lambda,
  mapChildren,
  mapStep,
  type Step,
  type Term,
  type TermOf,
  termsOfStep,
  use,
  type Variable,
  variablesOfStep,
} from "../../ir/calculi/term.js";
import { cached } from "../../support/collections.js";

type S = Term<Canonical>;

/** Sizes count terms, those of inner functions too, since closure conversion may make loops of them. */
const MOST_SIZE = 2000;
/** A call is about this large itself. */
const LEAST_PART = 12;
/** Each part passes on what the later ones need, so one that needs more variables than this stays where it is. */
const MOST_CAPTURED = 1000;

class Outliner {
  private readonly sizes = new Map<S, number>();
  private readonly captures = new Map<S, readonly Variable[]>();

  constructor(private readonly globals: ReadonlySet<Variable>) {}

  private sizeOf(term: S): number {
    return this.sizes.get(term) ?? 1;
  }

  private sized(term: S): S {
    this.sizes.set(
      term,
      childrenOf(term).reduce((sum, child) => sum + this.sizeOf(child), 1),
    );
    return term;
  }

  /** The local variables that a term needs from around it. */
  private captured(root: S): Variable[] {
    const [used, bound, pending] = [new Set<Variable>(), new Set<Variable>(), [root]];
    for (let term = pending.pop(); term; term = pending.pop()) {
      const known = this.captures.get(term);
      for (const variable of known ?? (term.kind === "variable" ? [term.variable] : [])) used.add(variable);
      for (const variable of known ? [] : bindersOf(term)) bound.add(variable);
      for (const child of known ? [] : childrenOf(term)) pending.push(child);
    }
    return [...used].filter((variable) => !bound.has(variable) && !this.globals.has(variable));
  }

  /** A part that has to stay counts as small all the same, so that it is not tried again at each level. */
  private outlined(term: S): S {
    this.sizes.delete(term);
    if (cached(this.captures, term, () => this.captured(term)).length > MOST_CAPTURED) return term;
    const part = lambda([], term);
    const variable = { name: "part", type: part.type, staysApart: true };
    return block([{ kind: "functions", functions: [{ variable, lambda: part }] }], apply(use(variable), []));
  }

  readonly term = (original: S): S => {
    if (original.kind === "constant" || original.kind === "variable") return original;
    const term = this.sized(mapChildren(original, this.term));
    const size = this.sizeOf(term);
    if (size <= MOST_SIZE) return term;
    if (term.kind === "block") return this.block(term);
    const least = Math.max(LEAST_PART, MOST_SIZE / (2 * childrenOf(term).length));
    return this.sized(mapChildren(term, (child) => (this.sizeOf(child) >= least ? this.outlined(child) : child)));
  };

  private block({ steps, body }: TermOf<Canonical, "block">): S {
    let [rest, size, end] = [body, this.sizeOf(body), steps.length];
    for (let at = steps.length - 1; at >= 0; at--) {
      const own = termsOfStep(steps[at]).reduce((sum, init) => sum + this.sizeOf(init), 0);
      if (size + own > MOST_SIZE && size >= LEAST_PART)
        [rest, size, end] = [this.outlined(block(steps.slice(at + 1, end), rest)), 1, at + 1];
      size += own;
    }
    return this.sized(block(steps.slice(0, end), rest));
  }
}

export function outlineLarge(program: readonly Step<Canonical>[]): Step<Canonical>[] {
  const outliner = new Outliner(new Set(program.flatMap(variablesOfStep)));
  return program.map((step) => mapStep(step, outliner.term));
}
