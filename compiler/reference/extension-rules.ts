/** What a calculus must supply for each extension that it has. extension-casts.ts supplies it for λB and λS. */

import type { Guard } from "../extensions/contracts/guard.js";
import type { Canonical } from "../ir/calculi/canonical.js";
import type { Term } from "../ir/calculi/term.js";
import type { Feature, Features } from "../ir/features.js";
import type { Substitution } from "../ir/types/binders.js";
import type { Type } from "../ir/types/type.js";
import type { CalculusName } from "../options.js";
import { reject } from "../report/diagnostic.js";
import type { Part, Reduction } from "./reduction.js";
import type { AccessTerm, Store } from "./store.js";
import type { CastValue, Location, Value } from "./value.js";

/** What a calculus adds to the machine for polymorphism. A list of keys has Dyn wherever no seal was made. */
export interface SealRules<C> {
  /** The type that a variable comes to stand for: the key itself, or what it hides. */
  typeFor(key: Type): Type;
  withKeys(cast: C, keys: Substitution): C;
  /** Takes a term between a type that mentions the keys and one that has what they hide. */
  convert(term: Term<C>, keys: readonly Type[], to: Type, reveals: boolean): Term<C>;
  /** The casts that a cast to an All or an Exists has kept for its body. */
  partsAt(proxy: CastValue<C>, keys: readonly Type[]): readonly Part<C>[];
  /** Whether a cast to an All is of a value that takes no keys itself. */
  generalises(proxy: CastValue<C>): boolean;
}

export interface ExtensionRules<C> {
  /** For contracts: the cast, with each guard replaced. */
  readonly withGuards?: (cast: C, map: (guard: Guard) => Guard) => C;
  /** For monotonic references that have not been translated away: an access that casts to or from the cell's own type. */
  readonly accessCell?: (
    term: AccessTerm<C>,
    cell: Location<C>,
    rest: readonly Value<C>[],
    store: Store<C>,
  ) => Reduction<C> | undefined;
  /** For polymorphism. */
  readonly seals?: SealRules<C>;
  /** For polymorphism too: a cast as a coercion of λS, which shows where it seals. */
  readonly canonical?: (cast: C) => Canonical;
}

/** Rejects a program that uses an extension for which the calculus has no rules. */
export function requireRules<C>(
  features: Features,
  name: CalculusName,
  { seals, withGuards }: ExtensionRules<C>,
): void {
  const refuse = (feature: Feature): void => {
    const span = features.firstUse(feature);
    if (span)
      reject(span, `λ${name} has no ${feature}, which this uses`, "Choose B or S, which have the whole language.");
  };
  if (!seals) refuse("polymorphism");
  if (withGuards) return;
  refuse("contracts");
  // These are translated to guards.
  refuse("monotonic references");
}
