/** The rules for All and Exists. */

import type { Checker } from "../../front/check/checker.js";
import { consultOperands } from "../../front/check/construct.js";
import { assume, checkNoEscape, conform, type Expectation, outside, type TermB } from "../../front/check/context.js";
import type { Environment } from "../../front/check/environment.js";
import { consult, settled } from "../../front/check/inference.js";
import { annotationOf, describe, rejectType } from "../../front/check/spellings.js";
import type { Expression, ExpressionOf } from "../../front/syntax/tree.js";
import { instantiate } from "../../ir/calculi/term.js";
import { open, quantify, repeatedFor } from "../../ir/types/binders.js";
import { consistent } from "../../ir/types/consistency.js";
import { parameter } from "../../ir/types/datatype.js";
import { openedWith } from "../../ir/types/spelling.js";
import { BOTTOM, DYN, paramsOf, resultOf, type Type } from "../../ir/types/type.js";
import { reject } from "../../report/diagnostic.js";
import { plural } from "../../support/collections.js";
import { indexFor } from "../contracts/parse/fragments.js";
import { representation, withoutContracts, withoutOuterRefinements } from "../contracts/types.js";
import { delimited } from "../control/check.js";
import { ANY_PACKAGE } from "./types-keys.js";

/** A cast to an expected All goes inside where it can, so that the body still runs at each instantiation. */
export function checkTypeLambda(
  { variables, body, span }: ExpressionOf<"tlambda">,
  expected: Expectation | undefined,
  { check, environment }: Checker,
): TermB {
  const own = delimited(check(body), body.span, environment);
  const wanted =
    expected?.type.kind === "All" && expected.type.count === variables.length && open(expected.type, variables);
  const inner =
    expected && wanted && consistent(own.type, wanted) ? conform(own, span, { ...expected, type: wanted }) : own;
  return { kind: "tlambda", type: quantify("All", variables, inner.type), variables, body: inner };
}

/** No seal is made for Dyn, so nothing would keep a value within a refinement of it. */
function instantiateAt(term: TermB, args: readonly Type[]): TermB {
  return instantiate(
    term,
    args.map((arg) => (representation(arg) === DYN ? DYN : arg)),
  );
}

function withoutRefinement(term: TermB): TermB {
  return assume(term, withoutOuterRefinements(term.type));
}

export function checkInst({ subject, args, span }: ExpressionOf<"inst">, { check, environment }: Checker): TermB {
  const term = withoutRefinement(check(subject));
  const { type } = term;
  if (type === DYN) return term;
  if (type.kind !== "All") rejectType(term, subject.span, (got) => `expected a polymorphic value, got ${got}`);
  if (type.count !== args.length) {
    const message = `this takes ${plural(type.count ?? 0, "type argument")}, but is given ${args.length}`;
    const { shown, glossary } = describe(annotationOf(term));
    reject(span, message, `It has type ${shown[0]}.${glossary}`);
  }
  return instantiateAt(
    term,
    args.map((arg) => environment.written(arg)),
  );
}

/**
 * Gives the instance, and for each operand a way to finish checking it.
 * @param callee has one All or more around a function type, with a parameter for each operand
 */
export function inferInstance(
  callee: TermB,
  operands: readonly Expression[],
  expected: Expectation | undefined,
  checker: Checker,
): { term: TermB; finishers: ((expected: Expectation) => TermB)[] } {
  const said: Type[] = [];
  let template = withoutContracts(callee.type);
  while (template.kind === "All")
    template = open(
      template,
      repeatedFor(template, BOTTOM).map((nothing) => parameter(said.push(nothing) - 1)),
    );
  const hinted = [...said];
  const finishers = consultOperands(operands, paramsOf(template), said, checker);
  if (expected) consult(resultOf(template), expected.type, hinted);
  const args = said.map((arg, i) => settled(arg, hinted[i]));
  let term = withoutRefinement(callee);
  while (args.length > 0) term = withoutRefinement(instantiateAt(term, args.splice(0, term.type.count)));
  return { term, finishers };
}

export function checkPack(expression: ExpressionOf<"pack">, { check, environment }: Checker): TermB {
  const { subject } = expression;
  const [hidden, type] = [expression.hidden, expression.type].map((each) => environment.written(each));
  const spelling = openedWith(expression, [{ type: hidden }]);
  const content = check(subject, { type: open(type, [hidden]), spelling, subject: "The content of this package" });
  return { kind: "pack", type, hidden, subject: content };
}

/** @param opened the package, which is not polymorphic */
export function checkUnpack(
  { variable: witness, binder, subject, body: written, span }: ExpressionOf<"unpack">,
  opened: TermB,
  expected: Expectation | undefined,
  environment: Environment,
  checkBody: (body: readonly Expression[], expected?: Expectation) => TermB,
): TermB {
  const wanted = { type: opened.type === DYN ? ANY_PACKAGE : opened.type, subject: "A package" };
  if (wanted.type.kind !== "Exists") rejectType(opened, subject.span, (got) => `expected a package, got ${got}`);
  const spelling = openedWith({ ...annotationOf(opened), type: wanted.type }, [{ type: witness }]);
  const variable = environment.bind(binder, open(wanted.type, [witness]), spelling);
  const end = written.at(-1)?.span ?? span;
  const inner = checkBody(written, expected && { ...expected, unpacked: [witness, ...(expected.unpacked ?? [])] });
  const body = outside(inner, [indexFor(binder)], end);
  checkNoEscape(body.type, [witness], end);
  return { kind: "unpack", type: body.type, witness, variable, subject: conform(opened, subject.span, wanted), body };
}
