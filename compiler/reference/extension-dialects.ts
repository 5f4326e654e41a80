/** The translations that a program takes before an evaluator that lacks the rules of its dialect. */

import { toPlain } from "../compile.js";
import { withEveryTransientCheck } from "../extensions/transient/checks.js";
import type { Program } from "../ir/program.js";

/** As for compiled code, but with even those transient checks that cannot fail, as the paper has them. */
export function toPlainForEvaluators(program: Program): Program {
  if (program.semantics === "guarded") return toPlain(program);
  return { ...program, ...withEveryTransientCheck(program.term, program.boundary) };
}
