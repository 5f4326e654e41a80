/** The pieces that the code for monotonic cells is written with. */

import type { Cast } from "../../ir/calculi/blame.js";
import {
  apply,
  block,
  conditional,
  constant,
  define,
  lambda,
  operate,
  type Term,
  typesOf,
  UNIT_TERM,
  use,
} from "../../ir/calculi/term.js";
import { CONS, dataType, LIST } from "../../ir/types/datatype.js";
import { BOOL, DYN, functionType, INT, type Type, UNIT } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { last } from "../../support/collections.js";
import { type MonotonicAction, OPEN } from "./actions.js";

type B = Term<Cast>;

/** The type of an open cell's list. */
export const NUMBERS = dataType(LIST, [INT]);

export function int(value: number): B {
  return constant(INT, BigInt(value));
}

/** An action whose index or length is known to be in range, if it has one. */
export function act(action: MonotonicAction, args: readonly B[], type: Type): B {
  return { kind: "operate", type, operator: "monotonic", args, action, isInRange: true };
}

/** An action that the program has asked for at `span`, and whose index or length must be checked. */
export function checkedAct(action: MonotonicAction, args: readonly B[], type: Type, span: Span | undefined): B {
  return { kind: "operate", type, operator: "monotonic", args, span, action, isInRange: false };
}

/** The action of this kind on an open cell. */
export function openAction(kind: MonotonicAction["kind"]): MonotonicAction {
  return { kind, tag: OPEN, element: DYN };
}

export function onOpen(kind: MonotonicAction["kind"], args: readonly B[], type: Type): B {
  return act(openAction(kind), args, type);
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
  const keyed = arms.slice(0, -1).filter(([keys]) => keys.length > 0);
  const cases = keyed.map(([keys, body]) => ({ keys: keys.map(BigInt), body }));
  const [, otherwise] = last(arms);
  return cases.length === 0 ? otherwise : { kind: "switch", type: otherwise.type, subject, cases, otherwise };
}

export function ifCons(list: B, yes: (first: B, rest: B) => B, no: B): B {
  const first: B = { kind: "field", type: list.type.parts[0], subject: list, index: 0, ctor: CONS };
  const rest: B = { kind: "field", type: list.type, subject: list, index: 1, ctor: CONS };
  return conditional(equal(tagOf(list), int(CONS.tag)), yes(first, rest), no);
}

/** A named `let`, whose calls have the place `span`. */
export function looping(
  span: Span | undefined,
  inits: readonly B[],
  result: Type,
  body: (again: (...args: B[]) => B, ...values: B[]) => B,
): B {
  const params = inits.map(({ type }) => ({ name: "x", type }));
  const loop = { name: "loop", type: functionType(typesOf(inits), result) };
  const again = (...args: B[]): B => apply(use(loop), args, span);
  const steps = [define(loop, lambda(params, body(again, ...params.map((param): B => use(param)))))];
  return { kind: "letrec", type: result, steps, body: again(...inits), span };
}

/** A `repeat` from 0 to `length`, for its effects. */
export function forEachIndex(length: B, body: (index: B) => B): B {
  const counter = { name: "i", type: INT };
  const accumulator = { name: "_", type: UNIT };
  return {
    kind: "repeat",
    type: UNIT,
    counter,
    from: int(0),
    to: length,
    accumulator,
    init: UNIT_TERM,
    body: body(use(counter)),
  };
}

export function inOrder(...terms: B[]): B {
  const steps = terms.slice(0, -1).map((term) => define(undefined, term));
  return block(steps, last(terms));
}
