/** Where the cast rules of λB and λS meet the extensions. λC and λT have none. */

import { mapGuards } from "../extensions/contracts/coercions.js";
import { mapGuardsOfCast, reduceContractCast, reduceGuard } from "../extensions/contracts/evaluate.js";
import { contractStep } from "../extensions/contracts/types-casts.js";
import { accessAtOwnType, narrowCell } from "../extensions/monotonic/evaluate.js";
import { reducePolymorphicCast, SEALS_B, sealingOfCast } from "../extensions/polymorphism/evaluate/rules-b.js";
import {
  reduceInstantiation,
  reduceKeyedFailure,
  reduceOnceInert,
  SEALS_S,
} from "../extensions/polymorphism/evaluate/rules-s.js";
import type { Cast } from "../ir/calculi/blame.js";
import type { Canonical } from "../ir/calculi/canonical.js";
import { isKeyed } from "../ir/calculi/extension-coercions.js";
import { isCompound, isMonotonic, isQuantified } from "../ir/types/type.js";
import type { ExtensionRules } from "./extension-rules.js";
import type { Verdict } from "./reduction.js";
import { asTerm, type CastValue } from "./value.js";

export function reduceExtensionCast(redex: CastValue<Cast>): Verdict<Cast> {
  const { subject, cast } = redex;
  const { from, to, keys, guards } = cast;
  if (from === to) {
    if (!isCompound(from)) return undefined;
    // V : A ⇒ A  ⟶  V, with no proxy, at a quantified type, in a conversion and in a cast with contracts
    if (keys || guards || isQuantified(from)) return { rule: "BASE", result: asTerm(subject) };
  }
  const step = guards && contractStep(from, to);
  if (step) return reduceContractCast(asTerm(subject), cast, step);
  const polymorphic = reducePolymorphicCast(redex);
  if (polymorphic) return polymorphic;
  // A conversion only seals and unseals, which tells a cell nothing, so that waits as a proxy does.
  return isMonotonic(from) && isMonotonic(to) && !keys ? narrowCell(redex) : undefined;
}

export function reduceExtensionCoercion(redex: CastValue<Canonical>): Verdict<Canonical> {
  const { cast: s } = redex;
  switch (s.kind) {
    case "test":
    case "convert":
      return reduceGuard(redex, s);
    case "instantiate":
      return reduceInstantiation(redex);
    case "generalise":
      return reduceOnceInert(redex);
    case "inject":
      return s.ground.variable && reduceOnceInert(redex);
    case "fail":
      return isKeyed(s) ? reduceKeyedFailure(redex, s) : undefined;
    default:
      return undefined;
  }
}

export const EXTENSION_RULES_B: ExtensionRules<Cast> = {
  withGuards: mapGuardsOfCast,
  accessCell: accessAtOwnType,
  seals: SEALS_B,
  canonical: sealingOfCast,
};

export const EXTENSION_RULES_S: ExtensionRules<Canonical> = {
  withGuards: mapGuards,
  seals: SEALS_S,
  canonical: (s) => s,
};
