/** The rule for a body: expressions that run in order, of which the last gives the value. */

import { block, define, UNIT_TERM } from "../../ir/calculi/term.js";
import { UNIT } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { last } from "../../support/collections.js";
import type { Body } from "../syntax/tree.js";
import type { Checker } from "./checker.js";
import type { Expectation, TermB } from "./expectation.js";
import { placedAt } from "./places.js";

/** A body, and the place of the form that it belongs to. */
interface BodyOfForm {
  readonly body: Body;
  readonly span: Span;
}

export function checkBody({ body, span }: BodyOfForm, expected: Expectation | undefined, checker: Checker): TermB {
  const effects = body.slice(0, -1).map((expression) => define(undefined, checker.check(expression)));
  return placedAt(span, block(effects, checker.check(last(body), expected)));
}

/** Runs a body and gives `()`. */
export function checkDiscarded(form: BodyOfForm, checker: Checker): TermB {
  const term = checkBody(form, undefined, checker);
  return term.type === UNIT ? term : block([define(undefined, term)], UNIT_TERM);
}
