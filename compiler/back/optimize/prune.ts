/** Removes the definitions that nothing uses and that do nothing. Takes and gives the core. */
import { block, type CoreProgram, type CoreStep, type CoreTerm, type CoreVariable, define } from "../core/term.js";
import { mapChildren, mapStep, variablesOfStep } from "../core/walk.js";
import { isDiscardable } from "./effects.js";

export function prune(program: CoreProgram): CoreProgram {
  const used = new Set<CoreVariable>();
  // Last to first, so that every use of a variable has been seen when its definition is reached.
  const pruneSteps = (steps: readonly CoreStep[]): CoreStep[] => {
    const kept: CoreStep[] = [];
    for (const step of steps.toReversed()) {
      if (variablesOfStep(step).some((variable) => used.has(variable))) kept.push(mapStep(step, pruneTerm));
      else if (step.kind === "value" && !isDiscardable(step.init)) kept.push(define(undefined, pruneTerm(step.init)));
    }
    return kept.reverse();
  };
  const pruneTerm = (term: CoreTerm): CoreTerm => {
    if (term.kind === "variable") used.add(term.variable);
    if (term.kind !== "block") return mapChildren(term, pruneTerm);
    const body = pruneTerm(term.body);
    return block(pruneSteps(term.steps), body, term.span);
  };
  return pruneSteps(program);
}
