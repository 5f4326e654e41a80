/** The forms that choose what to run. */

import { symbolsIn } from "../datum.js";
import type { Form } from "../form.js";
import { checkParameterCount } from "../limits.js";
import { parsePattern } from "../parse-pattern.js";
import type { Datum } from "../reader.js";
import { standInFor } from "../recovery.js";
import type { Binder, Clause, Expression, Pattern } from "../tree.js";

export function parseIf(form: Form): Expression {
  const [test, yes, no] = form.expressions(form.counted(3));
  return { kind: "cond", span: form.span, clauses: [{ test, body: [yes] }], otherwise: [no] };
}

export function parseCond(form: Form): Expression {
  return { kind: "cond", span: form.span, ...form.clauses(form.operands, (test) => form.expression(test)) };
}

export function parseSwitch(form: Form): Expression {
  const [subject, ...clauses] = form.counted(1, Number.POSITIVE_INFINITY);
  const keys = (datum: Datum): bigint[] => form.list(datum, "a list of Int constants").map((key) => form.integer(key));
  return { kind: "switch", span: form.span, subject: form.expression(subject), ...form.clauses(clauses, keys) };
}

export function parseConnective(kind: "and" | "or", form: Form): Expression {
  return { kind, span: form.span, operands: form.expressions(form.operands) };
}

export function parseWhen(kind: "when" | "unless", form: Form): Expression {
  const [test, ...body] = form.expressions(form.counted(2, Number.POSITIVE_INFINITY));
  return { kind, span: form.span, test, body };
}

/** After a pattern with an error, every name in it counts as bound. */
function parseMatchClause(form: Form, clause: Datum): Clause<Pattern> {
  const { scope } = form;
  const [written, ...body] = form.list(clause, "a clause in brackets");
  if (!written) return form.malformed(clause, "a clause with a pattern");
  const { span } = written;
  let binders: Binder[] = [];
  const test = scope.diagnostics.attempt(
    () => parsePattern(written, scope, binders),
    (): Pattern => {
      binders = [...symbolsIn(written)].map((name) => standInFor({ name, span }));
      return { kind: "invalid", span };
    },
  );
  checkParameterCount(binders.length, span);
  return { test, body: scope.within(binders, () => form.body(body, clause)) };
}

export function parseMatch(form: Form): Expression {
  const [subject, ...clauses] = form.counted(2, Number.POSITIVE_INFINITY);
  const parsed = form.expression(subject);
  return {
    kind: "match",
    span: form.span,
    subject: parsed,
    clauses: clauses.map((one) => parseMatchClause(form, one)),
  };
}
