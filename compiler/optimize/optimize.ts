/** λS to λS. No pass changes what a program prints, how it ends, or whom it blames. */
import type { Canonical } from "../calculi/canonical.js";
import type { Step, Term } from "../calculi/term.js";
import type { Source } from "../report/source.js";
import { untangleRecursion } from "./recursion.js";
import { exposeUnitTails } from "./unit-tails.js";

/** Gives the program's top-level steps, without `letrec`. */
export function optimize(program: Term<Canonical>, source: Source, _fully: boolean): readonly Step<Canonical>[] {
  const untangled = exposeUnitTails(untangleRecursion(program), { source, start: 0, end: 0 });
  return untangled.kind === "block" ? untangled.steps : [];
}
