/** `tlambda`, `inst`, `pack` and `unpack`, and the `#:forall` of a definition. */

import type { Form, Rule } from "../../front/syntax/form.js";
import { checkNoDot } from "../../front/syntax/misreadings.js";
import { type Datum, isKeyword } from "../../front/syntax/reader.js";
import type { Expression, LambdaExpression } from "../../front/syntax/tree.js";
import { newVariable } from "../../ir/types/binders.js";
import { DYN, type Type } from "../../ir/types/type.js";
import { variableNames } from "./parse-type.js";

function withTypeVariables<T>({ scope, span }: Form, variables: readonly Type[], parse: () => T): T {
  scope.types.features.note("polymorphism", span);
  return scope.types.withVariables(variables, parse);
}

/** @param variables `(X ...+)`, which are in scope for `body` */
function typeLambda(form: Form, variables: Datum, body: () => Expression): Expression {
  const bound = variableNames(variables, form.note).map((name) => newVariable({ name }));
  return { kind: "tlambda", span: form.span, variables: bound, body: withTypeVariables(form, bound, body) };
}

/** Parts the operands of a `define` into the variables of its `#:forall`, if it has one, and the rest. */
export function splitForall(operands: readonly Datum[]): { variables?: Datum; rest: readonly Datum[] } {
  const [keyword, variables] = operands;
  if (!isKeyword(keyword, "#:forall")) return { rest: operands };
  // If the variables are missing, the error is at the keyword.
  return { variables: variables ?? keyword, rest: operands.slice(2) };
}

export function polymorphicFunction(form: Form, variables: Datum, lambda: () => LambdaExpression): Expression {
  return typeLambda(form, variables, () => {
    const parsed = lambda();
    // As for any function that `define` binds, a result that is not annotated is Dyn.
    return { ...parsed, result: parsed.result ?? { type: DYN } };
  });
}

function parseTypeLambda(form: Form): Expression {
  const [variables, body] = form.counted(2);
  return typeLambda(form, variables, () => form.expression(body));
}

function parseInst(form: Form): Expression {
  const [subject, ...args] = form.counted(2, Number.POSITIVE_INFINITY);
  const parsed = form.expression(subject);
  const annotations = args.map((arg) => form.type(arg));
  return { kind: "inst", span: form.span, subject: parsed, args: annotations.map(({ type }) => type), annotations };
}

function parsePack(form: Form): Expression {
  const [hidden, subject, written] = form.counted(3);
  const parts = { hidden: form.type(hidden).type, subject: form.expression(subject), ...form.strictType(written) };
  if (parts.type.kind !== "Exists") form.malformed(written, "an existential type, (Exists (X) T)");
  return { kind: "pack", span: form.span, ...parts };
}

function parseUnpack(form: Form): Expression {
  const [header, ...rest] = form.counted(2, Number.POSITIVE_INFINITY);
  const items = form.list(header, "(X x E)");
  checkNoDot(items.slice(1, -1), "names");
  if (items.length !== 3) form.malformed(header, "(X x E)");
  const variable = newVariable({ name: form.binder(items[0]).name });
  const binder = form.binder(items[1]);
  const subject = form.expression(items[2]);
  const { scope, span } = form;
  const body = withTypeVariables(form, [variable], () => scope.within([binder], () => form.body(rest)));
  return { kind: "unpack", span, variable, binder, subject, body };
}

export const POLYMORPHISM_RULES: readonly Rule[] = [
  ["tlambda", "(X ...+) E", parseTypeLambda],
  ["inst", "E T ...+", parseInst],
  ["pack", "HIDDEN E (Exists (X) T)", parsePack],
  ["unpack", "(X x E) E ...+", parseUnpack],
];
