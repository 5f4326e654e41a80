/** What a rule gives, and the pieces that the rules of every calculus build it from. */

import type { Label } from "../ir/calculi/label.js";
import { construct, type Term } from "../ir/calculi/term.js";
import { showGround, showNamesakes } from "../ir/failure.js";
import type { Type } from "../ir/types/type.js";
import { asTerm, type Blame, recordOf, type Value } from "./value.js";

/** A cast with its target type. */
export interface Part<C> {
  readonly cast: C;
  readonly to: Type;
}

export interface Reduction<C> {
  readonly rule: string;
  readonly result: Term<C> | Blame;
}

/** What an extension says of a cast value that is a value as it stands, where the paper's rules might say otherwise. */
export const IS_VALUE = "is a value";

/** What an extension makes of a cast value. It gives nothing for one that it leaves to the paper's rules. */
export type Verdict<C> = Reduction<C> | typeof IS_VALUE | undefined;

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
  const sealed = expected === got ? `${got} by another instantiation` : got;
  return { kind: "blame", cause: { label, expected, got: sealed, sealer } };
}

export function blame<C>(label: Label, expected: Type, value: Value<C>, tag: Tag = { ground: value.type }): Blame {
  return blameFor(label, showGround(expected), tag, value, showNamesakes(expected, tag.ground));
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
