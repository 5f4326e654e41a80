/** The rule for `match`. */

import { indexFor } from "../../extensions/contracts/parse/fragments.js";
import { representation } from "../../extensions/contracts/types.js";
import type { Variable } from "../../ir/calculi/term.js";
import { DYN, type Spelling, type Type } from "../../ir/types/type.js";
import { giveUp, reject } from "../../report/diagnostic.js";
import { last } from "../../support/collections.js";
import type { Binder, Body, ExpressionOf } from "../syntax/tree.js";
import { joinBranches } from "./branches.js";
import type { Checker } from "./checker.js";
import { assume, outside, type TermB, withoutAll } from "./context.js";
import { compileMatch } from "./decision-tree.js";
import { missingCase, typePattern } from "./patterns.js";
import { annotationOf, describe, speltAsBranches } from "./spellings.js";

/** How many patterns may be looked at in taking one `match` apart. */
const MOST_WORK = 2_000_000;

function checkSubject(
  { subject, clauses }: ExpressionOf<"match">,
  { check, diagnostics, environment }: Checker,
): TermB {
  const given = check(subject);
  const value = clauses.every(({ test }) => test.kind === "any") ? given : withoutAll(given);
  const datatypes = clauses.map(({ test }) => (test.kind === "record" ? test.ctor?.data : undefined));
  const like = value.type === DYN ? datatypes.findIndex((data) => data?.like) : -1;
  if (like >= 0 && !environment.whole.hasStandIns) {
    const note = `A value of ${datatypes[like]?.name} enters Dyn as its base. Cast the value to that datatype first.`;
    diagnostics.warn(clauses[like].test.span, "this pattern never matches a Dyn", note);
  }
  return value;
}

export function checkMatch(
  expression: ExpressionOf<"match">,
  checkBody: (body: Body) => TermB,
  checker: Checker,
): TermB {
  const { clauses, span } = expression;
  const { diagnostics } = checker;
  const value = checkSubject(expression, checker);
  const annotation = annotationOf(value);
  const typed = clauses.map(({ test, body }) => {
    const [variables, indices]: [Variable[], Type[]] = [[], []];
    const bind = (binder: Binder, type: Type, spelling: Spelling): Variable => {
      indices.push(indexFor(binder));
      return variables[variables.push(checker.environment.bind(binder, type, spelling)) - 1];
    };
    return {
      pattern: typePattern(test, annotation, bind),
      variables,
      indices,
      body: outside(checkBody(body), indices, last(body).span),
    };
  });
  const bodies = joinBranches(
    typed.map(({ body }) => body),
    clauses.map(({ body }) => body),
  );
  if (clauses.some(({ test }) => test.kind === "invalid")) giveUp();
  let work = 0;
  const spend = (amount: number): void => {
    work += amount;
    if (work > MOST_WORK)
      reject(span, "this match has too many combinations of cases to compile", "Split it into nested matches.");
  };
  const subject = assume(value, representation(value.type));
  const [missing] =
    missingCase(
      typed.map(({ pattern }) => [pattern]),
      [subject.type],
      spend,
    ) ?? [];
  if (missing) {
    const { shown, glossary } = describe(annotation);
    const note = `A match on a value of type ${shown[0]} must cover every case. Add a clause for that one, or for _.${glossary}`;
    diagnostics.error(span, `this match has no clause for ${missing === "_" ? "other values" : missing}`, note);
  }
  const { term, unreached } = compileMatch(
    subject,
    typed.map((clause, i) => ({ ...clause, body: bodies[i] })),
    span,
    spend,
    checker.environment,
  );
  // A clause that `#:from` has made has the place of its whole match.
  for (const i of unreached.filter((at) => clauses[at].test.span !== span))
    diagnostics.warn(
      clauses[i].test.span,
      "this clause is unreachable",
      "The clauses before it take every value that it matches.",
    );
  return speltAsBranches(term, bodies);
}
