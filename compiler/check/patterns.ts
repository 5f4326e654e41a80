/** Types patterns, and finds a case that a `match` on a typed value leaves out. */
import type { Variable } from "../calculi/term.js";
import { reject } from "../report/diagnostic.js";
import { cached } from "../support/collections.js";
import { type Literal, showLiteral } from "../syntax/literal.js";
import type { Binder, Pattern } from "../syntax/tree.js";
import { dataType, fieldTypes } from "../types/datatype.js";
import { BOOL, type Constructor, DYN, sameShape, showType, type Type, tupleType, UNIT } from "../types/type.js";

/** What a pattern asks of the top of a value, and the patterns for what is below. A tuple has neither constructor nor literal. */
export interface Test {
  readonly ground: Type;
  readonly ctor?: Constructor;
  readonly literal?: Literal;
  readonly fields: readonly TypedPattern[];
}

/** With no test, a pattern matches anything. */
export interface TypedPattern {
  readonly test?: Test;
  readonly variable?: Variable;
}

export const ANYTHING: TypedPattern = {};

export function typePattern(
  pattern: Pattern,
  type: Type,
  bind: (binder: Binder, type: Type) => Variable,
): TypedPattern {
  if (pattern.kind === "any") return { variable: pattern.binder && bind(pattern.binder, type) };
  const literal = pattern.kind === "literal" ? pattern.literal : undefined;
  const { ctor, fields } = pattern.kind === "record" ? pattern : { ctor: undefined, fields: [] };
  const ground = literal?.type ?? (ctor ? dataType(ctor.data) : tupleType(fields.map(() => DYN)));
  if (type !== DYN && !sameShape(type, ground)) {
    const kind = ctor?.data.name ?? showType(ground);
    reject(
      pattern.span,
      `this pattern is for ${kind}, but the value has type ${showType(type)}`,
      "It could never match.",
    );
  }
  const types = fieldTypes(type === DYN ? ground : type, ctor);
  return { test: { ground, ctor, literal, fields: fields.map((field, i) => typePattern(field, types[i], bind)) } };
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
