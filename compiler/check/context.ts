/** What the checker's rules share: the variables in scope, and the one place where a cast is inserted. */

import { type Cast, castTerm } from "../calculi/blame.js";
import { newLabel } from "../calculi/label.js";
import { type Term, use, type Variable } from "../calculi/term.js";
import { reject } from "../report/diagnostic.js";
import type { Span } from "../report/source.js";
import { cached } from "../support/collections.js";
import type { Binder, Expression } from "../syntax/tree.js";
import { consistent } from "../types/consistency.js";
import { DYN, showType, type Type } from "../types/type.js";
import { explainMismatch } from "./mismatch.js";

export type Checked = Term<Cast>;

/** A type that the context asks of an expression. */
export interface Expectation {
  readonly type: Type;
  /** Who asks, to complete "... must have type T". */
  readonly subject: string;
  /** The label of the `ann` that asks. */
  readonly label?: string;
}

export type Check = (expression: Expression, expected?: Expectation) => Checked;

/** Casts the value of the expression at `span` to what is expected of it. */
export function conform(term: Checked, span: Span, expected: Expectation | undefined): Checked {
  if (!expected || term.type === expected.type) return term;
  if (!consistent(term.type, expected.type)) {
    const wanted = showType(expected.type);
    const message = `expected ${wanted}, got ${showType(term.type)}`;
    reject(span, message, `${expected.subject} must have type ${wanted}.${explainMismatch(term.type, expected.type)}`);
  }
  return castTerm(term, expected.type, newLabel(span, expected.label));
}

export class Environment {
  private readonly variables = new Map<Binder, Variable>();
  /** Uses of a variable above its definition, to be filled in once its type is known. */
  private readonly early = new Map<Binder, { readonly hole: object; readonly span: Span }[]>();

  bind(binder: Binder, type: Type): Variable {
    const variable = { name: binder.name, type };
    this.variables.set(binder, variable);
    for (const { hole, span } of this.early.get(binder) ?? []) {
      Object.assign(hole, conform(use(variable, span), span, { type: DYN, subject: binder.name }));
    }
    return variable;
  }

  /** Only an unannotated `define` is used before it is bound, and there it is seen as Dyn. */
  use(binder: Binder, span: Span): Checked {
    const variable = this.variables.get(binder);
    if (variable) return use(variable, span);
    const hole = { type: DYN };
    cached(this.early, binder, () => []).push({ hole, span });
    return hole as Checked;
  }
}
