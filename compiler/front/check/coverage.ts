/**
 * Finds a case that a `match` on a typed value leaves out (Maranget's algorithm).
 * A Dyn may hold anything, so a pattern for one counts as covering it; a miss there is a run-time error.
 */

import { showLiteral } from "../../ir/literal.js";
import { fieldTypes } from "../../ir/types/datatype.js";
import { representation } from "../../ir/types/extensions.js";
import { DYN, type Type } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";
import { afterView, allTests, keyOf, type Spend, type Test, type TypedPattern } from "./patterns.js";

/** A pattern for each column. */
type Row = readonly TypedPattern[];

function showTest({ ctor, literal }: Test, fields: readonly string[]): string {
  if (literal) return showLiteral(literal);
  return `(${[ctor?.name ?? "tuple", ...fields].join(" ")})`;
}

/** The rows that can match the first column through its view, as they are once it has been cast. */
function rowsInView(rows: readonly Row[]): Row[] {
  return rows
    .filter(([{ test }]) => !test || test.view)
    .map(([{ test }, ...rest]) => [{ test: test && afterView(test) }, ...rest]);
}

/** Values for the columns that no row matches, written as patterns. */
export function missingCase(rows: readonly Row[], columns: readonly Type[], spend: Spend): string[] | undefined {
  if (rows.length === 0) return columns.map(() => "_");
  if (rows.some((row) => row.every(({ test }, i) => !test || columns[i] === DYN))) return undefined;
  spend(rows.length * columns.length);
  const [type, ...others] = columns;
  const view = rows.find(([{ test }]) => test?.view)?.[0].test?.view;
  if (view) {
    // The value's own constructors may cover the column, or those of its view.
    const own = rows.filter(([{ test }]) => !test?.view);
    if (!missingCase(own, columns, spend)) return undefined;
    return missingCase(rowsInView(rows), [representation(view.to), ...others], spend);
  }
  const byKey = new Map<unknown, Row[]>();
  const open: Row[] = [];
  for (const row of rows) {
    const { test } = row[0];
    if (test && type !== DYN) cached(byKey, keyOf(test), () => []).push(row);
    else open.push(row);
  }
  const possible = byKey.size > 0 ? allTests(type) : undefined;
  const untested = possible?.find((test) => !byKey.has(keyOf(test)));
  if (!possible || untested) {
    const openRests = open.map((row) => row.slice(1));
    const rest = missingCase(openRests, others, spend);
    if (!rest) return undefined;
    if (!untested) return ["_", ...rest];
    const blanks = untested.fields.map(() => "_");
    return [showTest(untested, blanks), ...rest];
  }
  for (const test of possible) {
    const passing = [...(byKey.get(keyOf(test)) ?? []), ...open];
    const specialised = passing.map(([first, ...rest]) => [...(first.test ?? test).fields, ...rest]);
    const found = missingCase(specialised, [...fieldTypes(type, test.ctor), ...others], spend);
    const count = test.fields.length;
    if (found) return [showTest(test, found.slice(0, count)), ...found.slice(count)];
  }
  return undefined;
}
