import type { Term, Variable } from "./term.js";
import { forEachTerm } from "./walk.js";

/** Every variable that a term reads. Variables are bound once, so those bound outside it are its free ones. */
export function mentionedIn<C>(term: Term<C>): Set<Variable> {
  const found = new Set<Variable>();
  forEachTerm(term, (inner) => {
    if (inner.kind === "variable") found.add(inner.variable);
  });
  return found;
}
