/** `reset` and `shift`. */
import type { Form, Rule } from "../../front/syntax/form.js";
import type { Expression } from "../../front/syntax/tree.js";

function parseReset(form: Form): Expression {
  form.scope.types.features.note("control", form.span);
  return { kind: "reset", span: form.span, body: form.body(form.operands) };
}

function parseShift(form: Form): Expression {
  const { scope, span } = form;
  const [name, ...body] = form.counted(2, Number.POSITIVE_INFINITY);
  const binder = form.binder(name);
  scope.types.features.note("control", span);
  scope.types.features.note("shift", span);
  return { kind: "shift", span, binder, body: scope.within([binder], () => form.body(body)) };
}

export const CONTROL_RULES: readonly Rule[] = [
  ["reset", "E ...+", parseReset],
  ["shift", "k E ...+", parseShift],
];

export const ANSWER_USAGE = "It belongs in a function type, as in (define f : (A -> B #:answer α β) (lambda (x) ...)).";

/** The file of the library with definitions that a continuation can return to more than once. They are slower. */
export const RESUMABLE_FILE = "resumable.gtlc";
