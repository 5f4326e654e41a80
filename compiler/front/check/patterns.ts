/** Gives types to patterns, and binds their variables. */

import type { Cast } from "../../ir/calculi/blame.js";
import type { Variable } from "../../ir/calculi/term.js";
import type { Literal, Scalar } from "../../ir/literal.js";
import { dataType, fieldTypes } from "../../ir/types/datatype.js";
import { representation } from "../../ir/types/extensions.js";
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
import type { Binder, Pattern } from "../syntax/tree.js";
import type { PatternField } from "./extension-data.js";
import { instanceMatched, patternFieldsByExtension, viewFor } from "./extension-data.js";
import { describe } from "./spellings.js";

/** What a pattern asks of the top of a value, and the patterns for what is below. A tuple has neither constructor nor literal. */
export interface Test {
  readonly ground: Type;
  readonly ctor?: Constructor;
  readonly literal?: Literal;
  readonly fields: readonly TypedPattern[];
  /** Given if the test is of the value as another type sees it: the cast that comes first. */
  readonly view?: Cast;
}

/** With no test, a pattern matches anything. */
export interface TypedPattern {
  readonly test?: Test;
  readonly variable?: Variable;
  readonly span?: Span;
}

export const ANYTHING: TypedPattern = {};

type RecordPattern = Pattern & { readonly kind: "record" };

type Bind = (binder: Binder, type: Type, spelling: Spelling) => Variable;

/** Rejects a pattern that is for values of another kind than the subject's. */
function checkCanMatch({ ground, ctor }: Pick<Test, "ground" | "ctor">, subject: Annotation, span: Span): void {
  const type = representation(subject.type);
  if (type === DYN || sameShape(type, ground)) return;
  // A datatype is named without its arguments.
  const { shown, glossary } = describe({ type: ctor ? dataType(ctor.data, []) : ground }, subject);
  const message = `this pattern is for ${shown[0]}, but the value has type ${shown[1]}`;
  reject(span, message, `It could never match.${glossary}`);
}

function typeRecord({ ctor, fields, span }: RecordPattern, subject: Annotation, bind: Bind): Test {
  const ground = ctor ? dataType(ctor.data) : tupleType(fields.map(() => DYN));
  checkCanMatch({ ground, ctor }, subject, span);
  const instance = instanceMatched(subject.type, ground);
  const spellings = fieldSpellings({ type: instance, spelling: subject.spelling }, ctor);
  const declared: readonly PatternField[] =
    patternFieldsByExtension(instance, ctor, fields) ?? fieldTypes(instance, ctor).map((type) => ({ type }));
  const typed = declared.map(({ type, binder }, i) => {
    const inner = typePattern(fields[i], { type, spelling: spellings[i] }, bind);
    return binder && !inner.variable ? { ...inner, variable: bind(binder, type, spellings[i]) } : inner;
  });
  return { ground, ctor, fields: typed };
}

export function typePattern(pattern: Pattern, subject: Annotation, bind: Bind): TypedPattern {
  const { span } = pattern;
  switch (pattern.kind) {
    case "invalid":
      return ANYTHING;
    case "any":
      return { variable: pattern.binder && bind(pattern.binder, subject.type, subject.spelling), span };
    case "literal": {
      const test = { ground: pattern.literal.type, literal: pattern.literal, fields: [] };
      checkCanMatch(test, subject, span);
      return { test, span };
    }
    case "record": {
      const view = viewFor(pattern.ctor, subject.type, span);
      if (!view) return { test: typeRecord(pattern, subject, bind), span };
      return { test: { ...typeRecord(pattern, { type: view.to }, bind), view }, span };
    }
  }
}

/** The same test, of a value that has been cast to its view. */
export function afterView(test: Test): Test {
  return { ...test, view: undefined };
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
  const constant = (value: Scalar): Test => ({ ground: type, literal: { type, value }, fields: [] });
  if (type === BOOL) return [constant(true), constant(false)];
  if (type === UNIT) return [constant(null)];
  return type.kind === "Tuple" ? [test()] : undefined;
}

/** Counts the work of taking a match apart, which for a few odd ones is exponential. */
export type Spend = (amount: number) => void;
