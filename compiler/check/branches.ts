import { reject } from "../report/diagnostic.js";
import { last } from "../support/collections.js";
import type { Body } from "../syntax/tree.js";
import { consistent, meet } from "../types/consistency.js";
import { showType } from "../types/show.js";
import { type Checked, conform } from "./context.js";
import { withSharedContracts } from "./symbolic.js";

/**
 * Gives branches one type. They have it already if one was expected. Otherwise it is their meet, with the contracts
 * that they all share.
 */
export function joinBranches(branches: readonly Checked[], bodies: readonly Body[]): Checked[] {
  const spans = bodies.map((body) => last(body).span);
  const type = branches
    .map((branch) => branch.type)
    .reduce((earlier, next, i) => {
      if (earlier === next) return earlier;
      if (consistent(earlier, next) || consistent(next, earlier)) return withSharedContracts(earlier, next, meet);
      const message = `this branch has type ${showType(next)}, but the ones before it have type ${showType(earlier)}`;
      return reject(spans[i], message, "To let the branches differ, annotate the whole form as Dyn.");
    });
  return branches.map((branch, i) => conform(branch, spans[i], { type, subject: "Each branch" }));
}
