/** λB, the blame calculus (Figure 2): a cast is a pair of consistent types and a label. */

import { slotsOfCast } from "../types/quantifiers.js";
import { showType, type Type } from "../types/type.js";
import { type Label, showLabel } from "./label.js";
import type { Term } from "./term.js";

export interface Cast {
  readonly from: Type;
  readonly to: Type;
  readonly label: Label;
  /**
   * Makes it a conversion, which an instantiation puts around its result. That cannot fail. Under a positive label it
   * reveals the types that these keys hide, and under a negative one it hides them.
   */
  readonly keys?: readonly Type[];
}

export function castTerm(subject: Term<Cast>, to: Type, label: Label): Term<Cast> {
  return { kind: "cast", type: to, subject, cast: { from: subject.type, to, label } };
}

/** The casts on the parts of a compound value. What flows into it is cast backwards, under the complement. */
export function partsOfCast(cast: Cast): Cast[] {
  const { label, keys } = cast;
  return slotsOfCast(cast.from, cast.to).map(({ from, to, inward }) => ({
    from,
    to,
    label: inward ? label.complement : label,
    keys,
  }));
}

export function showCast({ from, to, label, keys }: Cast): string {
  const how = keys ? (label.positive ? "+" : "-") + keys.map(showType).join(",") : showLabel(label);
  return ` : ${showType(from)} ⇒[${how}] ${showType(to)}`;
}
