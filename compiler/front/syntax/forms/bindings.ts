/** The forms that bind names: `lambda` and the `let` family. */

import type { Form } from "../form.js";
import type { Datum } from "../reader.js";
import type { Binding, Expression } from "../tree.js";

export function parseLambda(form: Form): Expression {
  const [params, ...rest] = form.operands;
  return form.lambda(form.parameters(form.list(params, "a list of parameters")), rest);
}

function parseBindings(form: Form, datum: Datum | undefined, areParameters: boolean): Binding[] {
  return form.bindings(datum, areParameters).map(({ binder, init }) => ({ binder, init: form.expression(init) }));
}

/** `(let f ([x E] ...) B ...+)` is `(letrec ([f (lambda (x ...) B ...+)]) (f E ...))`, but no E sees `f`. */
function parseNamedLet(form: Form): Expression {
  const { scope, span } = form;
  const [name, written, ...rest] = form.operands;
  const bindings = parseBindings(form, written, true);
  const params = bindings.map(({ binder }) => binder);
  const binder = form.binder(name);
  const init = scope.within([binder], () => form.lambda(params, rest));
  const callee: Expression = { kind: "variable", span: binder.span, binder };
  const call: Expression = { kind: "call", span, callee, args: bindings.map((binding) => binding.init) };
  return { kind: "letrec", span, bindings: [{ binder, init }], body: [call] };
}

export function parseLet(form: Form): Expression {
  const [written, ...body] = form.operands;
  if (written?.kind === "symbol") return parseNamedLet(form);
  const bindings = parseBindings(form, written, false);
  const binders = bindings.map(({ binder }) => binder);
  return { kind: "let", span: form.span, bindings, body: form.scope.within(binders, () => form.body(body)) };
}

export function parseLetStar(form: Form): Expression {
  const [written, ...body] = form.operands;
  const bindings = form.scope.inTurn(form.list(written, "a list of bindings"), (one) => {
    const { binder, init } = form.bindingIn(one);
    return { binder, init: form.expression(init) };
  });
  const binders = bindings.map(({ binder }) => binder);
  return { kind: "let", span: form.span, bindings, body: form.scope.withinInTurn(binders, () => form.body(body)) };
}

export function parseLetrec(form: Form): Expression {
  const written = form.bindings(form.operands[0]);
  const binders = written.map(({ binder }) => binder);
  return form.scope.within(binders, () => ({
    kind: "letrec",
    span: form.span,
    bindings: written.map(({ binder, init }) => ({ binder, init: form.expression(init) })),
    body: form.body(form.operands.slice(1)),
  }));
}

export function parseBegin(form: Form): Expression {
  return { kind: "let", span: form.span, bindings: [], body: form.body(form.operands) };
}
