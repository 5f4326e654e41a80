/** λS to λS. No pass changes what a program prints, how it ends, or whom it blames. */
import type { Canonical } from "../calculi/canonical.js";
import type { Step, Term } from "../calculi/term.js";
import type { Options } from "../options.js";
import { withoutIdleHistories } from "./histories.js";
import { sinkLoops } from "./loops.js";
import { openGuards } from "./open-guards.js";
import { outlineLarge } from "./outline.js";
import { prune } from "./prune.js";
import { untangleRecursion } from "./recursion.js";
import { refineTypes } from "./refine.js";
import { simplify } from "./simplify.js";

type Program = readonly Step<Canonical>[];

/** Gives the program's top-level steps, without `letrec`. */
export function optimize(term: Term<Canonical>, options: Pick<Options, "optimize" | "refineTypes">): Program {
  const untangled = openGuards(untangleRecursion(term));
  const program = outlineLarge(untangled.kind === "block" ? untangled.steps : []);
  if (!options.optimize) return program;
  // Inlining first gives each use of a small generic function its own types. Without casts, more is then small.
  const inlined = prune(simplify(program));
  const refined = prune(simplify(options.refineTypes ? refineTypes(inlined) : inlined));
  const lighter = withoutIdleHistories(refined);
  return sinkLoops(lighter ? prune(simplify(prune(lighter))) : refined);
}
