/** Small pieces of the terms that guards are made of. */

import type { TermB } from "../../../front/check/context.js";
import type { Environment } from "../../../front/check/environment.js";
import type { Cast } from "../../../ir/calculi/blame.js";
import type { Label } from "../../../ir/calculi/label.js";
import { block, construct, define, lambda, operate, use } from "../../../ir/calculi/term.js";
import { dataType, NONE, OPTION, SOME } from "../../../ir/types/datatype.js";
import { type Constructor, INT, type Type } from "../../../ir/types/type.js";
import { last } from "../../../support/collections.js";

/** Where new variables go, and the label whose place they take. */
export interface Whereabouts {
  readonly environment: Environment;
  readonly label: Label;
}

/** A value that has a name, so that it can be used twice, and mentioned in a type. */
export interface Named {
  readonly value: TermB;
  readonly index: Type;
}

export function naming(term: TermB, { environment, label }: Whereabouts, body: (named: Named) => TermB): TermB {
  const { variable, index } = environment.temporary("v", term.type, label.span);
  return block([define<Cast>(variable, term)], body({ value: use(variable), index }));
}

/** Makes things one after another, where each may wrap what is made of those after it. */
export function eachInTurn<Item, Result>(
  items: readonly Item[],
  step: (item: Item, next: (result: Result) => TermB) => TermB,
  finish: (results: readonly Result[]) => TermB,
): TermB {
  const results: Result[] = [];
  const from = (i: number): TermB =>
    i === items.length ? finish(results) : step(items[i], (result) => from(results.push(result)));
  return from(0);
}

export function lambdaOver(
  types: readonly Type[],
  { environment, label }: Whereabouts,
  body: (params: readonly Named[]) => TermB,
  names: readonly string[] = [],
): TermB {
  const params = types.map((type, i) => environment.temporary(names[i] ?? "v", type, label.span));
  return lambda(
    params.map(({ variable }) => variable),
    body(params.map(({ variable, index }) => ({ value: use(variable), index }))),
  );
}

export function fieldOf(subject: TermB, ctor: Constructor | undefined, index: number, type: Type): TermB {
  return { kind: "field", type, subject, index, ctor };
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
