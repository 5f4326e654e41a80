/**
 * A name with no annotation has the type of its right side, which is not known above its definition. So a use there
 * is checked as a variable of type Dyn. Once every name is bound, that becomes a cast of the real variable:
 *
 *   (define (f) x) (define x 1)      f's body is   (x : Int ⇒ Dyn)
 */

import { use } from "../../ir/calculi/term.js";
import { childrenOf, forEachTerm, mapChildren } from "../../ir/calculi/walk.js";
import { DYN } from "../../ir/types/type.js";
import { conform } from "./conform.js";
import type { Environment } from "./environment.js";
import type { TermB } from "./expectation.js";

function castForEarlyUse(term: TermB, environment: Environment): TermB | undefined {
  if (term.kind !== "variable" || !term.span) return undefined;
  const binder = environment.earlyUses.get(term.variable);
  const variable = binder && environment.find(binder);
  return variable && conform(use(variable, term.span), term.span, { type: DYN, subject: variable.name });
}

/** It does not recurse, since a term may be as deep as a list is long. */
export function withEarlyUsesCast(root: TermB, environment: Environment): TermB {
  if (environment.earlyUses.size === 0) return root;
  const outermostFirst: TermB[] = [];
  forEachTerm(root, (term) => outermostFirst.push(term));
  const changed = new Map<TermB, TermB>();
  const current = (term: TermB): TermB => changed.get(term) ?? term;
  for (const term of outermostFirst.reverse()) {
    const cast = castForEarlyUse(term, environment);
    if (cast) changed.set(term, cast);
    else if (childrenOf(term).some((child) => changed.has(child))) changed.set(term, mapChildren(term, current));
  }
  return current(root);
}
