/**
 * The terms of all four calculi. They differ only in what a cast holds, the parameter `C`.
 * Every term carries its type, and every variable is bound once.
 */

import type { Span } from "../../report/source.js";
import type { Literal, Scalar } from "../literal.js";
import { open } from "../types/binders.js";
import { type Constructor, functionType, resultOf, type Type, UNIT } from "../types/type.js";
import type { Label } from "./label.js";
import { isReferenceOperator, type Operation, type PlainOperator } from "./operation.js";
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

/** What every term has. */
interface TermBase extends Located {
  readonly type: Type;
}

/** The terms that need no extension. */
export type BasicTerm<C> =
  | Constant
  | Lambda<C>
  /** Reading a `letrec` variable too early is an error, so one that was written always has its span. */
  | (TermBase & { readonly kind: "variable"; readonly variable: Variable })
  | (TermBase & { readonly kind: "apply"; readonly callee: Term<C>; readonly args: readonly Term<C>[] })
  | (TermBase & { readonly kind: "operate"; readonly args: readonly Term<C>[] } & Operation)
  | (TermBase & { readonly kind: "field"; readonly subject: Term<C> } & Field)
  | (TermBase & { readonly kind: "cast"; readonly subject: Term<C>; readonly cast: C })
  /** Each step sees the ones before it. */
  | (TermBase & { readonly kind: "block"; readonly steps: readonly Step<C>[]; readonly body: Term<C> })
  /** Each step sees them all. They run in order, and those that make functions come first. */
  | (TermBase & { readonly kind: "letrec"; readonly steps: readonly Definition<C>[]; readonly body: Term<C> })
  | (TermBase & { readonly kind: "if"; readonly test: Term<C>; readonly yes: Term<C>; readonly no: Term<C> })
  /** No key occurs twice. */
  | (TermBase & {
      readonly kind: "switch";
      readonly subject: Term<C>;
      readonly cases: readonly { readonly keys: readonly bigint[]; readonly body: Term<C> }[];
      readonly otherwise: Term<C>;
    })
  | (TermBase & {
      readonly kind: "repeat";
      readonly counter: Variable;
      readonly from: Term<C>;
      readonly to: Term<C>;
      readonly accumulator: Variable;
      readonly init: Term<C>;
      readonly body: Term<C>;
    });

export type ControlTerm<C> =
  /** Its type is that of its answer. */
  | (TermBase & {
      readonly kind: "reset";
      readonly body: Term<C>;
      readonly label?: Label;
      readonly keepsType?: boolean;
    })
  /** Its body is delimited, as that of a `reset` is. */
  | (TermBase & {
      readonly kind: "shift";
      readonly variable: Variable;
      readonly body: Term<C>;
      readonly label?: Label;
    });

export type PolymorphicTerm<C> =
  | (TermBase & { readonly kind: "tlambda"; readonly variables: readonly Type[]; readonly body: Term<C> })
  | (TermBase & { readonly kind: "inst"; readonly subject: Term<C> } & Instantiation)
  | (TermBase & { readonly kind: "pack"; readonly hidden: Type; readonly subject: Term<C> })
  | (TermBase & {
      readonly kind: "unpack";
      readonly witness: Type;
      readonly variable: Variable;
      readonly subject: Term<C>;
      readonly body: Term<C>;
    });

/**
 * A cast that needs values: its guards, and in compiled code, which has no polymorphic terms, the keys for the seals
 * that it mentions. What it composes to depends on those, so that is left until it runs.
 */
export interface KeyedCast<C> extends TermBase {
  readonly kind: "keyed";
  readonly keys: readonly Term<C>[];
  readonly subject: Term<C>;
  readonly cast: C;
}

export type ExtensionTerm<C> = ControlTerm<C> | PolymorphicTerm<C> | KeyedCast<C>;

export type Term<C> = BasicTerm<C> | ExtensionTerm<C>;

/** Whether a cast of one calculus takes `from` to `to`. */
export type CastTyping<C> = (cast: C, from: Type, to: Type) => boolean;

export type TermOf<C, Kind extends Term<C>["kind"]> = Term<C> & { readonly kind: Kind };

/** A term that a pass has made, at the place of the one that it came from. One that has a place keeps it. */
export function located<T extends Located>(term: T, span: Span | undefined): T {
  return term.span || !span ? term : { ...term, span };
}

export function constant(type: Type, value: Scalar): Constant {
  return { kind: "constant", type, value };
}

export const UNIT_TERM = constant(UNIT, null);

export function typesOf(items: readonly { readonly type: Type }[]): Type[] {
  return items.map(({ type }) => type);
}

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
  // These are two cases of Operation, which the type checker must be shown one at a time.
  if (isReferenceOperator(operator)) return { kind: "operate", type, operator, args, span };
  return { kind: "operate", type, operator, args, span };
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

/** Whether a term reads a variable of the program as it was written, and not one that a pass has made up. */
export function readsWrittenVariable<C>(term: Term<C>): boolean {
  return term.kind === "variable" && term.variable.span !== undefined;
}

/**
 * A term that can be used twice, or later: the term itself, or else a name that is added to `steps`. A written variable
 * gets a name too, since it may be read before its definition has run, and that error must come in its turn.
 */
export function named<C>(term: Term<C>, steps: Step<C>[], name = "t"): Term<C> {
  if (term.kind === "constant" || (term.kind === "variable" && !readsWrittenVariable(term))) return term;
  const variable = { name, type: term.type };
  steps.push(define(variable, term));
  return use(variable, term.span);
}

/** A step from before optimisation, which is what makes groups of functions. */
export function definitionOf<C>(step: Step<C>): Definition<C> {
  if (step.kind === "functions") throw new Error("a group of functions has been made too early");
  return step;
}

export function definitionsOf<C>({ steps }: { readonly steps: readonly Step<C>[] }): Definition<C>[] {
  return steps.map(definitionOf);
}

/** A term that is known to be a `letrec`, as a whole program is. */
export function asLetrec<C>(term: Term<C>): TermOf<C, "letrec"> {
  if (term.kind !== "letrec") throw new Error(`a ${term.kind} is not a letrec`);
  return term;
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

/** Orders the steps that the functions of a `letrec` have been rewritten to. Any that make values follow the rest. */
export function functionsBeforeValues<C>(steps: readonly Definition<C>[]): Definition<C>[] {
  const functions = steps.filter(makesFunction);
  const values = steps.filter((step) => !makesFunction(step));
  return functions.concat(values);
}

/** Reorders the steps of a `letrec` that have been rewritten one for one. */
export function functionsFirst<C>(before: readonly Definition<C>[], after: readonly Definition<C>[]): Definition<C>[] {
  const count = functionCount(before);
  return functionsBeforeValues(after.slice(0, count)).concat(after.slice(count));
}
