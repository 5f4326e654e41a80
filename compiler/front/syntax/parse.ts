/**
 * Data to the syntax tree. Names are resolved here, because a definition can shadow a form:
 * whether `(if a b c)` is a conditional or a call depends on what is in scope. The forms are in forms/.
 */

import { isPrimitiveName, PRIMITIVES } from "../../ir/calculi/primitives.js";
import { stringLiteral, UNIT_LITERAL } from "../../ir/literal.js";
import { giveUp, reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { suggestion } from "../../report/suggest.js";
import type { SymbolDatum } from "./datum.js";
import { whereOptionBelongs } from "./extensions.js";
import { Form, type Parser } from "./form.js";
import { FORMS } from "./forms/rules.js";
import { LIBRARY_NAMES } from "./library.js";
import { checkNoDot } from "./misreadings.js";
import type { Datum, ListDatum } from "./reader.js";
import { doubtDeclaration, type IsKnown, isDeclarationLike, isFormLike, salvage } from "./recovery.js";
import type { Scope } from "./scope.js";
import type { Expression } from "./tree.js";
import { SIMPLE_TYPES } from "./written-type.js";

/** Whether a name means something in every file. */
export function isBuiltIn(name: string): boolean {
  return FORMS.has(name) || isPrimitiveName(name) || LIBRARY_NAMES.includes(name);
}

function isKnownIn(scope: Scope): IsKnown {
  return (name) => scope.find(name) !== undefined || isBuiltIn(name);
}

const PARSER: Parser = { expression: parseExpression, knownIn: isKnownIn };

export function formOf(datum: ListDatum, usage: string, scope: Scope): Form {
  return new Form(datum, usage, scope, PARSER);
}

function rejectName(symbol: SymbolDatum, scope: Scope): never {
  const { name, span } = symbol;
  const form = FORMS.get(name);
  const owner = scope.withheld.get(name);
  checkNoDot([symbol], "other");
  if (form) reject(span, `${name} is a form, not a value`, `It is used as ${form.usage}.`);
  if (owner) reject(span, `${name} is not exported by ${owner}`, `Add it to the exports of ${owner}.`);
  if (scope.types.variable(name) || scope.types.find(name, span) || SIMPLE_TYPES.has(name))
    reject(span, `${name} is a type, not a value`);
  const known = [...scope.names(), ...Object.keys(PRIMITIVES), ...FORMS.keys(), ...LIBRARY_NAMES];
  return reject(span, `${name} is not defined`, suggestion(name, known));
}

/** A form of one operand that is also a value. */
function asFunction(kind: "display" | "error", span: Span): Expression {
  const param = { name: "value", span };
  const subject: Expression = { kind: "variable", span, binder: param };
  return { kind: "lambda", span, params: [param], body: [{ kind, span, subject }] };
}

function parseName(symbol: SymbolDatum, scope: Scope): Expression {
  const { name, span } = symbol;
  const binder = scope.mention(name);
  if (binder?.isStandIn) giveUp();
  if (binder) return { kind: "variable", span, binder };
  if (isPrimitiveName(name)) return { kind: "primitive", span, name };
  if (name === "display" || name === "error") return asFunction(name, span);
  if (scope.types.doubts.covers(name)) giveUp();
  const provided = scope.library(name, span);
  if (provided) return { kind: "variable", span, binder: provided };
  if (scope.isLibrary && name === "empty-vector") return { kind: name, span };
  return rejectName(symbol, scope);
}

/** A form that the language does not have. Its keyword is its one error. */
export function parseUnknownForm(datum: ListDatum, keyword: SymbolDatum, scope: Scope): Expression {
  scope.diagnostics.succeeds(() => rejectName(keyword, scope));
  return salvage(datum, scope, isKnownIn(scope), parseExpression);
}

function parseList(datum: ListDatum, scope: Scope): Expression {
  const { span } = datum;
  const [head, ...operands] = datum.items;
  if (!head) return { kind: "literal", span, literal: UNIT_LITERAL };
  if (head.kind === "symbol") {
    const binder = scope.find(head.name);
    const form = binder && !binder.isStandIn ? undefined : FORMS.get(head.name);
    if (form) return form.parse(formOf(datum, form.usage, scope));
  }
  const callee = parseExpression(head, scope);
  if (callee.kind === "invalid" && head.kind === "symbol") {
    const isKnown = isKnownIn(scope);
    if (isDeclarationLike(datum, isKnown)) doubtDeclaration(datum, scope.types.doubts);
    if (isFormLike(datum, isKnown)) return salvage(datum, scope, isKnown, parseExpression);
  }
  return { kind: "call", span, callee, args: operands.map((operand) => parseExpression(operand, scope)) };
}

function parseDatum(datum: Datum, scope: Scope): Expression {
  const { span } = datum;
  switch (datum.kind) {
    case "literal":
      return datum;
    case "string":
      return { kind: "literal", span, literal: stringLiteral(datum.text) };
    case "keyword":
      return reject(span, `${datum.name} has no meaning here`, whereOptionBelongs(datum.name));
    case "symbol":
      return parseName(datum, scope);
    case "list":
      return parseList(datum, scope);
  }
}

export function parseExpression(datum: Datum, scope: Scope): Expression {
  return scope.diagnostics.attempt(
    () => parseDatum(datum, scope),
    () => ({ kind: "invalid", span: datum.span }),
  );
}
