/** Seals, inst and gen: the coercions that casts translate to, how those compose, and their types. */

import { type Cast, throughGround } from "../../../ir/calculi/blame.js";
import { type Canonical, type Goal, type TypedCanonical, withParts } from "../../../ir/calculi/canonical.js";
import { type Coercion, type CoercionHead, coercions } from "../../../ir/calculi/coercion.js";
import type { PolymorphicHead } from "../../../ir/calculi/extension-forms.js";
import { BULLET, type Label } from "../../../ir/calculi/label.js";
import { isStructure } from "../../../ir/calculi/structure.js";
import { open, repeatedFor, replace, substitution } from "../../../ir/types/binders.js";
import { DYN, resultOf, type Type } from "../../../ir/types/type.js";
import type { Layer } from "../../../support/regular.js";
import { representation } from "../../contracts/types.js";
import { generalises, groundUnderAll, groupFor, instantiates, openAtDyn, unusedGroup } from "../types.js";
import { KEY } from "../types-keys.js";
import { hiddenTypes } from "./keys.js";

/** The label of a cast that seals its value, unless that is only to show it. */
export function sealerOf({ from, label }: Cast): Label | undefined {
  const own = label.positive ? label : label.complement;
  return from.variable && own !== BULLET ? own : undefined;
}

/** The ground type that a cast from Dyn to an All projects to first, if every instantiation needs the same. */
export function groundBeforeGeneralising({ from, to }: Cast): Type | undefined {
  return from === DYN && to.kind === "All" ? groundUnderAll(to) : undefined;
}

/** |A ⇒p B|, if the cast instantiates, generalises or seals. */
export function polymorphicCoercion(cast: Cast): Coercion | Layer<CoercionHead, Cast> | undefined {
  const { from, to } = cast;
  // |∀X.A ⇒ B| = inst ; |A[X := ⋆] ⇒ B|
  if (instantiates(from, to)) return { head: { kind: "instantiate" }, seeds: [{ ...cast, from: openAtDyn(from) }] };
  // |⋆ ⇒ ∀X.B| = G?p ; |G ⇒ ∀X.B|
  const ground = groundBeforeGeneralising(cast);
  if (ground) return { head: { kind: "sequence" }, seeds: throughGround(cast, ground) };
  // |A ⇒ ∀X.B| = id ; gen X. |A ⇒ B|
  if (generalises(from, to)) {
    const group = unusedGroup(from, to);
    const targets = [from, open(to, groupFor(to, group)), openAtDyn(to)];
    const seeds = targets.map((target) => ({ ...cast, to: target }));
    return { head: { kind: "generalise", ground: representation(from), group }, seeds };
  }
  // |X ⇒ ⋆| = X!
  if (from.variable && to === DYN) return coercions.make({ kind: "inject", ground: from, sealer: sealerOf(cast) });
  return undefined;
}

/** s ⨟ t for inst and gen. Seals need no rules, since they are ground types. */
export function composePolymorphic(s: Canonical, t: Canonical): Goal | undefined {
  // (inst ; s) ⨟ t = inst ; (s ⨟ t)
  if (s.kind === "instantiate") return withParts<Goal>(s, [[s.parts[0], t]]);
  // s ⨟ (t ; gen X. u) = (s ⨟ t) ; gen X. u
  if (t.kind === "generalise") {
    const [before, body, atDyn] = t.parts;
    return withParts<Goal>(t, [[s, before], [body], [s, atDyn]]);
  }
  // (∀ s) ⨟ (inst ; t) = inst ; (s ⨟ t)
  if (t.kind === "instantiate" && isStructure(s)) return withParts<Goal>(t, [[s.parts[0], t.parts[0]]]);
  if (s.kind !== "generalise") return undefined;
  const [before, body, atDyn] = s.parts;
  // (s ; gen X. u) ⨟ (inst ; t) = s ⨟ u[X := ⋆] ⨟ t
  if (t.kind === "instantiate") return [atDyn, t.parts[0]];
  // (s ; gen X. u) ⨟ (∀ t) = s ; gen X. (u ⨟ t). Here t is the identity wherever u has X, so no key is needed.
  if (isStructure(t)) return withParts<Goal>(s, [[before], [body, t.parts[0]], [atDyn, t.parts[0]]]);
  return undefined;
}

/** An instance of an All, as written or as compiled. */
function instanceOf(type: Type, args: readonly Type[]): Type {
  return type.kind === "All" ? open(type, args) : resultOf(type);
}

export function typedPartsOfPolymorphic(s: Canonical & PolymorphicHead, from: Type, to: Type): TypedCanonical[] {
  if (s.kind === "instantiate") return [{ coercion: s.parts[0], from: instanceOf(from, repeatedFor(from, DYN)), to }];
  const [before, body, atDyn] = s.parts;
  return [
    { coercion: before, from, to: s.ground },
    { coercion: body, from: s.ground, to: instanceOf(to, groupFor(to, s.group)) },
    { coercion: atDyn, from, to: instanceOf(to, repeatedFor(to, DYN)) },
  ];
}

/** Whether a type is an All, as written or as compiled. */
export function canBeInstantiated(type: Type): boolean {
  return type.kind === "All" || type.parts[0] === KEY;
}

/** Whether the ends of a conversion differ just by what its keys hide. */
export function isConversion({ label }: Cast, keys: readonly Type[], from: Type, to: Type): boolean {
  const revealed = (type: Type): Type => replace(type, hiddenTypes(substitution(keys, keys)));
  return label.positive ? revealed(from) === to : from === revealed(to);
}
