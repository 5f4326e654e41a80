/** What the checker's rules share: the variables in scope, and the one place where a cast is inserted. */

import { type Cast, castTerm } from "../calculi/blame.js";
import { BULLET, newLabel } from "../calculi/label.js";
import { instantiate, type Term, use, type Variable } from "../calculi/term.js";
import { reject } from "../report/diagnostic.js";
import type { Span } from "../report/source.js";
import { cached } from "../support/collections.js";
import type { Binder, Expression } from "../syntax/tree.js";
import { consistent } from "../types/consistency.js";
import { freeIn, repeatedFor, replace } from "../types/quantifiers.js";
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
  /** The variables of each `unpack` whose body this is a tail of. */
  readonly unpacked?: readonly Type[];
}

export type Check = (expression: Expression, expected?: Expectation) => Checked;

export function checkNoEscape(type: Type, unpacked: readonly Type[], span: Span): void {
  const escaping = unpacked.find((variable) => freeIn(type).has(variable));
  if (!escaping) return;
  const note = `This has type ${showType(type)}, and the type of an unpack's body cannot mention its variable.`;
  reject(span, `the abstract type ${showType(escaping)} would leave its unpack`, note);
}

/** A polymorphic value that is used as anything else is instantiated at Dyn. */
export function withoutAll(term: Checked): Checked {
  return term.type.kind === "All" ? withoutAll(instantiate(term, repeatedFor(term.type, DYN))) : term;
}

/** A value as it is shown to `display`, `error` or `is?`, which must not see through a type variable. */
export function sealed(term: Checked): Checked {
  const shown = withoutAll(term);
  const variables = [...freeIn(shown.type)];
  return variables.length > 0
    ? castTerm(shown, replace(shown.type, new Map(variables.map((x) => [x, DYN]))), BULLET)
    : shown;
}

/** Casts the value of the expression at `span` to what is expected of it. */
export function conform(term: Checked, span: Span, expected: Expectation | undefined): Checked {
  if (!expected || term.type === expected.type) return term;
  checkNoEscape(term.type, expected.unpacked ?? [], span);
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
