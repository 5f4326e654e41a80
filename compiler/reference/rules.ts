/**
 * What a calculus adds to the machine: its rules for casts. The paper's figures leave their rules unnamed, so the
 * names here are the ones customary for the blame calculus.
 */

import type { Guard } from "../extensions/contracts/guard.js";
import type { SealRules } from "../extensions/polymorphism/evaluate.js";
import type { Canonical } from "../ir/calculi/canonical.js";
import type { Label } from "../ir/calculi/label.js";
import type { ReferenceOperation } from "../ir/calculi/operation.js";
import { construct, type Term, type TermOf } from "../ir/calculi/term.js";
import { showGround, showNamesakes } from "../ir/failure.js";
import type { Constructor, Type } from "../ir/types/type.js";
import { asTerm, type Blame, type CastValue, type Location, type Value } from "./value.js";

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
  /** For a calculus with contracts: the cast, with each guard replaced. */
  readonly withGuards?: (cast: C, map: (guard: Guard) => Guard) => C;
  /** For a calculus with monotonic references of its own: the casts between a cell's type and that of a view. */
  readonly cells?: {
    castRead(value: Value<C>, term: TermOf<C, "operate"> & ReferenceOperation): Term<C>;
    castWrite(
      term: TermOf<C, "operate"> & ReferenceOperation,
      location: Location<C>,
      rest: readonly Value<C>[],
    ): Term<C> | undefined;
  };
  /** The rest is for a calculus with polymorphism. */
  readonly seals?: SealRules<C>;
  /** A cast as a coercion of λS, which shows where it seals. */
  readonly canonical?: (cast: C) => Canonical;
}

export function withCast<C>(subject: Term<C>, { cast, to }: Part<C>): Term<C> {
  return { kind: "cast", type: to, subject, cast };
}

/** The ground type that a value is tagged with, and for a seal the cast that made it. */
export interface Tag {
  readonly ground: Type;
  readonly sealer?: Label;
}

export function blameFor<C>(
  label: Label,
  expected: string,
  { ground, sealer }: Tag,
  value: Value<C>,
  namesakes = "",
): Blame {
  const got = showGround(ground) + namesakes;
  if (!ground.variable) return { kind: "blame", cause: { label, expected, got, value } };
  return {
    kind: "blame",
    cause: { label, expected, got: expected === got ? `${got} by another instantiation` : got, sealer },
  };
}

export function blame<C>(label: Label, expected: Type, value: Value<C>, tag: Tag = { ground: value.type }): Blame {
  return blameFor(label, showGround(expected), tag, value, showNamesakes(expected, tag.ground));
}

export function injectionOf<C>(dyn: Value<C>, { canonical }: Rules<C>): Tag {
  const s = dyn.kind === "cast" ? canonical?.(dyn.cast) : undefined;
  return s?.kind === "inject" ? s : { ground: underInjection(dyn).type };
}

/** The ground type that a Dyn is tagged with. */
export function groundTagOf<C>(dyn: Value<C>, rules: Rules<C>): Type {
  return injectionOf(dyn, rules).ground;
}

export function recordOf<C>(value: Value<C>): Value<C> & { readonly kind: "record" } {
  if (value.kind !== "record") throw new Error(`stuck: a ${value.kind} has no fields`);
  return value;
}

/** The constructor of a datatype value, and nothing for any other. */
export function ctorOf<C>(value: Value<C>): Constructor | undefined {
  return value.kind === "record" ? value.ctor : undefined;
}

/** A tuple or a datatype value with a cast on each field. */
export function castFields<C>(
  record: Value<C>,
  parts: readonly Part<C>[],
  type: Type,
): Reduction<C> & { result: Term<C> } {
  const { ctor, fields } = recordOf(record);
  const cast = fields.map((field, i) => withCast(asTerm(field), parts[i]));
  return { rule: ctor ? "DATA" : "TUPLE", result: construct(ctor, cast, type) };
}

/** The value under the injection that every Dyn is. */
export function underInjection<C>(dyn: Value<C>): Value<C> {
  if (dyn.kind !== "cast") throw new Error(`stuck: a ${dyn.kind} is not an injection`);
  return dyn.subject;
}
