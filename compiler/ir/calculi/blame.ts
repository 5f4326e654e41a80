/** λB, the blame calculus (Figure 2): a cast is a pair of consistent types and a label. */

import type { Guards } from "../../extensions/contracts/guard.js";
import { representation } from "../../extensions/contracts/types.js";
import { slotsOfCast } from "../types/extensions.js";
import { showType } from "../types/show.js";
import type { Type } from "../types/type.js";
import { BULLET, type Label, showLabel } from "./label.js";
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
  /** Given if the types have contracts. The terms around the cast then have their representations as types. */
  readonly guards?: Guards;
  /** Lets it go from any type to Unit, by dropping the value. Only code that is about to be compiled has these. */
  readonly drops?: boolean;
  /** Whether it is in a guard, and so is part of the cast that has that guard. */
  readonly isPart?: boolean;
  /** Whether it gives the value of the body of a `reset` or a `shift`, whose type is found later. */
  readonly isAnswer?: boolean;
  /** Whether it is between two answer types, and so not on the value of the expression that it blames. */
  readonly isOnAnswer?: boolean;
}

export function castTerm(subject: Term<Cast>, to: Type, label: Label): Term<Cast> {
  return { kind: "cast", type: to, subject, cast: { from: subject.type, to, label } };
}

/** What is left of a cast, with new ends. */
export function recast(subject: Term<Cast>, cast: Cast, from: Type, to: Type): Term<Cast> {
  return { kind: "cast", type: representation(to), subject, cast: { ...cast, from, to } };
}

/** The casts on the parts of a compound value. What flows into it is cast backwards, under the complement. */
export function partsOfCast(cast: Cast): Cast[] {
  const { label, keys, guards, drops } = cast;
  return slotsOfCast(cast.from, cast.to).map(({ from, to, inward }) => ({
    from,
    to,
    label: inward ? label.complement : label,
    keys,
    guards,
    drops,
  }));
}

/** The label of a cast that seals its value, unless that is only to show it. */
export function sealerOf({ from, label }: Cast): Label | undefined {
  const own = label.positive ? label : label.complement;
  return from.variable && own !== BULLET ? own : undefined;
}

export function showCast({ from, to, label, keys }: Cast): string {
  const how = keys ? (label.positive ? "+" : "-") + keys.map(showType).join(",") : showLabel(label);
  return ` : ${showType(from)} ⇒[${how}] ${showType(to)}`;
}
