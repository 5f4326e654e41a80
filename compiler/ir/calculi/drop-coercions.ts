/** The rules for g ; drop ; t, which applies g for its checks and then t to (). drops.ts says where one comes from. */

import { representation } from "../types/extensions.js";
import { type Type, UNIT } from "../types/type.js";
import { type Canonical, canonicals, type Goal, identity, type TypedCanonical, withParts } from "./canonical.js";
import { type Coercion, coercions } from "./coercion.js";
import type { DropHead } from "./extension-forms.js";

/** id ; drop ; t, for a value of this type. */
export function dropping(input: Type, t: Canonical): Canonical {
  return input === UNIT ? t : canonicals.make({ kind: "drop", input }, [identity(input), t]);
}

/** |A ⇒ Unit|, for a cast that drops its value. */
export function dropCoercion(from: Type): Coercion {
  const input = representation(from);
  const identities = [input, UNIT].map((type) => coercions.make({ kind: "id", type }));
  return coercions.make({ kind: "drop", input }, identities);
}

/** (g ; drop ; s) ⨟ t = g ; drop ; (s ⨟ t) */
export function composeAfterDrop(drop: Canonical, t: Canonical): Goal {
  const [g, s] = drop.parts;
  return withParts<Goal>(drop, [[g], [s, t]]);
}

/** s ⨟ (g ; drop ; t) */
export function composeBeforeDrop(s: Canonical, drop: Canonical): Goal {
  const [g, t] = drop.parts;
  // (h ; H!) ⨟ (id ; drop ; t) = h ; drop ; t
  if (s.kind === "inject") return [s.parts[0], dropping(s.ground, t)];
  // h ⨟ (g ; drop ; t) = (h ⨟ g) ; drop ; t
  return withParts<Goal>(drop, [[s, g], [t]]);
}

export function typedPartsOfDrop(drop: Canonical & DropHead, from: Type, to: Type): TypedCanonical[] {
  const [g, t] = drop.parts;
  return [
    { coercion: g, from, to: drop.input },
    { coercion: t, from: UNIT, to },
  ];
}
