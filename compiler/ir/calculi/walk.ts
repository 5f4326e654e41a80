/** Visiting and rebuilding terms of any calculus. */

import type { Type } from "../types/type.js";
import { define, type Lambda, located, type Step, type Term, use, type Variable } from "./term.js";

/** The terms directly inside a term, in the order in which they are written. */
export function childrenOf<C>(term: Term<C>): readonly Term<C>[] {
  switch (term.kind) {
    case "constant":
    case "variable":
      return [];
    case "lambda":
    case "tlambda":
    case "reset":
    case "shift":
      return [term.body];
    case "unpack":
      return [term.subject, term.body];
    case "keyed":
      return [...term.keys, term.subject];
    case "apply":
      return [term.callee, ...term.args];
    case "operate":
      return term.args;
    case "field":
    case "cast":
    case "inst":
    case "pack":
      return [term.subject];
    case "block":
    case "letrec":
      return [...term.steps.flatMap((step) => termsOfStep<C>(step)), term.body];
    case "if":
      return [term.test, term.yes, term.no];
    case "switch":
      return [term.subject, ...term.cases.map(({ body }) => body), term.otherwise];
    case "repeat":
      return [term.from, term.to, term.init, term.body];
  }
}

export function termsOfStep<C>(step: Step<C>): Term<C>[] {
  return step.kind === "value" ? [step.init] : step.functions.map((named) => named.lambda);
}

export function variablesOfStep<C>(step: Step<C>): Variable[] {
  if (step.kind === "functions") return step.functions.map((f) => f.variable);
  return step.variable ? [step.variable] : [];
}

/** The variables that a term itself binds. */
export function bindersOf<C>(term: Term<C>): readonly Variable[] {
  switch (term.kind) {
    case "lambda":
      return term.params;
    case "unpack":
    case "shift":
      return [term.variable];
    case "repeat":
      return [term.counter, term.accumulator];
    case "block":
    case "letrec":
      return term.steps.flatMap(variablesOfStep);
    default:
      return [];
  }
}

/** Visits a term and all the terms in it, outermost first. */
export function forEachTerm<C>(root: Term<C>, visit: (term: Term<C>) => void): void {
  const pending = [root];
  for (let term = pending.pop(); term; term = pending.pop()) {
    visit(term);
    const children = childrenOf(term);
    for (let i = children.length - 1; i >= 0; i--) pending.push(children[i]);
  }
}

export function mapStep<C, D>(step: Step<C>, map: (term: Term<C>) => Term<D>): Step<D> {
  if (step.kind === "value") return define(step.variable, map(step.init));
  return { ...step, functions: step.functions.map((f) => ({ ...f, lambda: map(f.lambda) as Lambda<D> })) };
}

/** Rebuilds a term other than a cast from its mapped children. `map` must take a lambda to a lambda. */
export function mapUncast<C, D>(
  term: Exclude<Term<C>, { kind: "cast" | "keyed" }>,
  map: (term: Term<C>) => Term<D>,
): Term<D> {
  switch (term.kind) {
    case "constant":
    case "variable":
      return term;
    case "lambda":
    case "tlambda":
    case "reset":
    case "shift":
      return { ...term, body: map(term.body) };
    case "unpack":
      return { ...term, subject: map(term.subject), body: map(term.body) };
    case "apply":
      return { ...term, callee: map(term.callee), args: term.args.map((arg) => map(arg)) };
    case "operate":
      return { ...term, args: term.args.map((arg) => map(arg)) };
    case "field":
    case "inst":
    case "pack":
      return { ...term, subject: map(term.subject) };
    case "block":
      return { ...term, steps: term.steps.map((step) => mapStep(step, map)), body: map(term.body) };
    case "letrec":
      return { ...term, steps: term.steps.map((step) => define(step.variable, map(step.init))), body: map(term.body) };
    case "if":
      return { ...term, test: map(term.test), yes: map(term.yes), no: map(term.no) };
    case "switch": {
      const subject = map(term.subject);
      const cases = term.cases.map(({ keys, body }) => ({ keys, body: map(body) }));
      return { ...term, subject, cases, otherwise: map(term.otherwise) };
    }
    case "repeat":
      return { ...term, from: map(term.from), to: map(term.to), init: map(term.init), body: map(term.body) };
  }
}

export function mapChildren<C>(term: Term<C>, map: (term: Term<C>) => Term<C>): Term<C> {
  if (term.kind === "keyed") return { ...term, keys: term.keys.map((key) => map(key)), subject: map(term.subject) };
  return term.kind === "cast" ? { ...term, subject: map(term.subject) } : mapUncast(term, map);
}

/** Takes a term to another calculus, cast by cast. */
export function mapCasts<C, D>(term: Term<C>, translate: (subject: Term<D>, cast: C, to: Type) => Term<D>): Term<D> {
  const map = (inner: Term<C>): Term<D> => {
    if (inner.kind === "cast") return located(translate(map(inner.subject), inner.cast, inner.type), inner.span);
    if (inner.kind !== "keyed") return mapUncast(inner, map);
    // The cast is translated around a stand-in, so that it cannot merge with one under it.
    const standIn = use<D>({ name: "subject", type: inner.subject.type });
    const translated = translate(standIn, inner.cast, inner.type);
    if (translated.kind !== "cast") throw new Error("a cast with keys has been translated to none");
    const { cast } = translated;
    return { ...inner, keys: inner.keys.map(map), subject: map(inner.subject), cast };
  };
  return map(term);
}

/** The children that give a term's value with nothing left to do, or none if it does the last work itself. */
export function tailsOf<C>(term: Term<C>): readonly Term<C>[] {
  if (term.kind === "block" || term.kind === "letrec") return [term.body];
  if (term.kind === "if") return [term.yes, term.no];
  return term.kind === "switch" ? [...term.cases.map(({ body }) => body), term.otherwise] : [];
}

/** The same, looking through a cast. */
export function tailsUnderCasts<C>(term: Term<C>): readonly Term<C>[] {
  return term.kind === "cast" || term.kind === "keyed" ? [term.subject] : tailsOf(term);
}

/** Replaces the tails of a term that has them by terms of `type`. */
export function mapTails<C>(term: Term<C>, type: Type, map: (tail: Term<C>) => Term<C>): Term<C> {
  if (term.kind === "block" || term.kind === "letrec") return { ...term, type, body: map(term.body) };
  if (term.kind === "if") return { ...term, type, yes: map(term.yes), no: map(term.no) };
  if (term.kind !== "switch") throw new Error(`a ${term.kind} has no tails`);
  const cases = term.cases.map(({ keys, body }) => ({ keys, body: map(body) }));
  return { ...term, type, cases, otherwise: map(term.otherwise) };
}
