/** The rules for tuples, and for the forms that look at a value of any type. */

import type { Cast } from "../../ir/calculi/blame.js";
import { newLabel } from "../../ir/calculi/label.js";
import { block, constant, define, operate, use } from "../../ir/calculi/term.js";
import { representation, withoutContracts } from "../../ir/types/extensions.js";
import { passes } from "../../ir/types/kind-test.js";
import { BOOL, DYN, INT, type Type, tupleType, UNIT } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { plural } from "../../support/collections.js";
import type { ExpressionOf } from "../syntax/tree.js";
import type { Checker } from "./checker.js";
import { conform } from "./conform.js";
import type { Expectation, TermB } from "./expectation.js";
import { projectByExtension, readyForUse, readyToShow, readyToTest } from "./extensions.js";
import { rejectType, spellingOf, withSpelling } from "./spellings.js";

/** A way to use a value. */
interface Use {
  /** The kind of type that it needs, and what a message calls a value of that kind. */
  readonly kind: Type["kind"];
  readonly noun: string;
  /** What a Dyn is cast to. */
  readonly ground: () => Type;
  /** For a value of another kind. */
  readonly advice?: string;
}

export function usedAs(given: TermB, span: Span, { kind, noun, ground, advice }: Use): TermB {
  const term = readyForUse(given);
  if (term.type === DYN) return conform(term, span, { type: ground(), subject: noun });
  if (withoutContracts(term.type).kind === kind) return term;
  return rejectType(given, span, (type) => `expected ${noun}, got ${type}`, advice);
}

export function checkTuple({ fields, span }: ExpressionOf<"tuple">, checker: Checker): TermB {
  const terms = fields.map((field) => checker.check(field));
  return operate("tuple", terms, tupleType(terms.map(({ type }) => type)), span);
}

/** A Dyn may hold a tuple of any length, so there is no one ground type to cast it to. The projection checks it. */
export function checkField(form: ExpressionOf<"tuple-proj">, checker: Checker): TermB {
  const { subject, index, span } = form;
  const term = readyForUse(checker.check(subject));
  const { kind, parts } = representation(term.type);
  if (kind === "Dyn") return { kind: "field", type: DYN, subject: term, index, label: newLabel(subject.span), span };
  if (kind !== "Tuple" || index >= parts.length) {
    rejectType(term, subject.span, (type) => `expected a tuple of at least ${plural(index + 1, "field")}, got ${type}`);
  }
  const extended = projectByExtension(term, form, checker);
  return extended ?? { kind: "field", type: term.type.parts[index], subject: term, index, span };
}

/** The kind of a value that is not a Dyn is in its type. */
export function checkIs({ subject, test }: ExpressionOf<"is?">, checker: Checker): TermB {
  const term = readyToTest(checker.check(subject));
  if (term.type === DYN) return { kind: "operate", type: BOOL, operator: "is?", args: [term], test };
  const isOfKind = passes(test, representation(term.type)) || passes(test, withoutContracts(term.type));
  return block([define(undefined, term)], constant(BOOL, isOfKind));
}

type OnSubject = ExpressionOf<"display" | "error" | "time">;

export function checkDisplay({ subject, span }: OnSubject, checker: Checker): TermB {
  return operate("display", [readyToShow(checker.check(subject))], UNIT, span);
}

/** It gives no value, so it has whatever type is expected. */
export function checkError({ subject, span }: OnSubject, expected: Expectation | undefined, checker: Checker): TermB {
  return operate("error", [readyToShow(checker.check(subject))], expected?.type ?? DYN, span);
}

export function checkTime({ subject }: OnSubject, checker: Checker): TermB {
  const term = checker.check(subject);
  const start = { name: "start", type: INT };
  const result = withSpelling({ name: "result", type: term.type }, spellingOf(term));
  const steps = [
    define<Cast>(start, operate("clock", [], INT)),
    define(result, term),
    define<Cast>(undefined, operate("report-time-since", [use(start)], UNIT)),
  ];
  return block(steps, use(result));
}
