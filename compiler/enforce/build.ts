/** Small pieces of the terms that guards are made of. */
import type { Cast } from "../calculi/blame.js";
import type { Label } from "../calculi/label.js";
import { block, construct, define, lambda, operate, use } from "../calculi/term.js";
import type { Checked } from "../check/context.js";
import type { Environment } from "../check/environment.js";
import { last } from "../support/collections.js";
import { dataType, NONE, OPTION, SOME } from "../types/datatype.js";
import { type Constructor, INT, type Type } from "../types/type.js";

/** Where new variables go, and the label whose place they take. */
export interface Scope {
  readonly environment: Environment;
  readonly label: Label;
}

/** A value that has a name, so that it can be used twice, and mentioned in a type. */
export interface Named {
  readonly value: Checked;
  readonly index: Type;
}

export function naming(term: Checked, { environment, label }: Scope, body: (named: Named) => Checked): Checked {
  const { variable, index } = environment.temporary("v", term.type, label.span);
  return block([define<Cast>(variable, term)], body({ value: use(variable), index }));
}

/** Makes things one after another, where each may wrap what is made of those after it. */
export function eachInTurn<Item, Result>(
  items: readonly Item[],
  step: (item: Item, next: (result: Result) => Checked) => Checked,
  finish: (results: readonly Result[]) => Checked,
): Checked {
  const results: Result[] = [];
  const from = (i: number): Checked =>
    i === items.length ? finish(results) : step(items[i], (result) => from(results.push(result)));
  return from(0);
}

export function lambdaOver(
  types: readonly Type[],
  { environment, label }: Scope,
  body: (params: readonly Named[]) => Checked,
  names: readonly string[] = [],
): Checked {
  const params = types.map((type, i) => environment.temporary(names[i] ?? "v", type, label.span));
  return lambda(
    params.map(({ variable }) => variable),
    body(params.map(({ variable, index }) => ({ value: use(variable), index }))),
  );
}

export function fieldOf(subject: Checked, ctor: Constructor | undefined, index: number, type: Type): Checked {
  return { kind: "field", type, subject, index, ctor };
}

/** @param otherwise is for a datatype with no constructors */
export function onConstructor(value: Checked, body: (ctor: Constructor) => Checked, otherwise: () => Checked): Checked {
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

export function some(value: Checked): Checked {
  return construct(SOME, [value], optionOf(value.type));
}

export function none(type: Type): Checked {
  return construct(NONE, [], optionOf(type));
}

export function onOption(
  option: Checked,
  site: Scope,
  ifSome: (content: Checked) => Checked,
  ifNone: () => Checked,
): Checked {
  return naming(option, site, ({ value }) =>
    onConstructor(
      value,
      (ctor) => (ctor === SOME ? ifSome(fieldOf(value, SOME, 0, value.type.parts[0])) : ifNone()),
      ifNone,
    ),
  );
}
