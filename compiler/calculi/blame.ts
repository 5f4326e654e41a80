/** λB, the blame calculus (Figure 2): a cast is a pair of consistent types and a label. */

import { endsOfSlots } from "../types/slots.js";
import { showType, type Type } from "../types/type.js";
import { type Label, showLabel } from "./label.js";
import type { Term } from "./term.js";

export interface Cast {
  readonly from: Type;
  readonly to: Type;
  readonly label: Label;
}

export function castTerm(subject: Term<Cast>, to: Type, label: Label): Term<Cast> {
  return { kind: "cast", type: to, subject, cast: { from: subject.type, to, label } };
}

/** The casts on the parts of a compound value. What flows into it is cast backwards, under the complement. */
export function partsOfCast(cast: Cast): Cast[] {
  const { label } = cast;
  return endsOfSlots(cast.from, cast.from, cast.to).map(({ from, to, inward }) => ({
    from,
    to,
    label: inward ? label.complement : label,
  }));
}

export function showCast({ from, to, label }: Cast): string {
  return ` : ${showType(from)} ⇒[${showLabel(label)}] ${showType(to)}`;
}
