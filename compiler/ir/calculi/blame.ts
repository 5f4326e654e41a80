/** λB, the blame calculus (Figure 2): a cast is a pair of consistent types and a label. */

import { representation, slotsOfCast } from "../types/extensions.js";
import { showType } from "../types/show.js";
import type { Type } from "../types/type.js";
import { additionsOfParts, type CastAdditions, showInPlaceOfLabel } from "./extension-forms.js";
import { type Label, showLabel } from "./label.js";
import type { Term } from "./term.js";

/** A ⇒p B */
export interface Cast extends CastAdditions {
  readonly from: Type;
  readonly to: Type;
  readonly label: Label;
}

export function castTerm(subject: Term<Cast>, to: Type, label: Label): Term<Cast> {
  return { kind: "cast", type: to, subject, cast: { from: subject.type, to, label } };
}

/** The same, unless the term has that type already. */
export function castIfNeeded(subject: Term<Cast>, to: Type, label: Label): Term<Cast> {
  return subject.type === to ? subject : castTerm(subject, to, label);
}

/** What is left of a cast, with new ends. */
export function recast(subject: Term<Cast>, cast: Cast, from: Type, to: Type): Term<Cast> {
  return { kind: "cast", type: representation(to), subject, cast: { ...cast, from, to } };
}

/** M : A ⇒p G ⇒p B, in place of M : A ⇒p B. */
export function recastThrough(subject: Term<Cast>, cast: Cast, ground: Type): Term<Cast> {
  return recast(recast(subject, cast, cast.from, ground), cast, ground, cast.to);
}

/** The casts on the parts of a compound value. What flows into it is cast backwards, under the complement. */
export function partsOfCast(cast: Cast): Cast[] {
  const { label } = cast;
  const additions = additionsOfParts(cast);
  return slotsOfCast(cast.from, cast.to).map(({ from, to, inward }) => ({
    from,
    to,
    label: inward ? label.complement : label,
    ...additions,
  }));
}

/** A ⇒p G ⇒p B */
export function throughGround(cast: Cast, ground: Type): Cast[] {
  return [
    { ...cast, to: ground },
    { ...cast, from: ground },
  ];
}

export function showCast(cast: Cast): string {
  const onArrow = showInPlaceOfLabel(cast, cast.label) ?? showLabel(cast.label);
  return ` : ${showType(cast.from)} ⇒[${onArrow}] ${showType(cast.to)}`;
}
