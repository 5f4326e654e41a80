/** The rules for the forms that choose between branches. */

import { conditional, constant, UNIT_TERM } from "../../ir/calculi/term.js";
import { consistent } from "../../ir/types/consistency.js";
import { meet } from "../../ir/types/meet.js";
import { BOOL, INT } from "../../ir/types/type.js";
import { reject } from "../../report/diagnostic.js";
import { last } from "../../support/collections.js";
import type { Body, ExpressionOf } from "../syntax/tree.js";
import { checkBody, checkDiscarded } from "./bodies.js";
import type { Checker } from "./checker.js";
import { conform } from "./conform.js";
import type { Expectation, TermB } from "./expectation.js";
import { combineTypes } from "./extension-types.js";
import { annotationOf, branchSpelling, describe, speltAsBranches } from "./spellings.js";

const CONDITION: Expectation = { type: BOOL, subject: "A condition" };

/** Gives branches one type. They have it already if one was expected, and otherwise it is their meet. */
export function joinBranches(branches: readonly TermB[], bodies: readonly Body[]): TermB[] {
  const spans = bodies.map((body) => last(body).span);
  const type = branches
    .map((branch) => branch.type)
    .reduce((earlier, next, i) => {
      if (earlier === next) return earlier;
      if (consistent(earlier, next) || consistent(next, earlier)) return combineTypes(earlier, next, meet);
      const before = { type: earlier, spelling: branchSpelling(earlier, branches.slice(0, i)) };
      const { shown, glossary } = describe(annotationOf(branches[i]), before);
      const message = `this branch has type ${shown[0]}, but the ones before it have type ${shown[1]}`;
      return reject(spans[i], message, `To let the branches differ, annotate the whole form as Dyn.${glossary}`);
    });
  const spelling = branchSpelling(type, branches);
  return branches.map((branch, i) => conform(branch, spans[i], { type, spelling, subject: "Each branch" }));
}

export function checkCond(form: ExpressionOf<"cond">, expected: Expectation | undefined, checker: Checker): TermB {
  const { clauses, otherwise, span } = form;
  const tests: TermB[] = [];
  const checked: TermB[] = [];
  let afterFailures = checker;
  for (const { test, body } of clauses) {
    tests.push(afterFailures.check(test, CONDITION));
    checked.push(checkBody({ body, span }, expected, afterFailures.assuming(test, true)));
    afterFailures = afterFailures.assuming(test, false);
  }
  checked.push(checkBody({ body: otherwise, span }, expected, afterFailures));
  const branches = joinBranches(checked, [...clauses.map(({ body }) => body), otherwise]);
  const term = tests.reduceRight(
    (no, test, i): TermB => ({ kind: "if", type: no.type, test, yes: branches[i], no, span }),
    last(branches),
  );
  return speltAsBranches(term, branches);
}

/** A key that is written twice belongs to the first clause that has it. */
export function checkSwitch(form: ExpressionOf<"switch">, expected: Expectation | undefined, checker: Checker): TermB {
  const { clauses, otherwise, span } = form;
  const subject = checker.check(form.subject, { type: INT, subject: "The subject of a switch" });
  const bodies = [...clauses.map(({ body }) => body), otherwise];
  const checked = bodies.map((body) => checkBody({ body, span }, expected, checker));
  const branches = joinBranches(checked, bodies);
  const taken = new Set<bigint>();
  const cases = clauses.map(({ test }, i) => {
    const keys = [...new Set(test)].filter((key) => !taken.has(key));
    for (const key of keys) taken.add(key);
    return { keys, body: branches[i] };
  });
  const term: TermB = { kind: "switch", type: branches[0].type, subject, cases, otherwise: last(branches) };
  return speltAsBranches(term, branches);
}

export function checkConnective({ kind, operands }: ExpressionOf<"and" | "or">, checker: Checker): TermB {
  const isAnd = kind === "and";
  if (operands.length === 0) return constant(BOOL, isAnd);
  const wanted = { type: BOOL, subject: `An operand of ${kind}` };
  const terms: TermB[] = [];
  let undecided = checker;
  for (const operand of operands) {
    terms.push(undecided.check(operand, wanted));
    undecided = undecided.assuming(operand, isAnd);
  }
  const decided = constant(BOOL, !isAnd);
  return terms.reduceRight((rest, test) =>
    isAnd ? conditional(test, rest, decided) : conditional(test, decided, rest),
  );
}

export function checkWhen(form: ExpressionOf<"when" | "unless">, checker: Checker): TermB {
  const isWhen = form.kind === "when";
  const test = checker.check(form.test, CONDITION);
  const body = checkDiscarded(form, checker.assuming(form.test, isWhen));
  return isWhen ? conditional(test, body, UNIT_TERM) : conditional(test, UNIT_TERM, body);
}
