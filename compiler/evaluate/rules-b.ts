/** The cast rules of λB (Figure 2). */

import { type Cast, castTerm, partsOfCast } from "../calculi/blame.js";
import { isEager } from "../calculi/structure.js";
import { fieldTypes } from "../types/datatype.js";
import { DYN, groundOf, isCompound } from "../types/type.js";
import { blame, castFields, ctorOf, injected, type Part, type Reduction, type Rules } from "./rules.js";
import { type CastValue, quote } from "./value.js";

function parts({ cast, subject }: CastValue<Cast>): Part<Cast>[] {
  const ctor = ctorOf(subject);
  const fields =
    ctor &&
    fieldTypes(cast.from, ctor).map((from, i) => ({ from, to: fieldTypes(cast.to, ctor)[i], label: cast.label }));
  return (fields ?? partsOfCast(cast)).map((part) => ({ cast: part, to: part.to }));
}

function reduce(redex: CastValue<Cast>): Reduction<Cast> | undefined {
  const { subject: V } = redex;
  const { from: A, to: B, label: p } = redex.cast;
  if (A !== DYN && B !== DYN) {
    // V : ι ⇒ ι  ⟶  V
    if (!isCompound(A)) return { rule: "BASE", result: quote(V) };
    // A tuple or a datatype value is cast at once. A function, a box or a vector waits for WRAP.
    return isEager(A) ? castFields(V, parts(redex), B) : undefined;
  }
  // V : ⋆ ⇒ ⋆  ⟶  V
  if (A === B) return { rule: "STAR", result: quote(V) };
  const G = groundOf(A === DYN ? B : A);
  // V : G ⇒ ⋆ is a value.
  if (A === G) return undefined;
  // V : A ⇒ ⋆  ⟶  V : A ⇒ G ⇒ ⋆        V : ⋆ ⇒ A  ⟶  V : ⋆ ⇒ G ⇒ A
  if (B !== G) return { rule: B === DYN ? "GROUND" : "EXPAND", result: castTerm(castTerm(quote(V), G, p), B, p) };
  const U = injected(V);
  // V : G ⇒ ⋆ ⇒ G  ⟶  V
  if (U.type === G) return { rule: "COLLAPSE", result: quote(U) };
  // V : G ⇒ ⋆ ⇒q H  ⟶  blame q
  return { rule: "CONFLICT", result: blame(p, G, U) };
}

export const RULES_B: Rules<Cast> = { reduce, parts, hasLabels: true };
