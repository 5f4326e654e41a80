/**
 * Makes the last call of a `when` or an `unless` a tail call. Takes and gives λB.
 *
 *   (begin (f x) ())     →     (f x)⟨drop⟩
 *
 * The form gives (), whatever the call gives, so the call is not the last thing that happens. But dropping a value is a
 * coercion like any other, and merges with those that wait for the same frame or continuation.
 */

import { UNIT } from "../types/type.js";
import type { Cast } from "./blame.js";
import { BULLET } from "./label.js";
import { block, define, located, type Term, UNIT_TERM } from "./term.js";
import { mapChildren, mapTails, tailsOf, tailsUnderCasts } from "./walk.js";

type B = Term<Cast>;

export function dropped(subject: B): B {
  if (subject.type === UNIT) return subject;
  const cast = { from: subject.type, to: UNIT, label: BULLET, drops: true };
  return { kind: "cast", type: UNIT, subject, cast, span: subject.span };
}

/** The M of (let ([x M]) … x), which is how a cast on an answer goes around a tail. */
function givenBack(term: B): B | undefined {
  if (term.kind !== "block" || term.body.kind !== "variable") return undefined;
  const [first] = term.steps;
  return first?.kind === "value" && first.variable === term.body.variable ? first.init : undefined;
}

/** The children whose value is that of the term, with at most a cast still to come. */
function tailChildren(term: B): readonly B[] {
  const inner = term.kind === "unpack" ? term.body : givenBack(term);
  return inner ? [inner] : tailsUnderCasts(term);
}

function endsInCall(root: B): boolean {
  const pending = [root];
  for (let term = pending.pop(); term; term = pending.pop()) {
    if (term.kind === "apply" || term.kind === "inst" || term.kind === "shift") return true;
    for (const tail of tailChildren(term)) pending.push(tail);
  }
  return false;
}

/** Runs a term, and gives (). */
function discarded(term: B): B {
  if (term.type === UNIT) return term;
  if (tailsOf(term).length > 0 && !givenBack(term)) return mapTails(term, UNIT, discarded);
  return endsInCall(term) ? dropped(term) : located(block([define(undefined, term)], UNIT_TERM), term.span);
}

function rewrite(original: B, isTail: boolean): B {
  const startsAfresh = ["lambda", "tlambda", "reset", "shift"].includes(original.kind);
  const tails = new Set(isTail ? tailChildren(original) : []);
  const term = mapChildren(original, (child) => rewrite(child, startsAfresh || tails.has(child)));
  if (!isTail || term.kind !== "block" || term.body.kind !== "constant" || term.type !== UNIT) return term;
  const final = term.steps.at(-1);
  if (final?.kind !== "value" || final.variable) return term;
  return located(block(term.steps.slice(0, -1), discarded(final.init)), term.span);
}

export function withDrops(program: B): B {
  return rewrite(program, false);
}
