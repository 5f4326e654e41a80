/**
 * Monotonic references. λB has the rules of Siek, Vitousek, Cimini, Tobin-Hochstadt and Garcia: a cell has a type of
 * its own, which a cast makes more precise. The other calculi get the program as it is compiled, with its actions.
 */

import { type Cast, castTerm } from "../../ir/calculi/blame.js";
import type { ReferenceOperation } from "../../ir/calculi/operation.js";
import { block, constant, define, refute, type Term, type TermOf, UNIT_TERM, use } from "../../ir/calculi/term.js";
import { meet } from "../../ir/types/meet.js";
import { showType } from "../../ir/types/show.js";
import { BOTTOM, elementOf, INT, isBox, type Type, UNIT } from "../../ir/types/type.js";
import type { Reduction } from "../../reference/rules.js";
import { asTerm, type CastValue, type Location, type Value } from "../../reference/value.js";
import { present } from "../../support/collections.js";
import { nodesOf } from "../../support/regular.js";
import type { MonotonicAction } from "./actions.js";

/** The same cell at another type. */
function viewed<C>(location: Location<C>, type: Type): Term<C> {
  return asTerm({ ...location, type, variable: { ...location.variable, type } });
}

/** ℓ : A ⇒p B  ⟶  ℓ, once its type is the meet with B and each element has been cast to that. With no meet, blame p. */
export function narrowCell({ subject, cast: { to, label } }: CastValue<Cast>): Reduction<Cast> {
  const location = subject as Location<Cast>;
  const { own } = location;
  const refined = meet(own.type, to);
  if (nodesOf(refined).includes(BOTTOM)) {
    return { rule: "CONFLICT", result: refute(asTerm(subject), label, `a cell that can be ${showType(to)}`, to) };
  }
  if (refined === own.type) return { rule: "SAME-CELL", result: viewed(location, to) };
  // The type changes first, so a cast that comes round a cycle to this cell has nothing to do.
  own.type = refined;
  const [counter, accumulator] = [
    { name: "i", type: INT },
    { name: "_", type: UNIT },
  ];
  const place: Term<Cast>[] = [viewed(location, refined), ...(isBox(to) ? [] : [use<Cast>(counter)])];
  const access = { kind: "operate", span: label.span, label } as const;
  const read: Term<Cast> = {
    ...access,
    type: elementOf(refined),
    operator: isBox(to) ? "unbox" : "vector-ref",
    args: place,
  };
  const body: Term<Cast> = {
    ...access,
    type: UNIT,
    operator: isBox(to) ? "box-set!" : "vector-set!",
    args: [...place, read],
  };
  const [from, length] = [0, location.cells.length].map((bound) => constant(INT, BigInt(bound)));
  const all: Term<Cast> = { kind: "repeat", type: UNIT, counter, from, to: length, accumulator, init: UNIT_TERM, body };
  return { rule: "REFINE", result: block([define(undefined, all)], viewed(location, to)) };
}

/** An element that has been read, at the reader's type. */
export function castRead(
  value: Value<Cast>,
  { type, label }: TermOf<Cast, "operate"> & ReferenceOperation,
): Term<Cast> {
  return value.type === type ? asTerm(value) : castTerm(asTerm(value), type, present(label, "label"));
}

/** The write of a value at the cell's own type, if it has another. That type may have changed again by then. */
export function castWrite(
  term: TermOf<Cast, "operate"> & ReferenceOperation,
  location: Location<Cast>,
  rest: readonly Value<Cast>[],
): Term<Cast> | undefined {
  const { type } = location.own;
  const args = [viewed(location, type), ...rest.map(asTerm)];
  const value = args[rest.length];
  return value.type === elementOf(type)
    ? undefined
    : { ...term, args: args.with(-1, castTerm(value, elementOf(type), present(term.label, "label"))) };
}

/** The actions that neither make a cell nor take an index. */
export function onState<C>(
  { kind }: MonotonicAction,
  { own, cells }: Location<C>,
  [operand]: readonly Value<C>[],
): Term<C> {
  if (kind === "types") return asTerm(present(own.types, "types"));
  if (kind === "set-types!") own.types = operand;
  else {
    const copy = operand as Location<C>;
    own.tag = copy.own.tag;
    for (const [i, cell] of copy.cells.entries()) cells[i] = cell;
  }
  return UNIT_TERM;
}
