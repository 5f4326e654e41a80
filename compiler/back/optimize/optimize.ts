/** λS to λS. No pass changes what a program prints, how it ends, or whom it blames. */

import { openGuards } from "../../extensions/contracts/open-guards.js";
import { withoutIdleHistories } from "../../extensions/transient/idle-histories.js";
import type { Canonical } from "../../ir/calculi/canonical.js";
import type { Step, Term } from "../../ir/calculi/term.js";
import type { Options } from "../../options.js";
import { sinkLoops } from "./loops.js";
import { outlineLarge } from "./outline.js";
import { prune } from "./prune.js";
import { recoverTypes } from "./recover.js";
import { untangleRecursion } from "./recursion.js";
import { simplify } from "./simplify.js";

type Program = readonly Step<Canonical>[];

/** Gives the program's top-level steps, without `letrec`. */
export function optimize(term: Term<Canonical>, options: Pick<Options, "optimize" | "recoverTypes">): Program {
  const untangled = openGuards(untangleRecursion(term));
  const program = outlineLarge(untangled.kind === "block" ? untangled.steps : []);
  if (!options.optimize) return program;
  // Inlining first gives each use of a small generic function its own types. Without casts, more is then small.
  const inlined = prune(simplify(program));
  const refined = prune(simplify(options.recoverTypes ? recoverTypes(inlined) : inlined));
  const lighter = withoutIdleHistories(refined);
  return sinkLoops(lighter ? prune(simplify(prune(lighter))) : refined);
}
