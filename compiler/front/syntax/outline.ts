/** The items of a file. They all see each other, so their names are found before any expression is parsed. */

import { withoutContracts } from "../../extensions/contracts/types.js";
import { typeLambda } from "../../extensions/polymorphism/parse.js";
import { groundUnderAll } from "../../extensions/polymorphism/types.js";
import { DYN } from "../../ir/types/type.js";
import { Form } from "./form.js";
import { orSalvaged, parseExpression } from "./parse.js";
import { type Datum, isKeyword, isSymbol, type ListDatum } from "./reader.js";
import { declaredBy, doubtDeclaration, standInFor } from "./recovery.js";
import type { Scope } from "./scope.js";
import type { Binder, Expression, LambdaExpression } from "./tree.js";

/** A top-level item whose name is known and whose expression is still to be parsed. */
export interface Outline {
  readonly binder?: Binder;
  readonly parse: () => Expression;
}

const DEFINE_USAGE = "(define x [: T] E) or (define [#:forall (X ...)] (f P ...) [: T] E ...+)";

/** The parts of a `define`. Its header is a name, or a list that starts with one. */
export function partsOfDefinition({ items }: ListDatum): {
  variables?: Datum;
  name?: Datum;
  header?: Datum;
  rest: Datum[];
} {
  const isPolymorphic = isKeyword(items[1], "#:forall");
  const [header, ...rest] = items.slice(isPolymorphic ? 3 : 1);
  const name = header?.kind === "list" ? (header.items[0] ?? header) : header;
  return { variables: isPolymorphic ? (items[2] ?? items[1]) : undefined, name, header, rest };
}

export function outlineItem(datum: Datum, isDefinition: boolean, scope: Scope): Outline {
  if (!isDefinition || datum.kind !== "list") return { parse: () => parseExpression(datum, scope) };
  const form = new Form(datum, DEFINE_USAGE, scope, parseExpression);
  const { variables, name, header, rest } = partsOfDefinition(datum);
  const outline = (): Outline => {
    if (header?.kind !== "list") {
      if (variables) form.malformed(header, "a function's name and parameters after the type variables");
      const { binder, init } = form.binding(form.operands);
      return { binder, parse: () => form.expression(init) };
    }
    const lambda = (): LambdaExpression => form.lambda(form.parameters(header.items.slice(1)), rest);
    const parse = (): Expression => {
      if (!variables) return lambda();
      // As for any function that `define` binds, a result that is not annotated is Dyn.
      return typeLambda(form, variables, () => {
        const parsed = lambda();
        return { ...parsed, result: parsed.result ?? { type: DYN } };
      });
    };
    return { binder: form.binder(name), parse: () => orSalvaged(form, parse) };
  };
  return orStandIn(datum, scope, outline);
}

/** A definition that is malformed still defines its name, or every use of it would be one more error. */
function orStandIn(datum: ListDatum, scope: Scope, outline: () => Outline): Outline {
  return scope.diagnostics.attempt(outline, () => {
    const [name] = declaredBy(datum).values;
    doubtDeclaration(datum, scope.types.doubts);
    return { binder: name && standInFor(name), parse: () => ({ kind: "invalid", span: datum.span }) };
  });
}

export function outlineExtern(datum: ListDatum, scope: Scope): Outline {
  const form = new Form(datum, "(extern name : (T ... -> T))", scope, parseExpression);
  return orStandIn(datum, scope, () => {
    const [name, colon, written] = form.counted(3);
    if (!isSymbol(colon, ":")) form.malformed(colon, "a colon");
    const { type, spelling } = form.strictType(written);
    const binder = { ...form.binder(name), annotation: type, spelling };
    if (groundUnderAll(withoutContracts(type))?.kind !== "Function") form.malformed(written, "a function type");
    return { binder, parse: () => ({ kind: "extern", span: binder.span, binder }) };
  });
}
