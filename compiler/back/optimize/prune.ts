/** Removes the definitions that nothing uses and that do nothing. Takes and gives λS without `letrec`. */
import type { Canonical } from "../../ir/calculi/canonical.js";
import {
  block,
  mapChildren,
  mapStep,
  type Step,
  type Term,
  type Variable,
  variablesOfStep,
} from "../../ir/calculi/term.js";
import { isDiscardable } from "./effects.js";

type S = Term<Canonical>;

export function prune(program: readonly Step<Canonical>[]): Step<Canonical>[] {
  const used = new Set<Variable>();
  // Last to first, so that every use of a variable has been seen when its definition is reached.
  const pruneSteps = (steps: readonly Step<Canonical>[]): Step<Canonical>[] =>
    steps
      .toReversed()
      .flatMap((step) => {
        const isUsed = variablesOfStep(step).some((variable) => used.has(variable));
        if (!isUsed && (step.kind === "functions" || isDiscardable(step.init))) return [];
        return [mapStep(isUsed || step.kind === "functions" ? step : { ...step, variable: undefined }, pruneTerm)];
      })
      .reverse();
  const pruneTerm = (term: S): S => {
    if (term.kind === "variable") used.add(term.variable);
    if (term.kind !== "block") return mapChildren(term, pruneTerm);
    const body = pruneTerm(term.body);
    return block(pruneSteps(term.steps), body);
  };
  return pruneSteps(program);
}
