/**
 * What a calculus adds to the machine: its rules for casts. The paper's figures leave their rules unnamed, so the
 * names here are the ones customary for the blame calculus.
 */

import type { Type } from "../ir/types/type.js";
import type { ExtensionRules } from "./extension-rules.js";
import type { Part, Reduction, Tag } from "./reduction.js";
import { type CastValue, underInjection, type Value } from "./value.js";

export interface Rules<C> extends ExtensionRules<C> {
  /** The reduction of a cast value, or nothing if it is a value as it stands. */
  reduce(redex: CastValue<C>): Reduction<C> | undefined;
  /** The casts that a proxy puts on the arguments and the result, or on a write and a read. */
  parts(proxy: CastValue<C>): readonly Part<C>[];
  /** In λS and λT two casts in a row become one, before anything under them is reduced. */
  readonly merge?: { readonly rule: string; readonly of: (inner: C, outer: C) => C };
  readonly hasLabels: boolean;
}

export function injectionOf<C>(dyn: Value<C>, { canonical }: Rules<C>): Tag {
  const s = dyn.kind === "cast" ? canonical?.(dyn.cast) : undefined;
  return s?.kind === "inject" ? s : { ground: underInjection(dyn).type };
}

/** The ground type that a Dyn is tagged with. */
export function groundTagOf<C>(dyn: Value<C>, rules: Rules<C>): Type {
  return injectionOf(dyn, rules).ground;
}
