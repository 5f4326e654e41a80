/** The rule for `repeat`, and the warning for one whose first statement has been read as its accumulator. */

import { PRIMITIVES } from "../../ir/calculi/primitives.js";
import { UNIT_TERM } from "../../ir/calculi/term.js";
import { DYN, functionType, INT, type Type, UNIT } from "../../ir/types/type.js";
import { textOf } from "../../report/source.js";
import { isIn } from "../../support/collections.js";
import { LIBRARY_NAMES } from "../syntax/library.js";
import { ONE_STATEMENT } from "../syntax/misreadings.js";
import type { Binder, ExpressionOf } from "../syntax/tree.js";
import { checkDiscarded } from "./bodies.js";
import type { Checker } from "./checker.js";
import { checkBinding } from "./definitions.js";
import type { Environment } from "./environment.js";
import type { TermB } from "./expectation.js";
import { groundWhenUsed } from "./extension-types.js";
import { annotationOf } from "./spellings.js";

/** Whether it makes sense to call a name with one operand, and drop the result. No library function of one operand acts. */
function couldAct(name: string, callee: Binder | undefined, environment: Environment): boolean {
  if (!callee && isIn(PRIMITIVES, name)) return PRIMITIVES[name].effect === "acts";
  if (!callee) return !LIBRARY_NAMES.includes(name);
  const ground = groundWhenUsed(environment.find(callee)?.type ?? DYN);
  return !callee.ctor && (ground === undefined || ground === functionType([DYN], DYN));
}

/** @param type that of the accumulator, which the body may well call if it is a function */
function warnOfStatement(
  { statement, accumulator }: ExpressionOf<"repeat">,
  type: Type,
  { environment, diagnostics }: Checker,
): void {
  if (!statement || !accumulator || groundWhenUsed(type)?.kind === "Function") return;
  const { name } = accumulator.binder;
  if (!couldAct(name, statement.callee, environment)) return;
  const init = textOf(accumulator.init.span);
  const start = /^.{1,40}$/.test(init) ? `, which starts as ${init}` : "";
  diagnostics.warn(
    statement.span,
    `this is taken for the accumulator of the repeat, so ${name} is not called`,
    `It binds a new variable named ${name}${start}.\n${ONE_STATEMENT}`,
  );
}

export function checkRepeat(form: ExpressionOf<"repeat">, checker: Checker): TermB {
  const bound = { type: INT, subject: "A bound of repeat" };
  const from = checker.check(form.from, bound);
  const to = checker.check(form.to, bound);
  const given = form.accumulator && checkBinding(form.accumulator, checker);
  const accumulator = given?.variable ?? { name: "_", type: UNIT };
  const init = given?.init ?? UNIT_TERM;
  warnOfStatement(form, accumulator.type, checker);
  const counter = checker.environment.bind(form.counter, INT);
  const body = given
    ? checker.check(form.body, { ...annotationOf(accumulator), subject: `The next value of ${accumulator.name}` })
    : checkDiscarded({ body: [form.body], span: form.span }, checker);
  return { kind: "repeat", type: accumulator.type, counter, from, to, accumulator, init, body };
}
