/**
 * Writes out the tests and conversions that a cast starts with, so that they can be inlined, and so that most programs
 * with contracts need no coercion for them. Takes and gives the core.
 *
 *   M⟨{id ; P?p} ; id⟩     →     (let ([x M]) (if (P x) x (blame p)))
 *
 * A cast stays whole around a tail call that may come round again, since there it must merge.
 */
import {
  apply,
  block,
  type CoreFunction,
  type CoreLambda,
  type CoreProgram,
  type CoreStep,
  type CoreTerm,
  type CoreTermOf,
  type CoreVariable,
  calledVariable,
  coerce,
  conditional,
  define,
  defineKnown,
  operate,
  unit,
  use,
} from "../../back/core/term.js";
import { type CoreType, coreType, UNIT } from "../../back/core/types.js";
import { forEachTerm, functionsOf, mapChildren, mapStep, tailsUnderCasts } from "../../back/core/walk.js";
import type { Canonical } from "../../ir/calculi/canonical.js";
import { isKeyed } from "../../ir/calculi/extension-coercions.js";
import type { GuardHead } from "../../ir/calculi/extension-forms.js";
import type { Type } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";
import { components } from "../../support/graph.js";

/** A function by its name. One that is not known, or has no name, is missing. */
type Callee = CoreVariable | undefined;

/** The functions that a term may end by calling. */
function tailCallees(root: CoreTerm): Callee[] {
  const tails = [root];
  for (const tail of tails) for (const inner of tailsUnderCasts(tail)) tails.push(inner);
  return tails.filter(({ kind }) => kind === "apply").map(calledVariable);
}

function namedFunctionsIn(program: CoreProgram): CoreFunction[] {
  const functions = functionsOf(program);
  forEachTerm(program, (term) => {
    if (term.kind === "block") for (const named of functionsOf(term.steps)) functions.push(named);
  });
  return functions;
}

/** The known functions whose tail calls only go to others of these, each with its cycle of tail calls. */
function selfContained(functions: readonly CoreFunction[]): Map<Callee, readonly Callee[]> {
  const callees = new Map<Callee, Callee[]>(functions.map((f) => [f.variable, tailCallees(f.lambda.body)]));
  const cycles = new Map<Callee, readonly Callee[]>();
  for (const cycle of components(callees.keys(), (f) => callees.get(f) ?? [])) {
    const members = new Set(cycle);
    if (cycle.every((f) => callees.get(f)?.every((g) => members.has(g) || cycles.has(g))))
      for (const f of cycle) cycles.set(f, cycle);
  }
  return cycles;
}

/** Whether the next thing that a coercion does is to enter the datatype that `test` is for. */
function entersBy(s: Canonical, test: Canonical & GuardHead): boolean {
  const next = s.kind === "test" ? s.parts[0] : s;
  const last = next.kind === "convert" && next.guard.role === "leave" ? next.parts[1] : next;
  return last.kind === "convert" && last.guard.contract === test.guard.contract && last.guard.role === "enter";
}

function startsWithGuard(term: CoreTerm): term is CoreTermOf<"keyed"> {
  return term.kind === "keyed" && "guard" in term.cast;
}

function opened(term: CoreTermOf<"keyed">): CoreTerm {
  const { span } = term;
  const steps: CoreStep[] = [];
  const name = (value: CoreTerm): CoreTerm => {
    if (value.kind === "variable") return value;
    const variable = { name: "checked", type: value.type };
    steps.push(defineKnown(variable, value));
    return use(variable, value.span);
  };
  const keys = term.keys.map(name);
  const callGuard = ({ guard }: GuardHead, value: CoreTerm): CoreTerm => apply(keys[guard.slot], [value], span);
  const test = (head: GuardHead, value: CoreTerm): void => {
    const blame = operate(
      { operator: "refute", label: head.label, text: head.guard.contract.text },
      [value],
      UNIT,
      span,
    );
    steps.push(define(undefined, conditional(callGuard(head, value), unit(span), blame, span)));
  };
  const through = (value: CoreTerm, root: Canonical, to: CoreType): CoreTerm => {
    const views = new Map<string, CoreTerm>();
    const view = (s: Canonical, at: Type): CoreTerm =>
      cached(views, `${s.id},${at.id}`, () => name(through(value, s, coreType(at))));
    let s = root;
    for (; s.kind === "test"; s = s.parts[1]) {
      // A test that only says whether the conversion after it will succeed can be left to that.
      if (!entersBy(s.parts[1], s)) test(s, view(s.parts[0], s.input));
    }
    const known = views.get(`${s.id},${to.id}`);
    if (known) return known;
    if (s.kind === "convert") return through(name(callGuard(s, view(s.parts[0], s.input))), s.parts[1], to);
    if (isKeyed(s)) return { kind: "keyed", type: to, span, keys, subject: value, cast: s };
    return coerce(value, { coercion: s, to, span });
  };
  const result = through(name(term.subject), term.cast, term.type);
  return block(steps, result, span);
}

export function openGuards(program: CoreProgram): CoreProgram {
  let hasGuards = false;
  forEachTerm(program, (term) => {
    if (startsWithGuard(term)) hasGuards = true;
  });
  if (!hasGuards) return program;

  const functions = namedFunctionsIn(program);
  const names = new Map(functions.map(({ lambda, variable }) => [lambda, variable]));
  const cycles = selfContained(functions);
  const mayComeBack = (callee: Callee, caller: CoreLambda): boolean =>
    !cycles.has(callee) || cycles.get(callee) === cycles.get(names.get(caller));
  /** @param tailOf the function that the term is a tail of, if it is one */
  const rewrite = (original: CoreTerm, tailOf?: CoreLambda): CoreTerm => {
    if (original.kind === "lambda") return { ...original, body: rewrite(original.body, original) };
    const tails = new Set(tailOf ? tailsUnderCasts(original) : []);
    const term = mapChildren(original, (child) => rewrite(child, tails.has(child) ? tailOf : undefined));
    if (!startsWithGuard(term)) return term;
    const mustMerge = tailOf && tailCallees(term.subject).some((callee) => mayComeBack(callee, tailOf));
    return mustMerge ? term : opened(term);
  };
  return program.map((step) => mapStep(step, (term) => rewrite(term)));
}
