/** What every pass over the core must keep true. Tests run this on the result of each. */
import type { Canonical } from "../../ir/calculi/canonical.js";
import { block, UNIT_TERM } from "../../ir/calculi/term.js";
import { typesCompiled } from "../../ir/calculi/typing.js";
import { assertWellTyped } from "../../ir/calculi/well-typed.js";
import type { Type } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { cached } from "../../support/collections.js";
import type { CoreProgram, CoreVariable } from "./term.js";
import { coreType } from "./types.js";
import { bindersOf, forEachTerm, variablesOfStep } from "./walk.js";

const typings = new WeakMap<Canonical, Map<string, boolean>>();

/** Whether a coercion takes `from` to `to`. Most pass unchanged from one pass to the next, so answers are kept. */
export function coercionHasType(coercion: Canonical, from: Type, to: Type): boolean {
  const known = cached(typings, coercion, () => new Map());
  return cached(known, `${from.id},${to.id}`, () => typesCompiled(coercion, from, to));
}

export function isSpan(span: Span | undefined): boolean {
  return span !== undefined && span.start >= 0 && span.start <= span.end && span.end <= span.source.text.length;
}

/** Throws unless the program is well typed and well scoped, binds each variable once, and has its layouts and spans. */
export function checkCore(program: CoreProgram): void {
  const bound = new Set<CoreVariable>();
  const checkBinder = (variable: CoreVariable): void => {
    if (bound.has(variable)) throw new Error(`${variable.name} is bound twice`);
    bound.add(variable);
    coreType(variable.type);
  };
  program.flatMap(variablesOfStep).forEach(checkBinder);
  forEachTerm(program, (term) => {
    if (!isSpan(term.span)) throw new Error(`a ${term.kind} has no span`);
    coreType(term.type);
    bindersOf(term).forEach(checkBinder);
  });
  // The typing rules are those of λS.
  assertWellTyped<Canonical>(block(program, UNIT_TERM), coercionHasType);
}
