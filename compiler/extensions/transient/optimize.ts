/** Histories only serve to explain a failed transient check. Once none is left that can fail, they need not be kept. */
import { block, type CoreProgram, type CoreTerm, constant, define, unit } from "../../back/core/term.js";
import { INT } from "../../back/core/types.js";
import { childrenOf, forEachTerm, mapChildren, mapStep } from "../../back/core/walk.js";
import type { Canonical } from "../../ir/calculi/canonical.js";
import { labelsOf } from "../../ir/calculi/safety.js";

function keepsHistory(term: CoreTerm): boolean {
  return term.kind === "operate" && term.operator === "history";
}

function mayFailCheck(coercion: Canonical): boolean {
  return [...labelsOf(coercion)].some(({ isCheck }) => isCheck);
}

/** Whether the program keeps histories and does not need them. */
export function hasIdleHistories(program: CoreProgram): boolean {
  const coercions = new Set<Canonical>();
  let hasHistories = false;
  forEachTerm(program, (term) => {
    if (term.kind === "cast") coercions.add(term.cast);
    if (keepsHistory(term)) hasHistories = true;
  });
  return hasHistories && ![...coercions].some(mayFailCheck);
}

function stripped(original: CoreTerm): CoreTerm {
  const term = mapChildren(original, stripped);
  if (!keepsHistory(term)) return term;
  const { type, span } = term;
  const operands = childrenOf(term).map((operand) => define(undefined, operand));
  return block(operands, type === INT ? constant(INT, 0n, span) : unit(span), span);
}

/** Takes and gives the core. Only the operands of the operations on histories are left. */
export function withoutHistories(program: CoreProgram): CoreProgram {
  return program.map((step) => mapStep(step, stripped));
}
