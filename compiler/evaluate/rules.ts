/**
 * What a calculus adds to the machine: its rules for casts. The paper's figures leave their rules unnamed, so the
 * names here are the ones customary for the blame calculus.
 */
import type { Label } from "../calculi/label.js";
import { operate, type Term } from "../calculi/term.js";
import { showGround } from "../report/failure.js";
import type { Type } from "../types/type.js";
import { type Blame, type CastValue, quote, type Value } from "./value.js";

/** A cast with its target type. */
export interface Part<C> {
  readonly cast: C;
  readonly to: Type;
}

export interface Reduction<C> {
  readonly rule: string;
  readonly result: Term<C> | Blame;
}

export interface Rules<C> {
  /** The reduction of a cast value, or nothing if it is a value as it stands. */
  reduce(redex: CastValue<C>): Reduction<C> | undefined;
  /** The casts that a proxy puts on the arguments and the result, or on a write and a read. */
  parts(proxy: CastValue<C>): readonly Part<C>[];
  /** In λS and λT two casts in a row become one, before anything under them is reduced. */
  readonly merge?: { readonly rule: string; readonly of: (inner: C, outer: C) => C };
  readonly hasLabels: boolean;
}

export function withCast<C>(subject: Term<C>, { cast, to }: Part<C>): Term<C> {
  return { kind: "cast", type: to, subject, cast };
}

export function blame(label: Label, expected: Type, got: Type): Blame {
  return { kind: "blame", cause: { label, expected: showGround(expected), got: showGround(got) } };
}

export function fieldsOf<C>(tuple: Value<C>): readonly Value<C>[] {
  if (tuple.kind !== "tuple") throw new Error(`stuck: a ${tuple.kind} is not a tuple`);
  return tuple.fields;
}

/** A tuple with a cast on each field. */
export function castFields<C>(tuple: Value<C>, parts: readonly Part<C>[], type: Type): Term<C> {
  const fields = fieldsOf(tuple).map((field, i) => withCast(quote(field), parts[i]));
  return operate("tuple", fields, type);
}

/** The value under the injection that every Dyn is. */
export function injected<C>(dyn: Value<C>): Value<C> {
  if (dyn.kind !== "cast") throw new Error(`stuck: a ${dyn.kind} is not an injection`);
  return dyn.subject;
}
