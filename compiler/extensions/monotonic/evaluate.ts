/**
 * Monotonic references. λB has the rules of Siek, Vitousek, Cimini, Tobin-Hochstadt and Garcia: a cell has a type of
 * its own, which a cast makes more precise. The other calculi get the program as it is compiled, with its actions.
 */

import { type Cast, castIfNeeded, castTerm } from "../../ir/calculi/blame.js";
import type { Label } from "../../ir/calculi/label.js";
import { accessOf } from "../../ir/calculi/operation.js";
import { block, define, refute, type Term, UNIT_TERM } from "../../ir/calculi/term.js";
import { meet } from "../../ir/types/meet.js";
import { showType } from "../../ir/types/show.js";
import { BOTTOM, elementOf, isBox, type Type, UNIT } from "../../ir/types/type.js";
import type { Reduction } from "../../reference/reduction.js";
import type { AccessTerm, Store } from "../../reference/store.js";
import { asTerm, type CastValue, type Location, locationOf, type Value } from "../../reference/value.js";
import { last, present } from "../../support/collections.js";
import { nodesOf } from "../../support/regular.js";
import type { MonotonicAction } from "./actions.js";
import { forEachIndex, int } from "./terms.js";

/** The same cell at another type. */
function viewed<C>(location: Location<C>, type: Type): Term<C> {
  return asTerm({ ...location, type, variable: { ...location.variable, type } });
}

/** ℓ : A ⇒p B  ⟶  ℓ, once its type is the meet with B and each element has been cast to that. With no meet, blame p. */
export function narrowCell({ subject, cast: { to, label } }: CastValue<Cast>): Reduction<Cast> {
  const location = locationOf(subject);
  const { own } = location;
  const refined = meet(own.type, to);
  if (nodesOf(refined).includes(BOTTOM)) {
    return { rule: "CONFLICT", result: refute(asTerm(subject), label, `a cell that can be ${showType(to)}`, to) };
  }
  if (refined === own.type) return { rule: "SAME-CELL", result: viewed(location, to) };
  // The type changes first, so a cast that comes round a cycle to this cell has nothing to do.
  own.type = refined;
  const cell = viewed(location, refined);
  const all = forEachIndex(int(location.cells.length), (index) =>
    rewriteElement(isBox(to) ? [cell] : [cell, index], refined, label),
  );
  return { rule: "REFINE", result: block([define(undefined, all)], viewed(location, to)) };
}

/** Reads an element and writes it back, which casts it to the cell's own type. */
function rewriteElement(place: readonly Term<Cast>[], holder: Type, label: Label): Term<Cast> {
  const access = { kind: "operate", span: label.span, label } as const;
  const reader = isBox(holder) ? "unbox" : "vector-ref";
  const writer = isBox(holder) ? "box-set!" : "vector-set!";
  const read: Term<Cast> = { ...access, type: elementOf(holder), operator: reader, args: place };
  return { ...access, type: UNIT, operator: writer, args: [...place, read] };
}

/** A read casts from the element's type to the reader's, and a write casts to the cell's own type first. */
export function accessAtOwnType(
  term: AccessTerm<Cast>,
  cell: Location<Cast>,
  rest: readonly Value<Cast>[],
  store: Store<Cast>,
): Reduction<Cast> | undefined {
  const access = accessOf(term.operator);
  if (access === "read") {
    const element = asTerm(store.element(cell, rest, term.span));
    return { rule: "READ", result: castIfNeeded(element, term.type, present(term.label, "label")) };
  }
  const { type } = cell.own;
  if (access !== "write" || last(rest).type === elementOf(type)) return undefined;
  // The cell's type may have changed again by the time that this cast is done.
  const args = [viewed(cell, type), ...rest.map(asTerm)];
  const written = castTerm(last(args), elementOf(type), present(term.label, "label"));
  return { rule: "CAST-WRITE", result: { ...term, args: args.with(-1, written) } };
}

export function reduceAction<C>(
  term: Term<C> & { readonly action: MonotonicAction },
  args: readonly Value<C>[],
  store: Store<C>,
): Reduction<C> {
  const { kind, tag } = term.action;
  if (kind === "make") return store.make(term, args, tag);
  const cell = locationOf(args[0]);
  const rest = args.slice(1);
  switch (kind) {
    case "read":
    case "write":
    case "length":
      return store.access(kind, cell, rest, term.span);
    case "types":
      return { rule: "CELL", result: asTerm(present(cell.own.types, "types")) };
    case "set-types!":
      cell.own.types = rest[0];
      return { rule: "CELL", result: UNIT_TERM };
    case "become": {
      const copy = locationOf(rest[0]);
      cell.own.tag = copy.own.tag;
      for (const [i, element] of copy.cells.entries()) cell.cells[i] = element;
      return { rule: "CELL", result: UNIT_TERM };
    }
  }
}
