/** Values whose types have contracts: naming one so that a type can mention it, and forgetting what a type says. */

import { assume, conform } from "../../../front/check/conform.js";
import type { Environment } from "../../../front/check/environment.js";
import type { TermB } from "../../../front/check/expectation.js";
import type { Binder } from "../../../front/syntax/tree.js";
import type { Variable } from "../../../ir/calculi/term.js";
import { open } from "../../../ir/types/binders.js";
import type { Type } from "../../../ir/types/type.js";
import type { Span } from "../../../report/source.js";
import { indexFor } from "../parse/fragments.js";
import { hasContracts, withoutContractsOn, withoutOuterRefinements } from "../types.js";

/** A new variable, and the index by which a type can mention it. */
export function temporary(
  name: string,
  type: Type,
  span: Span,
  environment: Environment,
): { readonly variable: Variable; readonly index: Type } {
  const binder = { name, span };
  return { variable: environment.bind(binder, type), index: indexFor(binder) };
}

/** A Dependent's body, with a new variable of the program for each parameter or field. */
export function openWithVariables(
  type: Type,
  environment: Environment,
  span: Span,
): { variables: Variable[]; body: Type } {
  const binders = (type.names ?? []).map((name) => ({ name: name || "x", span }));
  const body = open(type, binders.map(indexFor));
  return { variables: binders.map((binder, i) => environment.bind(binder, body.parts[i])), body };
}

/** The value without the refinements at the top of its type. */
export function unrefined(term: TermB): TermB {
  return assume(term, withoutOuterRefinements(term.type));
}

/** Casts a term to a type that does not mention these indices, whose scope ends around it. */
export function outside(term: TermB, indices: readonly Type[], span: Span): TermB {
  const type = withoutContractsOn(term.type, indices, true);
  return conform(term, span, { type, subject: "This expression" });
}

/** The same, for names of the program. */
export function outsideBinders(term: TermB, binders: readonly Binder[], span: Span): TermB {
  return hasContracts(term.type) ? outside(term, binders.map(indexFor), span) : term;
}
