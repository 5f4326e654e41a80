/**
 * Takes λS and removes `letrec`. Afterwards only groups of lambdas are recursive, each group is one strongly
 * connected component placed just before its first use, and reading a variable cannot fail.
 *
 *   (letrec ([f (lambda () x)] [x (g)] [y (f)]) …)   →   x = (g); f = (lambda () x); y = (f); …
 *
 * A variable that may be read before its definition has run gets a cell, which checks.
 */
import type { Canonical } from "../../ir/calculi/canonical.js";
import { mentionedIn } from "../../ir/calculi/mentions.js";
import {
  block,
  define,
  type Lambda,
  mapChildren,
  operate,
  type Step,
  type Term,
  type TermOf,
  use,
  type Variable,
} from "../../ir/calculi/term.js";
import { coerce } from "../../ir/calculi/translate.js";
import { referenceType, UNIT } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { present } from "../../support/collections.js";
import { components } from "../../support/graph.js";

type S = Term<Canonical>;

class Untangler {
  /** What to put in place of a variable. */
  private readonly reads = new Map<Variable, (span: Span | undefined) => S>();

  readonly rewrite = (term: S): S => {
    switch (term.kind) {
      case "variable":
        return this.reads.get(term.variable)?.(term.span) ?? term;
      case "cast":
        return coerce(this.rewrite(term.subject), term.cast, term.type);
      case "letrec":
        return this.letrec(term);
      case "block": {
        const steps = term.steps.map((step): Step<Canonical> => {
          if (step.kind === "functions") throw new Error("recursion is untangled only once");
          const init = this.rewrite(step.init);
          if (!step.variable || init.kind !== "lambda") return define(step.variable, init);
          return { kind: "functions", functions: [{ variable: step.variable, lambda: init }] };
        });
        return block(steps, this.rewrite(term.body));
      }
      default:
        return mapChildren(term, this.rewrite);
    }
  };

  private letrec({ steps, body }: TermOf<Canonical, "letrec">): S {
    const functions = new Map<Variable, { readonly variable: Variable; readonly lambda: Lambda<Canonical> }>();
    // The steps that make functions come first. Making one has no effect, so it can wait until it is needed.
    for (const { variable, init } of steps) {
      const lambda = init.kind === "cast" && init.cast.kind !== "fail" ? init.subject : init;
      if (!variable || lambda.kind !== "lambda") break;
      // A function has no identity, so a cast on it can move to each use, where a call may cancel it.
      const plain = init.kind === "cast" ? { name: variable.name, type: lambda.type } : variable;
      if (init.kind === "cast") this.reads.set(variable, () => coerce(use(plain), init.cast, init.type));
      functions.set(variable, { variable: plain, lambda });
    }
    const values = steps.slice(functions.size);

    const unplaced = new Set(functions.keys());
    const undefinedYet = new Set(values.map(({ variable }) => variable));
    const cells = new Map<Variable, Variable>();
    const needs = (term: S): Variable[] =>
      [...mentionedIn(term)].filter((variable) => {
        if (undefinedYet.has(variable) && !cells.has(variable)) cells.set(variable, this.newCell(variable));
        return unplaced.has(variable);
      });
    const groupsFor = (term: S): Variable[][] => {
      const groups = components(needs(term), (f) => needs(present(functions.get(f), "function").lambda));
      for (const f of groups.flat()) unplaced.delete(f);
      return groups;
    };
    const groupsBefore = values.map(({ variable, init }) => {
      const groups = groupsFor(init);
      undefinedYet.delete(variable);
      return groups;
    });
    groupsBefore.push(groupsFor(body));

    const result: Step<Canonical>[] = [...cells.values()].map((cell) => define(cell, operate("cell", [], cell.type)));
    groupsBefore.forEach((groups, i) => {
      for (const group of groups) {
        const named = group.map((f) => present(functions.get(f), "function"));
        const rewritten = named.map((f) => ({ ...f, lambda: this.rewrite(f.lambda) as Lambda<Canonical> }));
        result.push({ kind: "functions", functions: rewritten });
      }
      if (i === values.length) return;
      const { variable } = values[i];
      const init = this.rewrite(values[i].init);
      const cell = variable && cells.get(variable);
      result.push(cell ? define(undefined, operate("cell-set!", [use(cell), init], UNIT)) : define(variable, init));
    });
    return block(result, this.rewrite(body));
  }

  private newCell(variable: Variable): Variable {
    const cell = { name: variable.name, type: referenceType("Ref", variable.type) };
    this.reads.set(variable, (span) => operate("cell-ref", [use(cell)], variable.type, span));
    return cell;
  }
}

export function untangleRecursion(program: S): S {
  return new Untangler().rewrite(program);
}
