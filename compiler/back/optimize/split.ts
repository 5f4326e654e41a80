/**
 * Tells the calls of a function apart. A function that has Dyns in its type is copied for each combination of types that
 * its uses give those Dyns, so that flow analysis can give each copy types of its own. Takes and gives the core.
 *
 *   (define (twice f x) (f (f x)))  (twice not #t)  (twice add1 40)     →     one `twice` for Bool, and one for Int
 *
 * Functions that call each other are copied together, and a copy calls the copies that suit it. Nothing can tell a
 * function from its copy, so this pass is right whichever uses it puts together.
 */

import { cached, present } from "../../support/collections.js";
import {
  block,
  type CoreLambda,
  type CoreProgram,
  type CoreStep,
  type CoreTerm,
  type CoreTermOf,
  type CoreVariable,
  define,
  use,
} from "../core/term.js";
import { mapChildren } from "../core/walk.js";
import { type Group, type Inferred, inferSketches } from "./infer.js";
import { type Instance, InstanceScope, newInstanceForest } from "./instances.js";

/** The copies after the first of each function may hold this many terms, and so many more for each term of the program. */
const FIRST_ALLOWANCE = 6000;
const MOST_GROWTH = 2;

interface Copy {
  readonly variables: readonly CoreVariable[];
  /** That of each function, if the group is generic. */
  readonly instances: readonly Instance[];
}

/** A group of functions in one copy of the code around it, with the copies of it that have been asked for. */
interface Wanted {
  readonly step: CoreStep & { readonly kind: "functions" };
  readonly group: Group;
  readonly copies: Map<string, Copy>;
}

class Splitter {
  /** The copy that is in use of each variable. Code is copied depth first, so a later copy can overwrite an earlier. */
  private readonly renaming = new Map<CoreVariable, CoreVariable>();
  /** The functions whose uses are being gathered. */
  private readonly wanted = new Map<CoreVariable, { readonly of: Wanted; readonly index: number }>();
  private allowance: number;

  constructor(private readonly inferred: Inferred) {
    this.allowance = FIRST_ALLOWANCE + MOST_GROWTH * inferred.size;
  }

  program(program: CoreProgram): CoreProgram {
    const instances = new InstanceScope(newInstanceForest(), (key) => this.renaming.get(key) ?? key);
    return this.finishSteps(program, this.beginSteps(program), instances);
  }

  private rename(variable: CoreVariable): CoreVariable {
    const copy = { ...variable };
    this.renaming.set(variable, copy);
    return copy;
  }

  private renamed(variable: CoreVariable): CoreVariable {
    return present(this.renaming.get(variable), variable.name);
  }

  /** Puts the variables of some steps in scope. */
  private beginSteps(steps: readonly CoreStep[]): Map<CoreStep, Wanted> {
    const groups = new Map<CoreStep, Wanted>();
    for (const step of steps) {
      if (step.kind === "functions") {
        const wanted = { step, group: present(this.inferred.groups.get(step), "group"), copies: new Map() };
        groups.set(step, wanted);
        for (const [index, { variable }] of step.functions.entries()) this.wanted.set(variable, { of: wanted, index });
      } else if (step.variable) this.rename(step.variable);
    }
    return groups;
  }

  /** Last to first, so that every use of a function has been seen when its definition is reached. */
  private finishSteps(steps: readonly CoreStep[], groups: Map<CoreStep, Wanted>, instances: InstanceScope): CoreStep[] {
    const made: CoreStep[] = [];
    for (const step of steps.toReversed()) {
      if (step.kind === "value")
        made.push(define(step.variable && this.renamed(step.variable), this.term(step.init, instances)));
      else for (const copy of this.makeCopies(present(groups.get(step), "group"), instances)) made.push(copy);
    }
    return made.reverse();
  }

  private makeCopies({ step, group, copies }: Wanted, outer: InstanceScope): CoreStep[] {
    for (const { variable } of step.functions) this.wanted.delete(variable);
    return Array.from(copies.values(), ({ variables, instances }): CoreStep => {
      const inner = instances.length > 0 ? outer.with(group.signatures, instances) : outer;
      for (const [i, { variable }] of step.functions.entries()) this.renaming.set(variable, variables[i]);
      const functions = step.functions.map(({ lambda }, i) => ({
        variable: variables[i],
        lambda: this.lambda(lambda, inner),
      }));
      return { kind: "functions", functions };
    });
  }

  /** The copy for one use. Once the allowance is spent, that may be the first copy, whatever that was made for. */
  private copyFor({ step, group, copies }: Wanted, instances: readonly Instance[]): Copy {
    const key = instances.map(({ id }) => id).join();
    const [first] = copies.values();
    if (first && !copies.has(key)) {
      if (group.size > this.allowance) return first;
      this.allowance -= group.size;
    }
    return cached(copies, key, () => ({
      variables: step.functions.map(({ variable }) => ({ ...variable })),
      instances,
    }));
  }

  private variable(term: CoreTermOf<"variable">, instances: InstanceScope): CoreVariable {
    const wanted = this.wanted.get(term.variable);
    if (!wanted) return this.renamed(term.variable);
    const signatures = this.inferred.uses.get(term) ?? [];
    const copy = this.copyFor(
      wanted.of,
      signatures.map((signature) => instances.of(signature)),
    );
    return copy.variables[wanted.index];
  }

  private lambda(term: CoreLambda, instances: InstanceScope): CoreLambda {
    const params = term.params.map((param) => this.rename(param));
    return { ...term, params, body: this.term(term.body, instances) };
  }

  private term(term: CoreTerm, instances: InstanceScope): CoreTerm {
    const inner = (child: CoreTerm): CoreTerm => this.term(child, instances);
    switch (term.kind) {
      case "variable":
        return use(this.variable(term, instances), term.span);
      case "lambda":
        return this.lambda(term, instances);
      case "block": {
        const groups = this.beginSteps(term.steps);
        const body = inner(term.body);
        return block(this.finishSteps(term.steps, groups, instances), body, term.span);
      }
      case "repeat": {
        const counter = this.rename(term.counter);
        const accumulator = this.rename(term.accumulator);
        return mapChildren({ ...term, counter, accumulator }, inner);
      }
      default:
        return mapChildren(term, inner);
    }
  }
}

export function splitFunctions(program: CoreProgram): CoreProgram {
  const inferred = inferSketches(program);
  return inferred.uses.size === 0 ? program : new Splitter(inferred).program(program);
}
