/** λB, the blame calculus (Figure 2): a cast is a pair of consistent types and a label. */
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

/**
 * The casts on the parts of a cast between two compound types of one shape. For a function they are its
 * arguments and then its result, and for a box or vector a write and then a read. What flows in runs backwards.
 */
export function partsOfCast({ from, to, label }: Cast): Cast[] {
  const outward = (i: number): Cast => ({ from: from.parts[i], to: to.parts[i], label });
  const inward = (i: number): Cast => ({ from: to.parts[i], to: from.parts[i], label: label.complement });
  if (from.kind === "Tuple") return from.parts.map((_, i) => outward(i));
  if (from.kind === "Function") return from.parts.map((_, i) => (i < from.parts.length - 1 ? inward(i) : outward(i)));
  return [inward(0), outward(0)];
}

export function showCast({ from, to, label }: Cast): string {
  return ` : ${showType(from)} ⇒[${showLabel(label)}] ${showType(to)}`;
}
