/**
 * Moves a local function that is entered by one call to that call, the shape that closure conversion makes a loop of.
 * Takes and gives the core.
 *
 *   f = (lambda (i) … (f (+ i 1))); x = …; (f x)    →    x = …; (let ([f …]) (f x))
 */
import {
  block,
  type CoreFunction,
  type CoreProgram,
  type CoreStep,
  type CoreTerm,
  type CoreVariable,
  calledVariable,
} from "../core/term.js";
import { Usage } from "../core/usage.js";
import { mapChildren, mapStep } from "../core/walk.js";

export function sinkLoops(program: CoreProgram): CoreProgram {
  const usage = new Usage(program);
  const waiting = new Map<CoreVariable, CoreStep>();
  const isLoop = ({ variable }: CoreFunction): boolean => usage.isEnteredOnce(variable);
  const rewriteSteps = (steps: readonly CoreStep[]): CoreStep[] => {
    const kept: CoreStep[] = [];
    for (const original of steps) {
      const step = mapStep(original, rewrite);
      if (step.kind === "functions" && step.functions.length === 1 && isLoop(step.functions[0]))
        waiting.set(step.functions[0].variable, step);
      else kept.push(step);
    }
    return kept;
  };
  const rewrite = (term: CoreTerm): CoreTerm => {
    if (term.kind === "block") return block(rewriteSteps(term.steps), rewrite(term.body), term.span);
    const called = calledVariable(term);
    const definition = called && waiting.get(called);
    return block(definition ? [definition] : [], mapChildren(term, rewrite), term.span);
  };
  return program.map((step) => mapStep(step, rewrite));
}
