/** The rules that give a type to a name or an expression: `ann`, `let`, `letrec`, and the items of a file. */

import type { Cast } from "../../ir/calculi/blame.js";
import { block, type Definition, define, operate, type Variable } from "../../ir/calculi/term.js";
import { DYN, UNIT } from "../../ir/types/type.js";
import { last } from "../../support/collections.js";
import type { Binding, Expression, ExpressionOf, Item, LambdaExpression } from "../syntax/tree.js";
import { checkBody } from "./bodies.js";
import type { Checker } from "./checker.js";
import { conform, standIn } from "./conform.js";
import type { Environment } from "./environment.js";
import type { Expectation, TermB } from "./expectation.js";
import {
  atTopLevel,
  enterLetrec,
  isExtensionFunction,
  leaveScope,
  mayNeedEarlierValues,
  readyForUse,
} from "./extensions.js";
import { checkLambda, declaredSignature, declaredType } from "./functions.js";
import { placedAt } from "./places.js";
import { spellingOf, withSpelling } from "./spellings.js";

/** An annotation decides how the type is spelt, whatever is inside it. */
export function checkAnn({ subject, type, spelling, label }: ExpressionOf<"ann">, checker: Checker): TermB {
  const expected = { type: checker.environment.written(type), spelling, label, subject: "The annotated expression" };
  return withSpelling(checker.check(subject, expected), spelling);
}

/** A name with no annotation has the type of its right side. */
export function checkBinding({ binder, init }: Binding, checker: Checker): Required<Definition<Cast>> {
  const { environment } = checker;
  const type = environment.writtenFor(binder);
  const term = checker.check(init, type && { type, spelling: binder.spelling, subject: binder.name });
  return { kind: "value", variable: environment.bind(binder, term.type, spellingOf(term)), init: term };
}

function checkScope(form: ExpressionOf<"let" | "letrec">, expected: Expectation | undefined, checker: Checker): TermB {
  const body = checkBody(form, expected, checker);
  if (expected) return body;
  const binders = form.bindings.map(({ binder }) => binder);
  return leaveScope(body, binders, last(form.body).span);
}

export function checkLet(form: ExpressionOf<"let">, expected: Expectation | undefined, checker: Checker): TermB {
  const steps = form.bindings.map((binding) => checkBinding(binding, checker));
  return block(steps, checkScope(form, expected, checker));
}

export function checkLetrec(form: ExpressionOf<"letrec">, expected: Expectation | undefined, checker: Checker): TermB {
  enterLetrec(form.bindings, checker);
  const { functions, rest } = checkItems(form.bindings, "letrec", checker);
  const body = checkScope(form, expected, checker);
  return { kind: "letrec", type: body.type, steps: functions.concat(rest), body };
}

/** What has items that all see each other. */
type Group = "file" | "letrec";

/** The functions are made first, and then the rest run in the order in which they are written. */
export interface CheckedItems {
  readonly functions: readonly Definition<Cast>[];
  readonly rest: readonly Definition<Cast>[];
}

/** Binds a name before any right side is checked. In a file, one whose type is not declared waits for its own. */
function declare({ binder, init }: Item, group: Group, environment: Environment): Variable | undefined {
  if (!binder) return undefined;
  const annotated = environment.writtenFor(binder);
  if (annotated) return environment.bind(binder, annotated);
  const declared = init.kind === "lambda" ? declaredSignature(init, environment) : declaredType(init, environment);
  if (declared) return environment.bind(binder, declared.type, declared.spelling);
  return group === "letrec" ? environment.bind(binder, DYN) : undefined;
}

function expectedFor(variable: Variable): Expectation {
  return { type: variable.type, spelling: spellingOf(variable), subject: variable.name };
}

/** A recursive function whose result has no annotation gives Dyn. */
function defineFunction(variable: Variable, init: LambdaExpression, checker: Checker): Definition<Cast> {
  const expected = expectedFor(variable);
  const withResult = init.result ? init : { ...init, result: { type: DYN } };
  const term = checker.diagnostics.attempt(
    () => placedAt(init.span, conform(checkLambda(withResult, expected, checker), init.span, expected)),
    () => standIn(expected),
  );
  return define(variable, term);
}

function printResult(expression: Expression, checker: Checker): Definition<Cast> {
  const result = atTopLevel(checker.check(expression), expression.span, checker);
  if (result.type === UNIT) return define(undefined, result);
  return define(undefined, operate("print", [readyForUse(result)], UNIT, expression.span));
}

/** Checks items in the order in which they are written. */
export function checkItems(items: readonly Item[], group: Group, checker: Checker): CheckedItems {
  const declared = items.map((item) => declare(item, group, checker.environment));
  const functions: Definition<Cast>[] = [];
  const rest: Definition<Cast>[] = [];
  for (const [i, { binder, init }] of items.entries()) {
    const variable = declared[i];
    if (!binder) {
      rest.push(printResult(init, checker));
    } else if (variable && init.kind === "lambda" && !mayNeedEarlierValues(variable.type)) {
      functions.push(defineFunction(variable, init, checker));
    } else {
      const step = variable
        ? define(variable, checker.check(init, expectedFor(variable)))
        : checkBinding({ binder, init }, checker);
      if (init.kind === "extern" || isExtensionFunction(step.init)) functions.push(step);
      else if (group === "file") rest.push(define(step.variable, atTopLevel(step.init, init.span, checker)));
      else rest.push(step);
    }
  }
  return { functions, rest };
}
