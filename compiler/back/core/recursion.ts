/**
 * The order in which the steps of a `letrec` can run without one, for to-core.ts. Each group of functions is one
 * strongly connected component, placed just before its first use. A function that nothing uses is left out.
 *
 *   (letrec ([f (lambda () x)] [x (g)] [y (f)]) …)   →   x = (g); f = (lambda () x); y = (f); …
 */
import type { Canonical } from "../../ir/calculi/canonical.js";
import { mentionedIn } from "../../ir/calculi/mentions.js";
import type { Definition, Lambda, Term, TermOf, Variable } from "../../ir/calculi/term.js";
import { present } from "../../support/collections.js";
import { components } from "../../support/graph.js";

export interface RecursiveFunction {
  readonly variable: Variable;
  /** The lambda, or a cast of it. */
  readonly init: Term<Canonical>;
  readonly lambda: Lambda<Canonical>;
}

type OrderedStep = Definition<Canonical> | { readonly kind: "group"; readonly functions: readonly RecursiveFunction[] };

export interface Untangled {
  readonly steps: readonly OrderedStep[];
  /** The variables that may be read before their definitions have run. */
  readonly readEarly: ReadonlySet<Variable>;
}

/** The steps that make functions come first. Making one has no effect, so it can wait until it is needed. */
function leadingFunctions(steps: readonly Definition<Canonical>[]): Map<Variable, RecursiveFunction> {
  const functions = new Map<Variable, RecursiveFunction>();
  for (const { variable, init } of steps) {
    const lambda = init.kind === "cast" && init.cast.kind !== "fail" ? init.subject : init;
    if (!variable || lambda.kind !== "lambda") break;
    functions.set(variable, { variable, init, lambda });
  }
  return functions;
}

export function untangle({ steps, body }: TermOf<Canonical, "letrec">): Untangled {
  const functions = leadingFunctions(steps);
  const functionOf = (variable: Variable): RecursiveFunction => present(functions.get(variable), "function");
  const values = steps.slice(functions.size);
  const unplaced = new Set(functions.keys());
  const undefinedYet = new Set(values.map(({ variable }) => variable));
  const readEarly = new Set<Variable>();
  const ordered: OrderedStep[] = [];

  const functionsNeededBy = (term: Term<Canonical>): Variable[] => {
    const mentioned = [...mentionedIn(term)];
    for (const variable of mentioned) if (undefinedYet.has(variable)) readEarly.add(variable);
    return mentioned.filter((variable) => unplaced.has(variable));
  };
  const placeFunctionsFor = (term: Term<Canonical>): void => {
    for (const group of components(functionsNeededBy(term), (f) => functionsNeededBy(functionOf(f).lambda))) {
      for (const variable of group) unplaced.delete(variable);
      ordered.push({ kind: "group", functions: group.map(functionOf) });
    }
  };
  for (const value of values) {
    placeFunctionsFor(value.init);
    undefinedYet.delete(value.variable);
    ordered.push(value);
  }
  placeFunctionsFor(body);
  return { steps: ordered, readEarly };
}
