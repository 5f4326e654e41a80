/**
 * Writes out the tests and conversions that a cast starts with, so that they can be inlined, and so that most programs
 * with contracts need no coercion for them. Takes and gives λS without `letrec`.
 *
 *   M⟨{id ; P?p} ; id⟩     →     (let ([x M]) (if (P x) x (blame p)))
 *
 * A cast stays whole around a tail call that may come round again, since there it must merge.
 */
import type { Canonical } from "../../ir/calculi/canonical.js";
import { isKeyed } from "../../ir/calculi/extension-coercions.js";
import type { GuardHead } from "../../ir/calculi/extension-forms.js";
import {
  apply,
  block,
  conditional,
  define,
  forEachTerm,
  mapChildren,
  refute,
  type Step,
  type Term,
  type TermOf,
  tailsUnderCasts,
  UNIT_TERM,
  use,
  type Variable,
} from "../../ir/calculi/term.js";
import { coerce } from "../../ir/calculi/translate.js";
import { type Type, UNIT } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";
import { components } from "../../support/graph.js";

type S = Term<Canonical>;

/** The functions that a term may end by calling. An unknown one is missing. */
function tailCallees(root: S): (Variable | undefined)[] {
  const tails = [root];
  for (const tail of tails) for (const inner of tailsUnderCasts(tail)) tails.push(inner);
  return tails.flatMap((tail) =>
    tail.kind === "apply" ? [tail.callee.kind === "variable" ? tail.callee.variable : undefined] : [],
  );
}

/** The known functions whose tail calls only go to others of these, each with its cycle of tail calls. */
function selfContained(program: S): Map<Variable | undefined, unknown> {
  const callees = new Map<Variable | undefined, (Variable | undefined)[]>();
  forEachTerm(program, (term) => {
    for (const step of term.kind === "block" ? term.steps : [])
      for (const { variable, lambda } of step.kind === "functions" ? step.functions : [])
        callees.set(variable, tailCallees(lambda.body));
  });
  const cycles = new Map<Variable | undefined, unknown>();
  for (const cycle of components(callees.keys(), (f) => callees.get(f) ?? [])) {
    const members = new Set(cycle);
    if (cycle.every((f) => callees.get(f)?.every((g) => members.has(g) || cycles.has(g))))
      for (const f of cycle) cycles.set(f, cycle);
  }
  return cycles;
}

function opened({ keys: given, subject, cast, type }: TermOf<Canonical, "keyed">): S {
  const steps: Step<Canonical>[] = [];
  const name = (term: S): S => {
    if (term.kind === "variable") return term;
    const variable = { name: "checked", type: term.type };
    steps.push(
      term.kind === "lambda" ? { kind: "functions", functions: [{ variable, lambda: term }] } : define(variable, term),
    );
    return use(variable);
  };
  const keys = given.map(name);
  const through = (value: S, root: Canonical, to: Type): S => {
    const seen = new Map<string, S>();
    const view = (s: Canonical, at: Type): S => cached(seen, `${s.id},${at.id}`, () => name(through(value, s, at)));
    let s = root;
    for (; s.kind === "test"; s = s.parts[1]) {
      const {
        guard,
        label,
        input,
        parts: [first, rest],
      } = s;
      // A test that only says whether the conversion after it will succeed can be left to that.
      if (entersBy(rest, s)) continue;
      const x = view(first, input);
      steps.push(
        define(
          undefined,
          conditional(apply(keys[guard.slot], [x]), UNIT_TERM, refute(x, label, guard.contract.text, UNIT)),
        ),
      );
    }
    const known = seen.get(`${s.id},${to.id}`);
    if (known) return known;
    if (s.kind === "convert")
      return through(name(apply(keys[s.guard.slot], [view(s.parts[0], s.input)])), s.parts[1], to);
    return isKeyed(s) ? { kind: "keyed", type: to, keys, subject: value, cast: s } : coerce(value, s, to);
  };
  const result = through(name(subject), cast, type);
  return block(steps, result);
}

/** Whether the next thing that a coercion does is to enter the datatype that `test` is for. */
function entersBy(s: Canonical, test: Canonical & GuardHead): boolean {
  const next = s.kind === "test" ? s.parts[0] : s;
  const last = next.kind === "convert" && next.guard.role === "leave" ? next.parts[1] : next;
  return last.kind === "convert" && last.guard.contract === test.guard.contract && last.guard.role === "enter";
}

export function openGuards(program: S): S {
  let cycles: Map<Variable | undefined, unknown> | undefined;
  const names = new Map<S, Variable>();
  /** @param tailOf the function that the term is a tail of, if it is one */
  const rewrite = (original: S, tailOf?: { readonly name?: Variable }): S => {
    for (const step of original.kind === "block" ? original.steps : [])
      for (const { variable, lambda } of step.kind === "functions" ? step.functions : []) names.set(lambda, variable);
    const tails = new Set(tailOf ? tailsUnderCasts(original) : []);
    const own = original.kind === "lambda" ? { name: names.get(original) } : undefined;
    const term = mapChildren(original, (child) => rewrite(child, own ?? (tails.has(child) ? tailOf : undefined)));
    if (term.kind !== "keyed" || !("guard" in term.cast)) return term;
    cycles ??= selfContained(program);
    const mayRecur = (f: Variable | undefined): boolean =>
      !cycles?.has(f) || cycles.get(f) === cycles.get(tailOf?.name);
    return tailOf && tailCallees(term.subject).some(mayRecur) ? term : opened(term);
  };
  return rewrite(program);
}
