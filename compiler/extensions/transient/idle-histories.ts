/** Histories only serve to explain a failed transient check. Once none is left that can fail, they need not be kept. */
import type { Canonical } from "../../ir/calculi/canonical.js";
import { labelsOf } from "../../ir/calculi/safety.js";
import {
  block,
  constant,
  define,
  forEachTerm,
  mapChildren,
  mapStep,
  type Step,
  type Term,
  UNIT_TERM,
} from "../../ir/calculi/term.js";
import { INT } from "../../ir/types/type.js";

type S = Term<Canonical>;

function stripped(original: S): S {
  const term = mapChildren(original, stripped);
  if (term.kind !== "operate" || term.operator !== "history") return term;
  return block(
    term.args.map((arg) => define(undefined, arg)),
    term.type === INT ? constant(INT, 0n) : UNIT_TERM,
  );
}

/** Gives nothing if the program keeps no histories, or needs them. */
export function withoutIdleHistories(program: readonly Step<Canonical>[]): Step<Canonical>[] | undefined {
  const [casts, found] = [new Set<Canonical>(), { history: false }];
  forEachTerm(block(program, UNIT_TERM), (term) => {
    if (term.kind === "cast") casts.add(term.cast);
    found.history ||= term.kind === "operate" && term.operator === "history";
  });
  if (!found.history || [...casts].some((cast) => [...labelsOf(cast)].some(({ isCheck }) => isCheck))) return undefined;
  return program.map((step) => mapStep(step, stripped));
}
