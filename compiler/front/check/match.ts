/** The rule for `match`. */

import type { Variable } from "../../ir/calculi/term.js";
import { representation } from "../../ir/types/extensions.js";
import type { Annotation } from "../../ir/types/spelling.js";
import { DYN } from "../../ir/types/type.js";
import { giveUp, reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { last } from "../../support/collections.js";
import type { Binder, Clause, ExpressionOf, Pattern } from "../syntax/tree.js";
import { checkBody } from "./bodies.js";
import { joinBranches } from "./branches.js";
import type { Checker } from "./checker.js";
import { assume } from "./conform.js";
import { missingCase } from "./coverage.js";
import type { MatchClause } from "./decision-tree.js";
import { compileMatch } from "./decision-tree.js";
import type { Expectation, TermB } from "./expectation.js";
import { warnOfPatternsOnDyn } from "./extension-data.js";
import { leaveScope, readyForUse } from "./extensions.js";
import type { Spend } from "./patterns.js";
import { typePattern } from "./patterns.js";
import { annotationOf, describe, speltAsBranches } from "./spellings.js";

/** How many patterns may be looked at in taking one `match` apart. */
const MOST_WORK = 2_000_000;

function budgetFor(span: Span): Spend {
  let work = 0;
  return (amount) => {
    work += amount;
    if (work > MOST_WORK)
      reject(span, "this match has too many combinations of cases to compile", "Split it into nested matches.");
  };
}

function checkSubject({ subject, clauses }: ExpressionOf<"match">, checker: Checker): TermB {
  const given = checker.check(subject);
  const patterns = clauses.map(({ test }) => test);
  const value = patterns.every(({ kind }) => kind === "any") ? given : readyForUse(given);
  if (value.type === DYN) warnOfPatternsOnDyn(patterns, checker);
  return value;
}

function checkClause(
  { test, body }: Clause<Pattern>,
  subject: Annotation,
  span: Span,
  expected: Expectation | undefined,
  checker: Checker,
): MatchClause {
  const binders: Binder[] = [];
  const variables: Variable[] = [];
  const pattern = typePattern(test, subject, (binder, type, spelling) => {
    const variable = checker.environment.bind(binder, type, spelling);
    binders.push(binder);
    variables.push(variable);
    return variable;
  });
  const term = checkBody({ body, span }, expected, checker);
  return { pattern, binders, variables, body: leaveScope(term, binders, last(body).span) };
}

function checkCoverage(
  clauses: readonly MatchClause[],
  subject: Annotation,
  span: Span,
  spend: Spend,
  { diagnostics }: Checker,
): void {
  const rows = clauses.map(({ pattern }) => [pattern]);
  const missing = missingCase(rows, [representation(subject.type)], spend)?.[0];
  if (!missing) return;
  const { shown, glossary } = describe(subject);
  const note = `A match on a value of type ${shown[0]} must cover every case. Add a clause for that one, or for _.${glossary}`;
  diagnostics.error(span, `this match has no clause for ${missing === "_" ? "other values" : missing}`, note);
}

export function checkMatch(form: ExpressionOf<"match">, expected: Expectation | undefined, checker: Checker): TermB {
  const { clauses, span } = form;
  const value = checkSubject(form, checker);
  const annotation = annotationOf(value);
  const checked = clauses.map((clause) => checkClause(clause, annotation, span, expected, checker));
  const bodies = joinBranches(
    checked.map(({ body }) => body),
    clauses.map(({ body }) => body),
  );
  if (clauses.some(({ test }) => test.kind === "invalid")) giveUp();
  const spend = budgetFor(span);
  checkCoverage(checked, annotation, span, spend, checker);
  const subject = assume(value, representation(value.type));
  const joined = checked.map((clause, i) => ({ ...clause, body: bodies[i] }));
  const { term, unreached } = compileMatch(subject, joined, span, spend, checker.environment);
  for (const i of unreached) {
    const place = clauses[i].test.span;
    const note = "The clauses before it take every value that it matches.";
    // A clause that `#:from` has made has the place of its whole match.
    if (place !== span) checker.diagnostics.warn(place, "this clause is unreachable", note);
  }
  return speltAsBranches(term, bodies);
}
