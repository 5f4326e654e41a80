/** Terms as text: the language's own brackets, with casts in the paper's notation. */

import { cached } from "../../support/collections.js";
import { type Doc, group, list, render } from "../../support/pretty.js";
import { showLiteral } from "../literal.js";
import { showKindTest } from "../types/kind-test.js";
import { showType } from "../types/show.js";
import { type Cast, showCast } from "./blame.js";
import { type Canonical, showCanonical } from "./canonical.js";
import { type Coercion, showCoercion } from "./coercion.js";
import { isExtensionOperation } from "./extension-forms.js";
import { extensionDoc, showExtensionOperation } from "./extension-terms.js";
import { showLabel } from "./label.js";
import type { Operation } from "./operation.js";
import type { Step, Term, Variable } from "./term.js";
import { showThreesome, type Threesome } from "./threesome.js";

/** How one calculus writes a cast around its subject. */
export type Notation<C> = (subject: Doc, cast: C) => Doc;

/** M⟨c⟩, without a second pair of brackets around c. */
function angled(subject: Doc, coercion: string, bracketed: boolean): Doc {
  return group("", [subject], `⟨${bracketed && coercion.startsWith("(") ? coercion.slice(1, -1) : coercion}⟩`);
}

export const NOTATION_B: Notation<Cast> = (subject, cast) => group("(", [subject], `${showCast(cast)})`);
export const NOTATION_C: Notation<Coercion> = (subject, c) => angled(subject, showCoercion(c), c.parts.length > 0);
export const NOTATION_S: Notation<Canonical> = (subject, s) => angled(subject, showCanonical(s), s.parts.length > 0);
export const NOTATION_T: Notation<Threesome> = (subject, cast) => group("(", [subject], `${showThreesome(cast)})`);

export function showOperation(operation: Operation): string {
  switch (operation.operator) {
    case "construct":
      return operation.ctor.name;
    case "is?":
      return `is?[${showKindTest(operation.test)}]`;
    case "extern":
    case "export":
      return `${operation.operator}[${operation.port.name}]`;
    default:
      return isExtensionOperation(operation) ? showExtensionOperation(operation) : operation.operator;
  }
}

/** Gives each variable its own name, numbering those that share one. */
export class Names {
  private readonly names = new Map<object, string>();
  private readonly uses = new Map<string, number>();

  of(named: { readonly name: string }): string {
    return cached(this.names, named, () => {
      const earlier = this.uses.get(named.name) ?? 0;
      this.uses.set(named.name, earlier + 1);
      return earlier === 0 ? named.name : `${named.name}·${earlier + 1}`;
    });
  }

  declare(variable: Variable): string {
    return `${this.of(variable)} : ${showType(variable.type)}`;
  }
}

export class TermPrinter<C> {
  constructor(
    readonly notation: Notation<C>,
    readonly names = new Names(),
  ) {}

  /** A whole program, one top-level step after another. */
  program(term: Term<C>): string {
    const steps = term.kind === "block" || term.kind === "letrec" ? term.steps : [];
    return steps.flatMap((step) => this.step(step, "(define ", ")").map((doc) => `${render(doc)}\n`)).join("");
  }

  doc(term: Term<C>): Doc {
    switch (term.kind) {
      case "constant":
        return showLiteral(term);
      case "variable":
        return this.names.of(term.variable);
      case "lambda":
        return list(["lambda", list(term.params.map((x) => `[${this.names.declare(x)}]`)), this.doc(term.body)], 2);
      case "apply":
        return list(this.docs([term.callee, ...term.args]));
      case "operate":
        return list([showOperation(term), ...this.docs(term.args)]);
      case "field": {
        const name = term.label ? `tuple-proj?[${showLabel(term.label)}]` : `${term.ctor?.name ?? "tuple"}-proj`;
        return list([name, this.doc(term.subject), String(term.index)]);
      }
      case "cast":
        return this.notation(this.doc(term.subject), term.cast);
      case "block":
      case "letrec": {
        const named = term.steps.some((step) => step.kind === "functions" || step.variable);
        const steps = term.steps.flatMap((step) => this.step(step, "[", "]"));
        if (!named) return list(["begin", ...steps, this.doc(term.body)]);
        return list([term.kind === "block" ? "let*" : "letrec", list(steps), this.doc(term.body)], 2);
      }
      case "if":
        return list(["if", ...this.docs([term.test, term.yes, term.no])], 2);
      case "switch": {
        const subject = this.doc(term.subject);
        const cases = term.cases.map(({ keys, body }) => group("[", [`(${keys.join(" ")})`, this.doc(body)], "]"));
        return list(["switch", subject, ...cases, group("[", ["else", this.doc(term.otherwise)], "]")], 2);
      }
      case "repeat": {
        const range = list([this.names.of(term.counter), ...this.docs([term.from, term.to])]);
        const accumulator = group("[", [this.names.declare(term.accumulator), this.doc(term.init)], "]");
        return list(["repeat", range, accumulator, this.doc(term.body)], 3);
      }
      default:
        return extensionDoc(term, this);
    }
  }

  private docs(terms: readonly Term<C>[]): Doc[] {
    return terms.map((term) => this.doc(term));
  }

  private step(step: Step<C>, open: string, close: string): Doc[] {
    const binding = (x: Variable, init: Term<C>): Doc => group(open, [this.names.declare(x), this.doc(init)], close);
    if (step.kind === "functions") return step.functions.map((f) => binding(f.variable, f.lambda));
    return [step.variable ? binding(step.variable, step.init) : this.doc(step.init)];
  }
}
