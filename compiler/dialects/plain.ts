/** The one way from a program in any dialect to λB with guarded casts and nothing else, which the later phases take. */
import type { Boundary } from "../boundary/boundary.js";
import type { Cast } from "../calculi/blame.js";
import type { Term } from "../calculi/term.js";
import { withoutControl } from "../control/cps.js";
import type { Checked } from "./admit.js";
import { withoutMonotonic } from "./monotonic/lower.js";
import { withTransientChecks } from "./transient/checks.js";

/** @param isNaive keeps every transient check, as the reference evaluators do */
export function toPlain(program: Checked, isNaive = false): { readonly term: Term<Cast>; readonly boundary: Boundary } {
  const { term, boundary, features, semantics } = program;
  if (semantics === "transient") return withTransientChecks(term, boundary, isNaive);
  const direct = withoutControl(program);
  return { term: features.firstUse("monotonic references") ? withoutMonotonic(direct) : direct, boundary };
}
