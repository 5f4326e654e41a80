/** The coercion rules of λC (Figure 5). */

import { type Coercion, coercions } from "../ir/calculi/coercion.js";
import { fieldCoercions } from "../ir/calculi/parts.js";
import { typedPartsOfCoercion } from "../ir/calculi/typing.js";
import { fieldTypes } from "../ir/types/datatype.js";
import { blame, castFields, type Part, type Reduction, withCast } from "./reduction.js";
import type { Rules } from "./rules.js";
import { asTerm, type CastValue, ctorOf, underInjection } from "./value.js";

function parts({ subject, cast, type }: CastValue<Coercion>): Part<Coercion>[] {
  const ctor = cast.kind === "Data" ? ctorOf(subject) : undefined;
  if (ctor)
    return fieldCoercions(coercions, cast, ctor).map((field, i) => ({ cast: field, to: fieldTypes(type, ctor)[i] }));
  const typed = typedPartsOfCoercion({ coercion: cast, from: subject.type, to: type });
  return typed.map(({ coercion, to }) => ({ cast: coercion, to }));
}

function reduce(redex: CastValue<Coercion>): Reduction<Coercion> | undefined {
  const { subject: V, cast: c } = redex;
  switch (c.kind) {
    // V⟨id⟩  ⟶  V
    case "id":
      return { rule: "ID", result: asTerm(V) };
    case "project": {
      const U = underInjection(V);
      // V⟨G!⟩⟨G?p⟩  ⟶  V
      if (U.type === c.ground) return { rule: "COLLAPSE", result: asTerm(U) };
      // V⟨G!⟩⟨H?p⟩  ⟶  blame p
      return { rule: "CONFLICT", result: blame(c.label, c.ground, U) };
    }
    // V⟨c ; d⟩  ⟶  V⟨c⟩⟨d⟩
    case "sequence":
      return { rule: "SEQUENCE", result: parts(redex).reduce(withCast, asTerm(V)) };
    // V⟨⊥GpH⟩  ⟶  blame p
    case "fail":
      return { rule: "FAIL", result: blame(c.label, c.expected, V) };
    case "Tuple":
    case "Data":
      return castFields(V, parts(redex), redex.type);
    // V⟨G!⟩ is a value, and so is a function, a box or a vector that waits for WRAP.
    default:
      return undefined;
  }
}

export const RULES_C: Rules<Coercion> = { reduce, parts, hasLabels: true };
