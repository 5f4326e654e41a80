/**
 * A monotonic cell's own type is the meet of all the types that it has been cast to. No meet is built at run time:
 *
 *   settled    one of those types is fully static. The tag numbers it, and the elements are held as that type's are
 *   open       none is. The cell lists their numbers, and holds Dyns that have been cast through each of them
 *
 * Types have a meet exactly when each two of them are consistent, and the compiler works that out in advance.
 * A fully static view is always of a settled cell, and so it tests nothing.
 */
import { consistent } from "../../ir/types/consistency.js";
import { isNaiveSubtype } from "../../ir/types/subtyping.js";
import { DYN, elementOf, isStatic, type Type } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";
import { OPEN } from "./actions.js";

/** The types that the cells of a program can come to have. */
export class CellTable {
  private readonly numbers: ReadonlyMap<Type, number>;
  private readonly fitting = new Map<Type, Type[]>();

  /** @param made those of the `crossed` types that the program makes a cell at */
  constructor(
    private readonly crossed: ReadonlySet<Type>,
    private readonly made: ReadonlySet<Type>,
  ) {
    this.numbers = new Map([...crossed].map((type, i) => [type, OPEN + 1 + i]));
  }

  readonly numberOf = (type: Type): number => this.numbers.get(type) ?? OPEN;

  /** The types that say something, and that a cell of this type can have too. */
  consistentWith(type: Type): readonly Type[] {
    return cached(this.fitting, type, () =>
      [...this.crossed].filter((other) => elementOf(other) !== DYN && consistent(type, other)),
    );
  }

  /** Whether a cast to this type can have anything to do. It has not if every cell starts out as precise. */
  readonly needsGuard = (type: Type): boolean =>
    [...this.made].some((made) => made.kind === type.kind && !isNaiveSubtype(made, type));

  canBeOpen(type: Type): boolean {
    return [...this.made].some((other) => !isStatic(other) && consistent(type, other));
  }

  settledTypes(type: Type): Type[] {
    return this.consistentWith(type).filter(
      (other) => isStatic(other) && (this.made.has(other) || this.canBeOpen(other)),
    );
  }

  listedTypes(type: Type): Type[] {
    return this.consistentWith(type).filter((other) => !isStatic(other));
  }
}
