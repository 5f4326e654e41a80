/**
 * Cuts a very large function into several. Engines refuse a function past a certain size, and well before that take
 * more than linear time over it. Takes and gives the core.
 *
 *   (cond [a b] … [y z] …)     →     (cond [a b] … [else (let ([part (lambda () (cond [y z] …))]) (part))])
 */

import { cached } from "../../support/collections.js";
import {
  apply,
  block,
  type CoreProgram,
  type CoreTerm,
  type CoreTermOf,
  type CoreVariable,
  defineKnown,
  isAtom,
  lambda,
  use,
} from "../core/term.js";
import { bindersOf, childrenOf, mapChildren, mapStep, termsOfStep, variablesOfStep } from "../core/walk.js";

/** Sizes count terms, those of inner functions too, since closure conversion may make loops of them. */
const MOST_SIZE = 2000;
/** A call is about this large itself. */
const LEAST_PART = 12;
/** Each part passes on what the later ones need, so one that needs more variables than this stays where it is. */
const MOST_CAPTURED = 1000;

class Outliner {
  private readonly sizes = new Map<CoreTerm, number>();
  private readonly captures = new Map<CoreTerm, readonly CoreVariable[]>();

  constructor(private readonly globals: ReadonlySet<CoreVariable>) {}

  private sizeOf(term: CoreTerm): number {
    return this.sizes.get(term) ?? 1;
  }

  private sized(term: CoreTerm): CoreTerm {
    this.sizes.set(
      term,
      childrenOf(term).reduce((sum, child) => sum + this.sizeOf(child), 1),
    );
    return term;
  }

  /** The local variables that a term needs from around it. */
  private captured(root: CoreTerm): CoreVariable[] {
    const used = new Set<CoreVariable>();
    const bound = new Set<CoreVariable>();
    const pending = [root];
    for (let term = pending.pop(); term; term = pending.pop()) {
      const known = this.captures.get(term);
      if (known) {
        for (const variable of known) used.add(variable);
        continue;
      }
      if (term.kind === "variable") used.add(term.variable);
      for (const variable of bindersOf(term)) bound.add(variable);
      for (const child of childrenOf(term)) pending.push(child);
    }
    return [...used].filter((variable) => !bound.has(variable) && !this.globals.has(variable));
  }

  /** A part that has to stay counts as small all the same, so that it is not tried again at each level. */
  private outlined(term: CoreTerm): CoreTerm {
    this.sizes.delete(term);
    if (cached(this.captures, term, () => this.captured(term)).length > MOST_CAPTURED) return term;
    const { span } = term;
    const part = lambda([], term, span);
    const variable = { name: "part", type: part.type, staysApart: true };
    return block([defineKnown(variable, part)], apply(use(variable, span), [], span), span);
  }

  readonly term = (original: CoreTerm): CoreTerm => {
    if (isAtom(original)) return original;
    const term = this.sized(mapChildren(original, this.term));
    const size = this.sizeOf(term);
    if (size <= MOST_SIZE) return term;
    if (term.kind === "block") return this.block(term);
    const least = Math.max(LEAST_PART, MOST_SIZE / (2 * childrenOf(term).length));
    return this.sized(mapChildren(term, (child) => (this.sizeOf(child) >= least ? this.outlined(child) : child)));
  };

  private block({ steps, body, span }: CoreTermOf<"block">): CoreTerm {
    // `rest` stands for the body and the steps from `end` on. `size` also counts the steps between `at` and there.
    let rest = body;
    let size = this.sizeOf(body);
    let end = steps.length;
    for (let at = steps.length - 1; at >= 0; at--) {
      const own = termsOfStep(steps[at]).reduce((sum, init) => sum + this.sizeOf(init), 0);
      if (size + own > MOST_SIZE && size >= LEAST_PART) {
        rest = this.outlined(block(steps.slice(at + 1, end), rest, span));
        size = 1;
        end = at + 1;
      }
      size += own;
    }
    return this.sized(block(steps.slice(0, end), rest, span));
  }
}

export function outlineLarge(program: CoreProgram): CoreProgram {
  const outliner = new Outliner(new Set(program.flatMap(variablesOfStep)));
  return program.map((step) => mapStep(step, outliner.term));
}
