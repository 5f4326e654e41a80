/** The items of a file. They all see each other, so their names are found before any expression is parsed. */

import { partsOfDefinition } from "./definition.js";
import { isTypeOfFunctions } from "./extension-types.js";
import { functionOver } from "./extensions.js";
import { formOf, parseExpression, parseUnknownForm } from "./parse.js";
import { isSymbol, type ListDatum } from "./reader.js";
import { declaredBy, doubtDeclaration, standInFor } from "./recovery.js";
import type { Scope } from "./scope.js";
import type { TopItem } from "./top-level.js";
import type { Expression, LambdaExpression, Outline } from "./tree.js";

const DEFINE_USAGE = "(define x [: T] E) or (define [#:forall (X ...)] (f P ...) [: T] E ...+)";

export function outlineDefinition(datum: ListDatum, scope: Scope): Outline {
  const form = formOf(datum, DEFINE_USAGE, scope);
  const { variables, name, header, rest } = partsOfDefinition(datum);
  return orStandIn(datum, scope, () => {
    if (header?.kind !== "list") {
      if (variables) form.malformed(header, "a function's name and parameters after the type variables");
      const { binder, init } = form.binding(form.operands);
      return { binder, parse: () => form.expression(init) };
    }
    const lambda = (): LambdaExpression => form.lambda(form.parameters(header.items.slice(1)), rest);
    const parse = (): Expression => (variables ? functionOver(variables, form, lambda) : lambda());
    return { binder: form.binder(name), parse: () => form.orSalvaged(parse) };
  });
}

/** A definition that is malformed still defines its name, or every use of it would be one more error. */
function orStandIn(datum: ListDatum, scope: Scope, outline: () => Outline): Outline {
  return scope.diagnostics.attempt(outline, () => {
    const [name] = declaredBy(datum).values;
    doubtDeclaration(datum, scope.types.doubts);
    return { binder: name && standInFor(name), parse: () => ({ kind: "invalid", span: datum.span }) };
  });
}

function outlineExtern(datum: ListDatum, scope: Scope): Outline {
  const form = formOf(datum, "(extern name : (T ... -> T))", scope);
  return orStandIn(datum, scope, () => {
    const [name, colon, written] = form.counted(3);
    if (!isSymbol(colon, ":")) form.malformed(colon, "a colon");
    const { type, spelling } = form.strictType(written);
    const binder = { ...form.binder(name), annotation: type, spelling };
    if (!isTypeOfFunctions(type)) form.malformed(written, "a function type");
    return { binder, parse: () => ({ kind: "extern", span: binder.span, binder }) };
  });
}

/** A declaration of a type has no expression, and so no outline. */
export function outlinesOf(item: TopItem, scope: Scope): Outline[] {
  switch (item.kind) {
    case "type":
      return [];
    case "definition":
      return [outlineDefinition(item.datum, scope)];
    case "extern":
      return [outlineExtern(item.datum, scope)];
    case "unknown":
      return [{ parse: () => parseUnknownForm(item.datum, item.keyword, scope) }];
    case "expression":
      return [{ parse: () => parseExpression(item.datum, scope) }];
  }
}
