/**
 * Moves a local function that is entered by one call to that call, the shape that closure conversion makes a loop of.
 *
 *   f = (lambda (i) … (f (+ i 1))); x = …; (f x)    →    x = …; (let ([f …]) (f x))
 */
import type { Canonical } from "../../ir/calculi/canonical.js";
import { block, mapChildren, mapStep, type Step, type Term, UNIT_TERM, type Variable } from "../../ir/calculi/term.js";
import { Usage } from "../../ir/calculi/usage.js";

type S = Term<Canonical>;

export function sinkLoops(program: readonly Step<Canonical>[]): Step<Canonical>[] {
  const usage = new Usage(block(program, UNIT_TERM));
  const waiting = new Map<Variable, Step<Canonical>>();
  const rewrite = (term: S): S => {
    if (term.kind === "block") {
      const steps = term.steps.flatMap((original) => {
        const step = mapStep(original, rewrite);
        if (step.kind !== "functions" || step.functions.length > 1 || !usage.isEnteredOnce(step.functions[0].variable))
          return [step];
        waiting.set(step.functions[0].variable, step);
        return [];
      });
      return block(steps, rewrite(term.body));
    }
    const definition = term.kind === "apply" && term.callee.kind === "variable" && waiting.get(term.callee.variable);
    return block(definition ? [definition] : [], mapChildren(term, rewrite));
  };
  return program.map((step) => mapStep(step, rewrite));
}
