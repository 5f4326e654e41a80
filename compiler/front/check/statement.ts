/** The warning for a `repeat` whose first statement has been read as its accumulator. */

import { withoutContracts } from "../../extensions/contracts/types.js";
import { groundUnderAll } from "../../extensions/polymorphism/types.js";
import { PRIMITIVES } from "../../ir/calculi/primitives.js";
import { DYN, functionType, type Type } from "../../ir/types/type.js";
import { textOf } from "../../report/source.js";
import { isIn } from "../../support/collections.js";
import { LIBRARY_NAMES } from "../syntax/library.js";
import { ONE_STATEMENT } from "../syntax/misreadings.js";
import type { Binder, ExpressionOf } from "../syntax/tree.js";
import type { Checker } from "./checker.js";
import type { Environment } from "./environment.js";

/** Whether it makes sense to call a name with one operand, and drop the result. No library function of one operand acts. */
function couldAct(name: string, callee: Binder | undefined, environment: Environment): boolean {
  if (!callee) return isIn(PRIMITIVES, name) ? PRIMITIVES[name].effect === "acts" : !LIBRARY_NAMES.includes(name);
  const ground = groundUnderAll(withoutContracts(environment.typeOf(callee) ?? DYN));
  return !callee.ctor && (ground === undefined || ground === functionType([DYN], DYN));
}

/** @param type that of the accumulator, which the body may well call if it is a function */
export function warnOfStatement(
  { statement, accumulator }: ExpressionOf<"repeat">,
  type: Type,
  { environment, diagnostics }: Checker,
): void {
  if (!statement || !accumulator || groundUnderAll(withoutContracts(type))?.kind === "Function") return;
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
