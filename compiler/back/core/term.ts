/**
 * The core: the part of λS that is compiled. It has no control operators, no polymorphism and no `letrec`. Only groups
 * of lambdas are recursive, so reading a variable cannot fail. Every variable is bound once.
 *
 * Every term has a type with a layout, and the span at which it was written. A term that a pass makes up has the span
 * of the one that it is made for, and a term that is moved or copied keeps its own.
 */

import { type Canonical, isIdentity } from "../../ir/calculi/canonical.js";
import { compose } from "../../ir/calculi/compose.js";
import type { Operation } from "../../ir/calculi/operation.js";
import { typedParts } from "../../ir/calculi/parts.js";
import type { Field } from "../../ir/calculi/term.js";
import type { Scalar } from "../../ir/literal.js";
import type { Span } from "../../report/source.js";
import { type CoreType, coreType, functionType, resultOf, UNIT } from "./types.js";

/** Told apart by identity; the name is for printing. */
export interface CoreVariable {
  readonly name: string;
  readonly type: CoreType;
  /** For a function that was cut out of a large one, and must not be put back. */
  readonly staysApart?: boolean;
}

export interface CoreField extends Field {
  readonly layout?: CoreType;
}

export interface CoreCase {
  readonly keys: readonly bigint[];
  readonly body: CoreTerm;
}

type Form =
  | { readonly kind: "constant"; readonly value: Scalar }
  | { readonly kind: "variable"; readonly variable: CoreVariable }
  | { readonly kind: "lambda"; readonly params: readonly CoreVariable[]; readonly body: CoreTerm }
  | { readonly kind: "apply"; readonly callee: CoreTerm; readonly args: readonly CoreTerm[] }
  | ({ readonly kind: "operate"; readonly args: readonly CoreTerm[] } & Operation)
  | ({ readonly kind: "field"; readonly subject: CoreTerm } & CoreField)
  | { readonly kind: "cast"; readonly subject: CoreTerm; readonly cast: Canonical }
  /** A cast whose coercion needs values, and so is composed with others only when it runs. */
  | { readonly kind: "keyed"; readonly keys: readonly CoreTerm[]; readonly subject: CoreTerm; readonly cast: Canonical }
  /** Each step sees the ones before it. */
  | { readonly kind: "block"; readonly steps: readonly CoreStep[]; readonly body: CoreTerm }
  | { readonly kind: "if"; readonly test: CoreTerm; readonly yes: CoreTerm; readonly no: CoreTerm }
  /** No key occurs twice. */
  | {
      readonly kind: "switch";
      readonly subject: CoreTerm;
      readonly cases: readonly CoreCase[];
      readonly otherwise: CoreTerm;
    }
  | {
      readonly kind: "repeat";
      readonly counter: CoreVariable;
      readonly from: CoreTerm;
      readonly to: CoreTerm;
      readonly accumulator: CoreVariable;
      readonly init: CoreTerm;
      readonly body: CoreTerm;
    };

export type CoreTerm = Form & { readonly type: CoreType; readonly span: Span };

export type CoreTermOf<Kind extends CoreTerm["kind"]> = Extract<CoreTerm, { readonly kind: Kind }>;

export type CoreLambda = CoreTermOf<"lambda">;

export interface CoreFunction {
  readonly variable: CoreVariable;
  readonly lambda: CoreLambda;
}

export type CoreStep =
  /** Runs `init`, and names its value if there is a variable. */
  | { readonly kind: "value"; readonly variable?: CoreVariable; readonly init: CoreTerm }
  /** Functions that see each other. */
  | { readonly kind: "functions"; readonly functions: readonly CoreFunction[] };

/** The top-level steps, in the order in which they run. */
export type CoreProgram = readonly CoreStep[];

/** A cast that has been taken off its subject. */
export interface CoreCast {
  readonly coercion: Canonical;
  readonly to: CoreType;
  readonly span: Span;
}

export function constant(type: CoreType, value: Scalar, span: Span): CoreTerm {
  return { kind: "constant", type, span, value };
}

export function unit(span: Span): CoreTerm {
  return constant(UNIT, null, span);
}

export function use(variable: CoreVariable, span: Span): CoreTerm {
  return { kind: "variable", type: variable.type, span, variable };
}

export function lambda(params: readonly CoreVariable[], body: CoreTerm, span: Span): CoreLambda {
  const paramTypes = params.map((param) => param.type);
  return { kind: "lambda", type: functionType(paramTypes, body.type), span, params, body };
}

export function apply(callee: CoreTerm, args: readonly CoreTerm[], span: Span): CoreTerm {
  return { kind: "apply", type: resultOf(callee.type), span, callee, args };
}

export function operate(operation: Operation, args: readonly CoreTerm[], type: CoreType, span: Span): CoreTerm {
  return { ...operation, kind: "operate", type, span, args };
}

export function conditional(test: CoreTerm, yes: CoreTerm, no: CoreTerm, span: Span): CoreTerm {
  return { kind: "if", type: yes.type, span, test, yes, no };
}

export function block(steps: readonly CoreStep[], body: CoreTerm, span: Span): CoreTerm {
  return steps.length === 0 ? body : { kind: "block", type: body.type, span, steps, body };
}

export function define(variable: CoreVariable | undefined, init: CoreTerm): CoreStep {
  return { kind: "value", variable, init };
}

/** The step that names a value. A lambda becomes a known function. */
export function defineKnown(variable: CoreVariable | undefined, init: CoreTerm): CoreStep {
  if (!variable || init.kind !== "lambda") return define(variable, init);
  return { kind: "functions", functions: [{ variable, lambda: init }] };
}

/** M⟨s⟩, merged with a coercion that M already has, and left out if it does nothing. */
export function coerce(subject: CoreTerm, cast: CoreCast): CoreTerm {
  const { coercion, to, span } = cast;
  if (subject.kind === "cast") return coerce(subject.subject, castInside(castOf(subject), cast));
  return isIdentity(coercion) ? subject : { kind: "cast", type: to, span, subject, cast: coercion };
}

export function castOf({ cast, type, span }: CoreTermOf<"cast" | "keyed">): CoreCast {
  return { coercion: cast, to: type, span };
}

/** One cast that does the work of `inner` and then of `outer`, if there is one. */
export function castInside(inner: CoreCast, outer: CoreCast | undefined): CoreCast {
  return outer ? { ...outer, coercion: compose(inner.coercion, outer.coercion) } : inner;
}

/** The cast in each slot of a cast between compound types. */
export function partsOfCoreCast({ coercion, to, span }: CoreCast, from: CoreType): CoreCast[] {
  return typedParts({ coercion, from, to }).map((part) => ({ coercion: part.coercion, to: coreType(part.to), span }));
}

export function isAtom(term: CoreTerm): boolean {
  return term.kind === "constant" || term.kind === "variable";
}

/** The variable that a term calls, if it is a call of one. */
export function calledVariable(term: CoreTerm): CoreVariable | undefined {
  return term.kind === "apply" && term.callee.kind === "variable" ? term.callee.variable : undefined;
}
