/**
 * The terms of all four calculi. They differ only in what a cast holds, the parameter `C`.
 * Every term carries its type, and every variable is bound once.
 */

import type { Span } from "../../report/source.js";
import type { Literal, Scalar } from "../literal.js";
import { open } from "../types/binders.js";
import { type Constructor, functionType, resultOf, type Type, UNIT } from "../types/type.js";
import type { Label } from "./label.js";
import type { Operation, PlainOperator } from "./operation.js";
import type { ReferenceOperator } from "./primitives.js";

/** Told apart by identity; the name is for printing. */
export interface Variable {
  readonly name: string;
  readonly type: Type;
  /** Where it is bound, if it was written. */
  readonly span?: Span;
  /** For a function that was cut out of a large one, and must not be put back. */
  readonly staysApart?: boolean;
}

/** Where a term was written, which is where it reports a run-time error. One that a pass has made up may have no place. */
export interface Located {
  readonly span?: Span;
}

export interface Constant extends Literal, Located {
  readonly kind: "constant";
}

export interface Lambda<C> extends Located {
  readonly kind: "lambda";
  readonly type: Type;
  readonly params: readonly Variable[];
  readonly body: Term<C>;
  /** For the casts on its answers, if it has answer types. */
  readonly label?: Label;
}

/** Runs `init`, and names its value if there is a variable. */
export interface Definition<C> {
  readonly kind: "value";
  readonly variable?: Variable;
  readonly init: Term<C>;
}

export interface NamedFunction<C> {
  readonly variable: Variable;
  readonly lambda: Lambda<C>;
}

/** Functions that see each other. */
export interface FunctionGroup<C> {
  readonly kind: "functions";
  readonly functions: readonly NamedFunction<C>[];
}

export type Step<C> = Definition<C> | FunctionGroup<C>;

export interface Field {
  readonly index: number;
  /** For a datatype value: the constructor that it is known to have. */
  readonly ctor?: Constructor;
  /** With a label, the subject is Dyn, and is blamed unless it is a tuple that is long enough. */
  readonly label?: Label;
  /** The type of that tuple, where flow analysis has found that there can be only one. Otherwise it is ground. */
  readonly layout?: Type;
}

export interface Instantiation {
  readonly args: readonly Type[];
  /** What the seals are made for: the arguments, except that in λS these keep a key where those have its type. */
  readonly opens: readonly Type[];
  /** Whether `opens` are already the fresh keys, as they are in the middle of an evaluation. */
  readonly hasKeys?: boolean;
}

export type Term<C> =
  | Constant
  | Lambda<C>
  | (Located & {
      readonly type: Type;
    } /** Reading a `letrec` variable too early is an error, so one that was written always has its span. */ & (
        | { readonly kind: "variable"; readonly variable: Variable }
        | { readonly kind: "apply"; readonly callee: Term<C>; readonly args: readonly Term<C>[] }
        /** Its type is that of its answer. */
        | { readonly kind: "reset"; readonly body: Term<C>; readonly label?: Label; readonly keepsType?: boolean }
        /** Its body is delimited, as that of a `reset` is. */
        | { readonly kind: "shift"; readonly variable: Variable; readonly body: Term<C>; readonly label?: Label }
        | ({ readonly kind: "operate"; readonly args: readonly Term<C>[] } & Operation)
        | ({ readonly kind: "field"; readonly subject: Term<C> } & Field)
        | { readonly kind: "cast"; readonly subject: Term<C>; readonly cast: C }
        | { readonly kind: "tlambda"; readonly variables: readonly Type[]; readonly body: Term<C> }
        | ({ readonly kind: "inst"; readonly subject: Term<C> } & Instantiation)
        | { readonly kind: "pack"; readonly hidden: Type; readonly subject: Term<C> }
        | {
            readonly kind: "unpack";
            readonly witness: Type;
            readonly variable: Variable;
            readonly subject: Term<C>;
            readonly body: Term<C>;
          }
        /**
         * A cast that needs values: its guards, and in compiled code, which has none of the four forms above, the keys
         * for the seals that it mentions. What it composes to depends on those, so that is left until it runs.
         */
        | { readonly kind: "keyed"; readonly keys: readonly Term<C>[]; readonly subject: Term<C>; readonly cast: C }
        /** Each step sees the ones before it. */
        | { readonly kind: "block"; readonly steps: readonly Step<C>[]; readonly body: Term<C> }
        /** Each step sees them all. They run in order, and those that make functions come first. */
        | { readonly kind: "letrec"; readonly steps: readonly Definition<C>[]; readonly body: Term<C> }
        | { readonly kind: "if"; readonly test: Term<C>; readonly yes: Term<C>; readonly no: Term<C> }
        /** No key occurs twice. */
        | {
            readonly kind: "switch";
            readonly subject: Term<C>;
            readonly cases: readonly { readonly keys: readonly bigint[]; readonly body: Term<C> }[];
            readonly otherwise: Term<C>;
          }
        | {
            readonly kind: "repeat";
            readonly counter: Variable;
            readonly from: Term<C>;
            readonly to: Term<C>;
            readonly accumulator: Variable;
            readonly init: Term<C>;
            readonly body: Term<C>;
          }
      ));

