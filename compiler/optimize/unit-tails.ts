/**
 * Makes a loop written with `when` a tail call even where it is untyped. Takes λS without `letrec`.
 *
 *   (define (count i) (when (< i n) (count (+ i 1))))
 *
 * `when` throws away the Dyn that the call returns and gives (), so the call is not the last thing that happens.
 * But if the callee can only ever return (), its result is as good:   (begin (f x) ())  →  (f x)⟨Unit?⟩
 */
import { type Canonical, injection, projection } from "../calculi/canonical.js";
import { BULLET } from "../calculi/label.js";
import { block, forEachTerm, mapChildren, mapTails, type Term, tailsOf, type Variable } from "../calculi/term.js";
import { coerce } from "../calculi/translate.js";
import { cached, last } from "../support/collections.js";
import { reachable } from "../support/graph.js";
import { DYN, UNIT } from "../types/type.js";

type S = Term<Canonical>;

/** The known functions whose results a Dyn term may give, if it otherwise only gives (). */
function unitIfCalleesAre(term: S): Variable[] | undefined {
  const callees: Variable[] = [];
  const pending = [term];
  for (let tail = pending.pop(); tail; tail = pending.pop()) {
    const inner = tailsOf(tail);
    for (const next of inner) pending.push(next);
    if (tail.kind === "apply" && tail.callee.kind === "variable") callees.push(tail.callee.variable);
    else if (inner.length === 0 && !(tail.kind === "cast" && tail.cast === injection(UNIT))) return undefined;
  }
  return callees;
}

function unitFunctions(program: S): Set<Variable> {
  const candidates = new Set<Variable>();
  const callers = new Map<Variable, Variable[]>();
  forEachTerm(program, (term) => {
    if (term.kind !== "block") return;
    for (const { variable, lambda } of term.steps.flatMap((step) =>
      step.kind === "functions" ? step.functions : [],
    )) {
      const callees = lambda.body.type === DYN ? unitIfCalleesAre(lambda.body) : undefined;
      if (callees) candidates.add(variable);
      for (const callee of callees ?? []) cached(callers, callee, () => []).push(variable);
    }
  });
  const others = [...callers.keys()].filter((callee) => !candidates.has(callee));
  for (const variable of reachable(others, (callee) => callers.get(callee) ?? [])) candidates.delete(variable);
  return candidates;
}

export function exposeUnitTails(program: S): S {
  const returnsUnit = unitFunctions(program);
  const toUnit = projection(UNIT, BULLET);
  const discard = (term: S, unit: S): S => {
    if (term.type === UNIT) return term;
    if (tailsOf(term).length > 0) return mapTails(term, UNIT, (tail) => discard(tail, unit));
    const known = term.type === DYN && unitIfCalleesAre(term)?.every((callee) => returnsUnit.has(callee));
    return known ? coerce(term, toUnit, UNIT) : block([{ kind: "value", init: term }], unit);
  };
  const rewrite = (original: S): S => {
    const term = mapChildren(original, rewrite);
    if (term.kind !== "block" || term.body.kind !== "constant" || term.type !== UNIT) return term;
    const final = last(term.steps);
    if (final.kind !== "value" || final.variable) return term;
    return block(term.steps.slice(0, -1), discard(final.init, term.body));
  };
  return mapChildren(program, rewrite);
}
