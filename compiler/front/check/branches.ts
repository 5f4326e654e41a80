import { withSharedContracts } from "../../extensions/contracts/check/symbolic.js";
import { consistent } from "../../ir/types/consistency.js";
import { meet } from "../../ir/types/meet.js";
import { reject } from "../../report/diagnostic.js";
import { last } from "../../support/collections.js";
import type { Body } from "../syntax/tree.js";
import { conform, type TermB } from "./context.js";
import { annotationOf, branchSpelling, describe } from "./spellings.js";

/**
 * Gives branches one type. They have it already if one was expected. Otherwise it is their meet, with the contracts
 * that they all share.
 */
export function joinBranches(branches: readonly TermB[], bodies: readonly Body[]): TermB[] {
  const spans = bodies.map((body) => last(body).span);
  const type = branches
    .map((branch) => branch.type)
    .reduce((earlier, next, i) => {
      if (earlier === next) return earlier;
      if (consistent(earlier, next) || consistent(next, earlier)) return withSharedContracts(earlier, next, meet);
      const before = { type: earlier, spelling: branchSpelling(earlier, branches.slice(0, i)) };
      const { shown, glossary } = describe(annotationOf(branches[i]), before);
      const message = `this branch has type ${shown[0]}, but the ones before it have type ${shown[1]}`;
      return reject(spans[i], message, `To let the branches differ, annotate the whole form as Dyn.${glossary}`);
    });
  const spelling = branchSpelling(type, branches);
  return branches.map((branch, i) => conform(branch, spans[i], { type, spelling, subject: "Each branch" }));
}
