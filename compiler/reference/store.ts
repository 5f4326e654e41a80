/** Boxes, vectors and cells, once any proxy has been passed. */

import type { Access, ReferenceOperation } from "../ir/calculi/operation.js";
import { constant, type Term, type TermOf, UNIT_TERM } from "../ir/calculi/term.js";
import { INT, isBox } from "../ir/types/type.js";
import type { Span } from "../report/source.js";
import { last, present } from "../support/collections.js";
import type { RuntimeLibrary } from "./library.js";
import type { Reduction } from "./reduction.js";
import { asTerm, type Location, Stop, scalarOf, type Value } from "./value.js";

/** An operation on a box or a vector. */
export type AccessTerm<C> = TermOf<C, "operate"> & ReferenceOperation;

export class Store<C> {
  private count = 0;

  /** @param mostCells the length of the longest vector that may be made */
  constructor(
    private readonly library: RuntimeLibrary,
    private readonly mostCells: number,
  ) {}

  /**
   * @param operands the element of a box, or the length and the element of a vector. With none it is empty
   * @param tag what the operation `tag` is to give for it
   */
  make({ type, span }: Term<C>, operands: readonly Value<C>[], tag?: number): Reduction<C> {
    const elements = isBox(type) ? [...operands] : this.filled(operands, span);
    const variable = { name: `ℓ${++this.count}`, type };
    return { rule: "NEW", result: asTerm({ kind: "location", type, variable, cells: elements, own: { type, tag } }) };
  }

  private filled([count, element]: readonly Value<C>[], span: Span | undefined): Value<C>[] {
    const length = count ? (scalarOf(count) as bigint) : 0n;
    if (length < 0n) this.library.fail(present(span, "span"), "failLength", length);
    if (length > this.mostCells) throw new Stop({ kind: "out of memory" });
    return Array(Number(length)).fill(element);
  }

  /** @param rest the operands after the box or vector: any index, and then any value to write */
  access(
    access: Exclude<Access, "make">,
    location: Location<C>,
    rest: readonly Value<C>[],
    span: Span | undefined,
  ): Reduction<C> {
    switch (access) {
      case "length":
        return { rule: "LENGTH", result: constant(INT, BigInt(location.cells.length)) };
      case "read":
        return { rule: "READ", result: asTerm(this.element(location, rest, span)) };
      case "write":
        location.cells[this.indexIn(location, rest, span)] = last(rest);
        return { rule: "WRITE", result: UNIT_TERM };
    }
  }

  element(location: Location<C>, rest: readonly Value<C>[], span: Span | undefined): Value<C> {
    return location.cells[this.indexIn(location, rest, span)];
  }

  private indexIn({ type, cells }: Location<C>, [operand]: readonly Value<C>[], span: Span | undefined): number {
    if (isBox(type)) return 0;
    const index = scalarOf(operand) as bigint;
    if (index < 0n || index >= cells.length) this.library.fail(present(span, "span"), "failIndex", index, cells.length);
    return Number(index);
  }
}
