/** Types patterns, and finds a case that a `match` on a typed value leaves out. */

import { indexFor } from "../../extensions/contracts/parse/fragments.js";
import {
  baseOf,
  freshBody,
  isFirstOrder,
  likeType,
  mentions,
  representation,
  UNKNOWN,
  withoutContractsOn,
  withoutOuterRefinements,
  writtenFields,
} from "../../extensions/contracts/types.js";
import type { Cast } from "../../ir/calculi/blame.js";
import { newLabel } from "../../ir/calculi/label.js";
import type { Variable } from "../../ir/calculi/term.js";
import { type Literal, showLiteral } from "../../ir/literal.js";
import { replace } from "../../ir/types/binders.js";
import { dataType, fieldTypes } from "../../ir/types/datatype.js";
import { type Annotation, fieldSpellings } from "../../ir/types/spelling.js";
import {
  BOOL,
  type Constructor,
  DYN,
  type Spelling,
  sameShape,
  type Type,
  tupleType,
  UNIT,
} from "../../ir/types/type.js";
import { reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { cached } from "../../support/collections.js";
import type { Binder, Pattern } from "../syntax/tree.js";
import { describe } from "./spellings.js";

/** What a pattern asks of the top of a value, and the patterns for what is below. A tuple has neither constructor nor literal. */
export interface Test {
  readonly ground: Type;
  readonly ctor?: Constructor;
  readonly literal?: Literal;
  readonly fields: readonly TypedPattern[];
  /** Given if the value is of a `#:like` datatype and the test is of its base: the cast that comes first. */
  readonly view?: Cast;
}

/** With no test, a pattern matches anything. */
export interface TypedPattern {
  readonly test?: Test;
  readonly variable?: Variable;
  readonly span?: Span;
}

export const ANYTHING: TypedPattern = {};

/** The types of the fields, where each that another mentions has a binder. */
function fieldsOf(
  type: Type,
  ctor: Constructor | undefined,
  patterns: readonly Pattern[],
): { binder?: Binder; type: Type }[] {
  const { variables, body } = freshBody(type);
  const names = ctor?.contracts?.names ?? variables;
  const written = (ctor ? writtenFields(type, ctor) : body.parts).map((field) => {
    const known = withoutContractsOn(field, [UNKNOWN], true);
    return representation(known) === representation(field) ? known : field;
  });
  const binders = names.map((name, i) => {
    const pattern = patterns[i];
    const own = pattern.kind === "any" ? pattern.binder : undefined;
    return (
      own ??
      (written.some((field) => mentions(field, [name]))
        ? { name: name.variable?.name ?? "_", span: pattern.span }
        : undefined)
    );
  });
  const given = new Map(names.map((name, i) => [name, binders[i] ? indexFor(binders[i]) : UNKNOWN]));
  return written.map((field, i) => ({ binder: binders[i], type: replace(field, given) }));
}

export function typePattern(
  pattern: Pattern,
  annotation: Annotation,
  bind: (binder: Binder, type: Type, spelling: Spelling) => Variable,
): TypedPattern {
  const { type: written, spelling } = annotation;
  if (pattern.kind === "invalid") return ANYTHING;
  if (pattern.kind === "any")
    return { variable: pattern.binder && bind(pattern.binder, written, spelling), span: pattern.span };
  const like = withoutOuterRefinements(written);
  if (like.kind === "Like" && like.data && pattern.kind === "record" && pattern.ctor?.data === baseOf(like).data) {
    const { test } = typePattern(pattern, { type: baseOf(like) }, bind);
    // The arguments matter only to the functions and cells inside, whose contracts stay in force.
    const from = isFirstOrder(like) ? likeType(like.data) : like;
    return {
      test: test && { ...test, view: { from, to: baseOf(like), label: newLabel(pattern.span) } },
      span: pattern.span,
    };
  }
  const type = representation(written);
  const literal = pattern.kind === "literal" ? pattern.literal : undefined;
  const { ctor, fields } = pattern.kind === "record" ? pattern : { ctor: undefined, fields: [] };
  const ground = literal?.type ?? (ctor ? dataType(ctor.data) : tupleType(fields.map(() => DYN)));
  if (type !== DYN && !sameShape(type, ground)) {
    // A datatype is named without its arguments.
    const { shown, glossary } = describe({ type: ctor ? dataType(ctor.data, []) : ground }, annotation);
    const message = `this pattern is for ${shown[0]}, but the value has type ${shown[1]}`;
    reject(pattern.span, message, `It could never match.${glossary}`);
  }
  const instance = type === DYN ? (ctor?.data.like ? likeType(ctor.data) : ground) : withoutOuterRefinements(written);
  const spellings = fieldSpellings({ type: instance, spelling }, ctor);
  const typed = fieldsOf(instance, ctor, fields).map((field, i) => {
    const inner = typePattern(fields[i], { type: field.type, spelling: spellings[i] }, bind);
    return field.binder && !inner.variable
      ? { ...inner, variable: bind(field.binder, field.type, spellings[i]) }
      : inner;
  });
  return { test: { ground, ctor, literal, fields: typed }, span: pattern.span };
}

/** Two tests of one type have the same key exactly when they pass the same values. */
export function keyOf({ ctor, literal }: Test): unknown {
  return ctor ?? literal?.value;
}

/** Every test that a value of this type can pass, if there are finitely many. */
export function allTests(type: Type): Test[] | undefined {
  const test = (ctor?: Constructor): Test => ({
    ground: type,
    ctor,
    fields: fieldTypes(type, ctor).map(() => ANYTHING),
  });
  if (type.data) return type.data.constructors.map(test);
  if (type === BOOL || type === UNIT) {
    return (type === BOOL ? [true, false] : [null]).map((value) => ({
      ground: type,
      literal: { type, value },
      fields: [],
    }));
  }
  return type.kind === "Tuple" ? [test()] : undefined;
}

/** Counts the work of taking a match apart, which for a few odd ones is exponential. */
export type Spend = (amount: number) => void;

function showTest({ ctor, literal }: Test, fields: readonly string[]): string {
  if (literal) return showLiteral(literal);
  return `(${[ctor?.name ?? "tuple", ...fields].join(" ")})`;
}

/**
 * Values for the columns that no row matches, written as patterns (Maranget's algorithm).
 * A Dyn may hold anything, so a pattern for one counts as covering it; a miss there is a run-time error.
 */
export function missingCase(
  rows: readonly (readonly TypedPattern[])[],
  columns: readonly Type[],
  spend: Spend,
): string[] | undefined {
  if (rows.length === 0) return columns.map(() => "_");
  if (rows.some((row) => row.every(({ test }, i) => !test || columns[i] === DYN))) return undefined;
  spend(rows.length * columns.length);
  const [type, ...others] = columns;
  const view = rows.find(([{ test }]) => test?.view)?.[0].test?.view;
  if (view) {
    // The base's constructors may cover the column, or the datatype's own.
    const ofBase = rows.flatMap(([{ test }, ...rest]) =>
      test && !test.view ? [] : [[{ test: test && { ...test, view: undefined } }, ...rest]],
    );
    const own = rows.filter(([{ test }]) => !test?.view);
    return missingCase(own, columns, spend) && missingCase(ofBase, [representation(view.to), ...others], spend);
  }
  const byKey = new Map<unknown, (readonly TypedPattern[])[]>();
  const open = rows.filter((row) => {
    const { test } = row[0];
    if (!test || type === DYN) return true;
    cached(byKey, keyOf(test), () => []).push(row);
    return false;
  });
  const possible = byKey.size > 0 ? allTests(type) : undefined;
  const untested = possible?.find((test) => !byKey.has(keyOf(test)));
  if (!possible || untested) {
    const rest = missingCase(
      open.map((row) => row.slice(1)),
      others,
      spend,
    );
    return (
      rest && [
        untested
          ? showTest(
              untested,
              untested.fields.map(() => "_"),
            )
          : "_",
        ...rest,
      ]
    );
  }
  for (const test of possible) {
    const count = test.fields.length;
    const specialised = [...(byKey.get(keyOf(test)) ?? []), ...open].map(([first, ...rest]) => [
      ...(first.test ?? test).fields,
      ...rest,
    ]);
    const found = missingCase(specialised, [...fieldTypes(type, test.ctor), ...others], spend);
    if (found) return [showTest(test, found.slice(0, count)), ...found.slice(count)];
  }
  return undefined;
}
