/**
 * Compiles the cast of a known function into a function, so that it needs no proxy. Takes and gives the core.
 *
 *   f⟨s → t⟩     →     (lambda (x) (f x⟨s⟩)⟨t⟩)
 *
 * A known function has no cast on it yet, so these cannot pile up. A later cast gives the new function its one proxy.
 */

import { injection, isIdentity } from "../../ir/calculi/canonical.js";
import { last } from "../../support/collections.js";
import {
  apply,
  type CoreCast,
  type CoreProgram,
  type CoreTerm,
  type CoreVariable,
  coerce,
  lambda,
  partsOfCoreCast,
  use,
} from "../core/term.js";
import { coreType, DYN, paramsOf } from "../core/types.js";
import { forEachTerm, functionsOf, mapChildren, mapStep } from "../core/walk.js";
import { isOrdinaryFunction } from "./extensions.js";

function wrapper(known: CoreTerm, cast: CoreCast): CoreTerm {
  const { span } = cast;
  const parts = partsOfCoreCast(cast, known.type);
  const params = paramsOf(cast.to).map((type) => ({ name: "argument", type }));
  const args = params.map((param, i) => coerce(use(param, span), parts[i]));
  return lambda(params, coerce(apply(known, args, span), last(parts)), span);
}

/** The wrapper for a term, if the term would make a proxy of a known function. */
function wrapperFor(term: CoreTerm, known: ReadonlySet<CoreVariable>): CoreTerm | undefined {
  if (term.kind !== "cast" || term.subject.kind !== "variable" || !known.has(term.subject.variable)) return undefined;
  const { cast: s, subject, span } = term;
  const g = s.kind === "inject" ? s.parts[0] : s;
  if (g.kind !== "Function" || isIdentity(g) || !isOrdinaryFunction(subject.type)) return undefined;
  if (s.kind !== "inject") return wrapper(subject, { coercion: g, to: term.type, span });
  const wrapped = wrapper(subject, { coercion: g, to: coreType(s.ground), span });
  return coerce(wrapped, { coercion: injection(s.ground), to: DYN, span });
}

/** Gives the same program if it has no such cast. */
export function wrapKnownFunctions(program: CoreProgram): CoreProgram {
  const known = new Set(functionsOf(program).map(({ variable }) => variable));
  let hasAny = false;
  forEachTerm(program, (term) => {
    if (term.kind === "block") for (const { variable } of functionsOf(term.steps)) known.add(variable);
    hasAny ||= wrapperFor(term, known) !== undefined;
  });
  const rewrite = (term: CoreTerm): CoreTerm => wrapperFor(term, known) ?? mapChildren(term, rewrite);
  return hasAny ? program.map((step) => mapStep(step, rewrite)) : program;
}
