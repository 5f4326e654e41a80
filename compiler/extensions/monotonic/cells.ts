/**
 * A monotonic cell's own type is the meet of all the types that it has been cast to. No meet is built at run time:
 *
 *   settled    one of those types is fully static. The tag numbers it, and the elements are held as that type's are
 *   open       none is. The cell lists their numbers, and holds Dyns that have been cast through each of them
 *
 * Types have a meet exactly when each two of them are consistent, and the compiler works that out in advance.
 * A fully static view is always of a settled cell, and so it tests nothing.
 */
import type { Cast } from "../../ir/calculi/blame.js";
import { apply, block, conditional, constant, define, lambda, operate, type Term, use } from "../../ir/calculi/term.js";
import { consistent } from "../../ir/types/consistency.js";
import { CONS, dataType, LIST } from "../../ir/types/datatype.js";
import { isNaiveSubtype } from "../../ir/types/subtyping.js";
import { BOOL, DYN, elementOf, functionType, INT, isStatic, type Type } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { cached, last } from "../../support/collections.js";
import { type MonotonicAction, OPEN } from "./actions.js";

type B = Term<Cast>;

export const NUMBERS = dataType(LIST, [INT]);

export function int(value: number): B {
  return constant(INT, BigInt(value));
}

export function act(action: MonotonicAction, args: readonly B[], type: Type, span?: Span): B {
  return { kind: "operate", type, operator: "monotonic", args, span, action, isInRange: !span };
}

export function onOpen(kind: MonotonicAction["kind"], args: readonly B[], type: Type, span?: Span): B {
  return act({ kind, tag: OPEN, element: DYN }, args, type, span);
}

export function tagOf(cell: B): B {
  return operate("tag", [cell], INT);
}

export function equal(a: B, b: B): B {
  return operate("=", [a, b], BOOL);
}

export type Arm = readonly [keys: readonly number[], body: B];

/** A `switch`, whose last arm is for any other key. */
export function among(subject: B, arms: readonly Arm[]): B {
  const cases = arms.slice(0, -1).flatMap(([keys, body]) => (keys.length > 0 ? { keys: keys.map(BigInt), body } : []));
  const [, otherwise] = last(arms);
  return cases.length === 0 ? otherwise : { kind: "switch", type: otherwise.type, subject, cases, otherwise };
}

export function ifCons(list: B, yes: (first: B, rest: B) => B, no: B): B {
  const [first, rest] = [list.type.parts[0], list.type].map(
    (type, index): B => ({ kind: "field", type, subject: list, index, ctor: CONS }),
  );
  return conditional(equal(tagOf(list), int(CONS.tag)), yes(first, rest), no);
}

/** A named `let`. */
export function looping(inits: readonly B[], result: Type, body: (again: (...args: B[]) => B, ...values: B[]) => B): B {
  const params = inits.map(({ type }) => ({ name: "x", type }));
  const loop = {
    name: "loop",
    type: functionType(
      inits.map(({ type }) => type),
      result,
    ),
  };
  const again = (...args: B[]): B => apply(use(loop), args);
  const steps = [define(loop, lambda(params, body(again, ...params.map((param): B => use(param)))))];
  return { kind: "letrec", type: result, steps, body: again(...inits) };
}

export function inOrder(...terms: B[]): B {
  return block(
    terms.slice(0, -1).map((term) => define(undefined, term)),
    last(terms),
  );
}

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
