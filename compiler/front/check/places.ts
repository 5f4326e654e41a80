/**
 * Each term has the span of the expression that it was made from. A rule need not see to that: what it builds around
 * the terms of its parts is placed afterwards. A rule that does give a span to a term must place all that is in it.
 */

import { childrenOf, mapChildren } from "../../ir/calculi/walk.js";
import type { Span } from "../../report/source.js";
import type { TermB } from "./expectation.js";
import { withSpellingOf } from "./spellings.js";

/** A read of a variable that a rule has made up gets no place. That tells later passes that it cannot be too early. */
function needsPlace(term: TermB): boolean {
  return term.span === undefined && term.kind !== "variable";
}

/** Gives the span to a term that has none, and to the terms in it down to those that have one. It does not recurse. */
export function placedAt(span: Span, root: TermB): TermB {
  if (!needsPlace(root)) return root;
  if (!childrenOf(root).some(needsPlace)) return withSpellingOf(root, { ...root, span });
  const outermostFirst = [root];
  for (const term of outermostFirst) {
    for (const child of childrenOf(term)) if (needsPlace(child)) outermostFirst.push(child);
  }
  const placed = new Map<TermB, TermB>();
  const current = (term: TermB): TermB => placed.get(term) ?? term;
  for (const term of outermostFirst.reverse())
    placed.set(term, withSpellingOf(term, { ...mapChildren(term, current), span }));
  return current(root);
}
