/** Small pieces of the terms that guards are made of. */

import type { Checker } from "../../../front/check/checker.js";
import type { TermB } from "../../../front/check/expectation.js";
import type { Cast } from "../../../ir/calculi/blame.js";
import type { Label } from "../../../ir/calculi/label.js";
import { block, construct, define, lambda, operate, use } from "../../../ir/calculi/term.js";
import { replace } from "../../../ir/types/binders.js";
import { dataType, NONE, OPTION, SOME } from "../../../ir/types/datatype.js";
import { type Constructor, INT, type Type } from "../../../ir/types/type.js";
import { last } from "../../../support/collections.js";
import { temporary } from "../check/values.js";

/** Where new variables go, and the label whose place they take. */
export interface Whereabouts {
  readonly checker: Checker;
  readonly label: Label;
}

/** A function that is to be made only once. */
export interface Wanted {
  readonly name: string;
  /** With the name, these tell it from others. It captures what they mention. */
  readonly about: readonly Type[];
  readonly label?: Label;
  readonly params: readonly Type[];
  readonly result: Type;
}

/** Where a guard is being made. */
export interface Site extends Whereabouts {
  /** @param make gives a `lambda`, which may ask for this same function */
  readonly once: (wanted: Wanted, make: () => TermB) => TermB;
}

/** A value that has a name, so that it can be used twice, and mentioned in a type. */
export interface Named {
  readonly value: TermB;
  readonly index: Type;
}

export function naming(term: TermB, { checker, label }: Whereabouts, body: (named: Named) => TermB): TermB {
  const { variable, index } = temporary("v", term.type, label.span, checker.environment);
  return block([define<Cast>(variable, term)], body({ value: use(variable), index }));
}

/** Makes things one after another, where each may wrap what is made of those after it. */
export function eachInTurn<Item, Result>(
  items: readonly Item[],
  step: (item: Item, next: (result: Result) => TermB) => TermB,
  finish: (results: readonly Result[]) => TermB,
): TermB {
  const results: Result[] = [];
  const from = (i: number): TermB => {
    if (i === items.length) return finish(results);
    return step(items[i], (result) => {
      results.push(result);
      return from(results.length);
    });
  };
  return from(0);
}

export function lambdaOver(
  types: readonly Type[],
  { checker, label }: Whereabouts,
  body: (params: readonly Named[]) => TermB,
  names: readonly string[] = [],
): TermB {
  const params = types.map((type, i) => temporary(names[i] ?? "v", type, label.span, checker.environment));
  return lambda(
    params.map(({ variable }) => variable),
    body(params.map(({ variable, index }) => ({ value: use(variable), index }))),
  );
}

export function fieldOf(subject: TermB, ctor: Constructor | undefined, index: number, type: Type): TermB {
  return { kind: "field", type, subject, index, ctor };
}

/** Fields of a value, with the types that its constructor declares for them in terms of `names`. */
export interface Reading {
  readonly subject: TermB;
  readonly ctor: Constructor;
  readonly names: readonly Type[];
  readonly types: readonly Type[];
}

/**
 * Names the fields at these positions, in turn, so that the type of each can mention those before it.
 * @param finish gets each field at its own position
 */
export function readingFields(
  { subject, ctor, names, types }: Reading,
  positions: readonly number[],
  site: Whereabouts,
  finish: (fields: readonly Named[]) => TermB,
): TermB {
  const given = new Map<Type, Type>();
  const fields: Named[] = [];
  const read = (i: number, next: (field: Named) => TermB): TermB =>
    naming(fieldOf(subject, ctor, i, replace(types[i], given)), site, (field) => {
      if (names[i]) given.set(names[i], field.index);
      fields[i] = field;
      return next(field);
    });
  return eachInTurn(positions, read, () => finish(fields));
}

/** @param otherwise is for a datatype with no constructors */
export function onConstructor(value: TermB, body: (ctor: Constructor) => TermB, otherwise: () => TermB): TermB {
  const bodies = value.type.data?.constructors.map(body) ?? [];
  if (bodies.length < 2) return bodies[0] ?? otherwise();
  const cases = bodies.slice(0, -1).map((each, tag) => ({ keys: [BigInt(tag)], body: each }));
  return {
    kind: "switch",
    type: bodies[0].type,
    subject: operate("tag", [value], INT),
    cases,
    otherwise: last(bodies),
  };
}

export function optionOf(type: Type): Type {
  return dataType(OPTION, [type]);
}

export function some(value: TermB): TermB {
  return construct(SOME, [value], optionOf(value.type));
}

export function none(type: Type): TermB {
  return construct(NONE, [], optionOf(type));
}

export function onOption(
  option: TermB,
  site: Whereabouts,
  ifSome: (content: TermB) => TermB,
  ifNone: () => TermB,
): TermB {
  return naming(option, site, ({ value }) =>
    onConstructor(
      value,
      (ctor) => (ctor === SOME ? ifSome(fieldOf(value, SOME, 0, value.type.parts[0])) : ifNone()),
      ifNone,
    ),
  );
}
