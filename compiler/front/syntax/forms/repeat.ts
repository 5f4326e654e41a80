/** `repeat`. */

import { reject } from "../../../report/diagnostic.js";
import { last } from "../../../support/collections.js";
import type { Form } from "../form.js";
import { looksLikeStatement, ONE_STATEMENT } from "../misreadings.js";
import { standInFor } from "../recovery.js";
import type { Binder, Expression, ExpressionOf } from "../tree.js";

type Accumulation = Pick<ExpressionOf<"repeat">, "accumulator" | "statement">;

const NO_ACCUMULATOR: Accumulation = {};

/** It may be a first statement that was meant to be part of the body. */
function parseAccumulator(form: Form, counter: Binder): Accumulation {
  const { scope } = form;
  const [, written, body] = form.operands;
  const [head, ...rest] = form.list(written, "[x E] or [x : T E]");
  const isCall = head?.kind === "symbol" && form.isKnown(head.name) && looksLikeStatement(written, head.name, body);
  const refuse = (): never =>
    reject(written.span, "this statement is in the place of the accumulator of the repeat", ONE_STATEMENT);
  if (isCall && rest.length !== 1) refuse();
  const { binder, init } = form.bindingIn(written);
  // The counter is not in scope here, so a use of it shows a statement.
  const unbound = isCall && !form.isKnown(counter.name) ? [standInFor(counter)] : [];
  const accumulator = { binder, init: scope.within(unbound, () => form.expression(init)) };
  if (unbound.some((each) => scope.isMentioned(each))) refuse();
  return isCall ? { accumulator, statement: { span: written.span, callee: scope.find(binder.name) } } : { accumulator };
}

export function parseRepeat(form: Form): Expression {
  const { operands, scope, span } = form;
  if (operands.length > 3) reject(span, `expected ${form.usage}`, ONE_STATEMENT);
  form.counted(2, 3);
  const range = form.list(operands[0], "(i FROM TO)");
  if (range.length !== 3) form.malformed(operands[0], "(i FROM TO)");
  const counter = form.binder(range[0]);
  const [from, to] = form.expressions(range.slice(1));
  const { accumulator, statement } = operands.length === 3 ? parseAccumulator(form, counter) : NO_ACCUMULATOR;
  const binders = accumulator ? [counter, accumulator.binder] : [counter];
  const body = scope.within(binders, () => form.expression(last(operands)));
  return { kind: "repeat", span, counter, from, to, accumulator, statement, body };
}