export type TermOf<C, Kind extends Term<C>["kind"]> = Term<C> & { readonly kind: Kind };

export function constant(type: Type, value: Scalar): Constant {
  return { kind: "constant", type, value };
}

export const UNIT_TERM = constant(UNIT, null);

export function use<C>(variable: Variable, span?: Span): Term<C> {
  return { kind: "variable", type: variable.type, variable, span };
}

export function lambda<C>(params: readonly Variable[], body: Term<C>): Lambda<C> {
  const paramTypes = params.map((param) => param.type);
  return { kind: "lambda", type: functionType(paramTypes, body.type), params, body };
}

export function apply<C>(callee: Term<C>, args: readonly Term<C>[], span?: Span): Term<C> {
  return { kind: "apply", type: resultOf(callee.type), callee, args, span };
}

export function instantiate<C>(subject: Term<C>, args: readonly Type[], keys?: readonly Type[]): Term<C> {
  return { kind: "inst", type: open(subject.type, args), subject, args, opens: keys ?? args, hasKeys: !!keys };
}

export function operate<C>(
  operator: PlainOperator | ReferenceOperator,
  args: readonly Term<C>[],
  type: Type,
  span?: Span,
): Term<C> {
  return { kind: "operate", type, operator, args, span } as Term<C>;
}

/** A datatype value, or with no constructor a tuple. */
export function construct<C>(ctor: Constructor | undefined, args: readonly Term<C>[], type: Type): Term<C> {
  return ctor ? { kind: "operate", type, operator: "construct", args, ctor } : operate("tuple", args, type);
}

/** Blames a value that has broken a contract. It has any type. */
export function refute<C>(value: Term<C>, label: Label, text: string, type: Type): Term<C> {
  return { kind: "operate", type, operator: "refute", args: [value], label, text };
}

export function define<C>(variable: Variable | undefined, init: Term<C>): Definition<C> {
  return { kind: "value", variable, init };
}

export function block<C>(steps: readonly Step<C>[], body: Term<C>): Term<C> {
  return steps.length === 0 ? body : { kind: "block", type: body.type, steps, body };
}

export function conditional<C>(test: Term<C>, yes: Term<C>, no: Term<C>): Term<C> {
  return { kind: "if", type: yes.type, test, yes, no };
}

/** A term that can be used twice: the term itself if it is a variable or a constant, or else a name added to `steps`. */
export function named<C>(term: Term<C>, steps: Step<C>[], name = "t"): Term<C> {
  if (term.kind === "constant" || (term.kind === "variable" && !term.span)) return term;
  const variable = { name, type: term.type };
  steps.push(define(variable, term));
  return use(variable);
}

/** Whether a step of a `letrec` makes a function, and so can come first. */
export function makesFunction<C>({ init }: Pick<Definition<C>, "init">): boolean {
  return init.kind === "cast"
    ? makesFunction({ init: init.subject })
    : init.kind === "lambda" || init.kind === "tlambda";
}

/** How many steps at the start of a `letrec` make functions. */
export function functionCount<C>(steps: readonly Definition<C>[]): number {
  const first = steps.findIndex((step) => !makesFunction(step));
  return first < 0 ? steps.length : first;
}

/** Reorders the rewritten steps of a `letrec`. A function that has become a value follows the other functions. */
export function functionsFirst<C>(before: readonly Definition<C>[], after: readonly Definition<C>[]): Definition<C>[] {
  const first = after.slice(0, functionCount(before));
  return first.filter(makesFunction).concat(
    first.filter((step) => !makesFunction(step)),
    after.slice(first.length),
  );
}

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
  return step.kind === "value" ? (step.variable ? [step.variable] : []) : step.functions.map((f) => f.variable);
}

/** The variables that a term itself binds. */
export function bindersOf<C>(term: Term<C>): readonly Variable[] {
  if (term.kind === "lambda") return term.params;
  if (term.kind === "unpack" || term.kind === "shift") return [term.variable];
  if (term.kind === "repeat") return [term.counter, term.accumulator];
  return term.kind === "block" || term.kind === "letrec" ? term.steps.flatMap(variablesOfStep) : [];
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
    if (inner.kind === "cast") return translate(map(inner.subject), inner.cast, inner.type);
    if (inner.kind !== "keyed") return mapUncast(inner, map);
    const { cast } = translate(use({ name: "subject", type: inner.subject.type }), inner.cast, inner.type) as TermOf<
      D,
      "cast"
    >;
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
