/**
 * Data to the syntax tree. Names are resolved here, because a definition can shadow a form:
 * whether `(if a b c)` is a conditional or a call depends on what is in scope.
 */

import { CONTROL_RULES } from "../../extensions/control/parse.js";
import { POLYMORPHISM_RULES } from "../../extensions/polymorphism/parse.js";
import type { ReferenceOperator } from "../../ir/calculi/primitives.js";
import { MOST_TUPLE_FIELDS } from "../../ir/limits.js";
import { stringLiteral, UNIT_LITERAL } from "../../ir/literal.js";
import { dataType } from "../../ir/types/datatype.js";
import { DYN, functionType, referenceType, type Type, tupleType } from "../../ir/types/type.js";
import { giveUp, reject } from "../../report/diagnostic.js";
import { suggestion } from "../../report/suggest.js";
import { last } from "../../support/collections.js";
import { type SymbolDatum, symbolsIn } from "./datum.js";
import { Form, type Rule } from "./form.js";
import { LIBRARY_NAMES } from "./library.js";
import { checkFieldCount, checkParameterCount } from "./limits.js";
import { checkNoDot, looksLikeStatement, ONE_STATEMENT } from "./misreadings.js";
import { parsePattern } from "./parse-pattern.js";
import { BASE_TYPES, REFERENCE_KINDS } from "./parse-type.js";
import type { Datum, ListDatum } from "./reader.js";
import { doubtDeclaration, type IsKnown, isDeclarationLike, isFormLike, salvage, standInFor } from "./recovery.js";
import type { Scope } from "./scope.js";
import type { Binder, Clause, Expression, ExpressionOf, Pattern } from "./tree.js";
import { BROKEN, type TypeNames } from "./type-names.js";

function parseLambda(form: Form): Expression {
  const [params, ...rest] = form.operands;
  return form.lambda(form.parameters(form.list(params, "a list of parameters")), rest);
}

function parseAnn(form: Form): Expression {
  const [subject, type, label] = form.counted(2, 3);
  const parsed = { kind: "ann", span: form.span, subject: form.expression(subject), ...form.type(type) } as const;
  if (!label) return parsed;
  return label.kind === "string" ? { ...parsed, label: label.text } : form.malformed(label, "a label in double quotes");
}

function parseLet(form: Form): Expression {
  const { operands, scope, span } = form;
  const named = operands[0]?.kind === "symbol";
  const bindings = form.bindings(operands[named ? 1 : 0], named).map((b) => ({ ...b, init: form.expression(b.init) }));
  const binders = bindings.map(({ binder }) => binder);
  if (!named) return { kind: "let", span, bindings, body: scope.within(binders, () => form.body(operands.slice(1))) };
  const binder = form.binder(operands[0]);
  const init = scope.within([binder], () => form.lambda(binders, operands.slice(2)));
  const callee: Expression = { kind: "variable", span: binder.span, binder };
  const call: Expression = { kind: "call", span, callee, args: bindings.map((binding) => binding.init) };
  return { kind: "letrec", span, bindings: [{ binder, init }], body: [call] };
}

function parseLetStar(form: Form): Expression {
  const bindings = form.scope.inTurn(form.list(form.operands[0], "a list of bindings"), (one) => {
    const { binder, init } = form.bindingIn(one);
    return { binder, init: form.expression(init) };
  });
  for (const { binder } of bindings) form.scope.enter([binder]);
  try {
    return { kind: "let", span: form.span, bindings, body: form.body(form.operands.slice(1)) };
  } finally {
    form.scope.leave(bindings.map(({ binder }) => binder));
  }
}

function parseLetrec(form: Form): Expression {
  const written = form.bindings(form.operands[0]);
  const binders = written.map(({ binder }) => binder);
  return form.scope.within(binders, () => ({
    kind: "letrec",
    span: form.span,
    bindings: written.map(({ binder, init }) => ({ binder, init: form.expression(init) })),
    body: form.body(form.operands.slice(1)),
  }));
}

function parseIf(form: Form): Expression {
  const [test, yes, no] = form.expressions(form.counted(3));
  return { kind: "cond", span: form.span, clauses: [{ test, body: [yes] }], otherwise: [no] };
}

function parseCond(form: Form): Expression {
  return { kind: "cond", span: form.span, ...form.clauses(form.operands, (test) => form.expression(test)) };
}

function parseSwitch(form: Form): Expression {
  const [subject, ...clauses] = form.counted(1, Number.POSITIVE_INFINITY);
  const keys = (datum: Datum): bigint[] => form.list(datum, "a list of Int constants").map((key) => form.integer(key));
  return { kind: "switch", span: form.span, subject: form.expression(subject), ...form.clauses(clauses, keys) };
}

function parseWhen(kind: "when" | "unless", form: Form): Expression {
  const [test, ...body] = form.expressions(form.counted(2, Number.POSITIVE_INFINITY));
  return { kind, span: form.span, test, body };
}

type Accumulation = Pick<ExpressionOf<"repeat">, "accumulator" | "statement">;

const NO_ACCUMULATOR: Accumulation = {};

/** It may be a first statement that was meant to be part of the body. */
function parseAccumulator(form: Form, counter: Binder): Accumulation {
  const { scope } = form;
  const [, written, body] = form.operands;
  const isKnown = isKnownIn(scope);
  const [head, ...rest] = form.list(written, "[x E] or [x : T E]");
  const isCall = head?.kind === "symbol" && isKnown(head.name) && looksLikeStatement(written, head.name, body);
  const refuse = (): never =>
    reject(written.span, "this statement is in the place of the accumulator of the repeat", ONE_STATEMENT);
  if (isCall && rest.length !== 1) refuse();
  const { binder, init } = form.bindingIn(written);
  // The counter is not in scope here, so a use of it shows a statement.
  const unbound = isCall && !isKnown(counter.name) ? [standInFor(counter)] : [];
  const accumulator = { binder, init: scope.within(unbound, () => form.expression(init)) };
  if (unbound.some((each) => scope.isMentioned(each))) refuse();
  return isCall ? { accumulator, statement: { span: written.span, callee: scope.find(binder.name) } } : { accumulator };
}

function parseRepeat(form: Form): Expression {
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

function parseTuple(form: Form): Expression {
  const { operands, span } = form;
  checkFieldCount(operands.length, span);
  if (operands.length === 0) return { kind: "literal", span, literal: UNIT_LITERAL };
  return { kind: "tuple", span, fields: form.expressions(operands) };
}

function parseTupleProj(form: Form): Expression {
  const [subject, written] = form.counted(2);
  const index = Number(form.integer(written));
  if (index < 0 || index >= MOST_TUPLE_FIELDS) form.malformed(written, `an index from 0 to ${MOST_TUPLE_FIELDS - 1}`);
  return { kind: "tuple-proj", span: form.span, subject: form.expression(subject), index };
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

function parseMatch(form: Form): Expression {
  const [subject, ...clauses] = form.counted(2, Number.POSITIVE_INFINITY);
  const parsed = form.expression(subject);
  return {
    kind: "match",
    span: form.span,
    subject: parsed,
    clauses: clauses.map((one) => parseMatchClause(form, one)),
  };
}

const KINDS: ReadonlyMap<string, Type> = new Map([
  ...[...BASE_TYPES].filter(([, type]) => type !== DYN),
  ["Function", functionType([], DYN)],
  ["Tuple", tupleType([DYN])],
]);

function groundNamed({ name, span }: SymbolDatum, types: TypeNames): Type | undefined {
  const [named, reference] = [types.find(name, span), REFERENCE_KINDS.get(name)];
  if (named === BROKEN) giveUp();
  if (named) return "constructors" in named ? dataType(named) : undefined;
  if (types.variable(name)) return undefined;
  return reference ? referenceType(types.reference(reference, span), DYN) : KINDS.get(name);
}

function parseIs(form: Form): Expression {
  const [subject, kind] = form.counted(2);
  const ground = kind.kind === "symbol" && groundNamed(kind, form.scope.types);
  if (!ground && kind.kind === "symbol" && form.scope.types.doubts.covers(kind.name)) giveUp();
  if (!ground) return form.malformed(kind, "a base type, a datatype's name, Function, Tuple, Ref, Vect, MRef or MVect");
  const test = { ground, anySize: ground.kind === "Function" || ground.kind === "Tuple" };
  return { kind: "is?", span: form.span, subject: form.expression(subject), test };
}

/** An operation on boxes or vectors: under its own name, with Grift's `g` before it, and with `m` for monotonic. */
function referenceRules(operator: ReferenceOperator, operands: string): Rule[] {
  const [plain, monotonic] = operator.includes("box") ? (["Ref", "MRef"] as const) : (["Vect", "MVect"] as const);
  return ["", "g", "m"].map((prefix) => [
    prefix + operator,
    operands,
    (form) => {
      const holder = form.scope.types.reference(prefix === "m" ? monotonic : plain, form.span);
      const args = form.expressions(form.counted(operands.split(" ").length));
      return { kind: "reference", span: form.span, operator, holder, args };
    },
  ]);
}

function misplaced(keyword: string, where: string, note?: string): Rule {
  const parse = ({ datum, scope, span }: Form): Expression => {
    doubtDeclaration(datum, scope.types.doubts);
    return reject(span, `${keyword} is allowed only ${where}`, note);
  };
  return [keyword, "...", parse];
}

/** For a form that has parameters or bindings, and then a body which is worth checking even if those have an error. */
export function orSalvaged(form: Form, parse: (form: Form) => Expression): Expression {
  const { datum, scope } = form;
  return scope.diagnostics.attempt(
    () => parse(form),
    () => salvage(datum, scope, isKnownIn(scope), parseExpression),
  );
}

const RULES: readonly Rule[] = [
  ["lambda", "(P ...) [: T] E ...+", (form) => orSalvaged(form, parseLambda)],
  ["ann", 'E T ["label"]', parseAnn],
  [":", 'E T ["label"]', parseAnn],
  ["let", "[NAME] ([x [: T] E] ...) E ...+", (form) => orSalvaged(form, parseLet)],
  ["let*", "([x [: T] E] ...) E ...+", (form) => orSalvaged(form, parseLetStar)],
  ["letrec", "([x [: T] E] ...) E ...+", (form) => orSalvaged(form, parseLetrec)],
  ["if", "TEST THEN ELSE", parseIf],
  ["cond", "[TEST E ...+] ... [else E ...+]", parseCond],
  ["switch", "E [(n ...+) E ...+] ... [else E ...+]", parseSwitch],
  ["and", "E ...", (form) => ({ kind: "and", span: form.span, operands: form.expressions(form.operands) })],
  ["or", "E ...", (form) => ({ kind: "or", span: form.span, operands: form.expressions(form.operands) })],
  ["when", "TEST E ...+", (form) => parseWhen("when", form)],
  ["unless", "TEST E ...+", (form) => parseWhen("unless", form)],
  ["begin", "E ...+", (form) => ({ kind: "let", span: form.span, bindings: [], body: form.body(form.operands) })],
  ["repeat", "(i FROM TO) [[x [: T] E]] E", parseRepeat],
  ["tuple", "E ...", parseTuple],
  ["tuple-proj", "TUPLE INDEX", parseTupleProj],
  ...(["time", "display", "error"] as const).map(
    (kind): Rule => [kind, "E", (form) => ({ kind, span: form.span, subject: form.expression(form.counted(1)[0]) })],
  ),
  ["is?", "E KIND", parseIs],
  ["list", "E ...", (form) => ({ kind: "list", span: form.span, elements: form.expressions(form.operands) })],
  ["match", "E [PATTERN E ...+] ...+", parseMatch],
  ...POLYMORPHISM_RULES,
  ...CONTROL_RULES,
  misplaced("define", "at top level", "Use let or letrec here."),
  misplaced("extern", "at top level"),
  misplaced("define-type", "at top level"),
  misplaced("define-data", "at top level"),
  misplaced("module", "around a whole file"),
  misplaced("imports", "straight after a module's name"),
  misplaced("exports", "straight after a module's name"),
  ...referenceRules("box", "VALUE"),
  ...referenceRules("unbox", "BOX"),
  ...referenceRules("box-set!", "BOX VALUE"),
  ...referenceRules("vector", "LENGTH FILL"),
  ...referenceRules("vector-ref", "VECTOR INDEX"),
  ...referenceRules("vector-set!", "VECTOR INDEX VALUE"),
  ...referenceRules("vector-length", "VECTOR"),
];

const FORMS = new Map(
  RULES.map(([keyword, operands, parse]) => [keyword, { usage: `(${keyword} ${operands})`, parse }]),
);

/** Whether a name means something in every file. */
export function isBuiltIn(name: string, primitives: ReadonlySet<string>): boolean {
  return FORMS.has(name) || primitives.has(name) || LIBRARY_NAMES.includes(name);
}

function isKnownIn(scope: Scope): IsKnown {
  return (name) => scope.find(name) !== undefined || isBuiltIn(name, scope.primitives);
}

function rejectName(symbol: SymbolDatum, scope: Scope): never {
  const { name, span } = symbol;
  const form = FORMS.get(name);
  const owner = scope.withheld.get(name);
  checkNoDot([symbol], "other");
  if (form) reject(span, `${name} is a form, not a value`, `It is used as ${form.usage}.`);
  if (owner) reject(span, `${name} is not exported by ${owner}`, `Add it to the exports of ${owner}.`);
  if (scope.types.variable(name) || scope.types.find(name, span) || BASE_TYPES.has(name))
    reject(span, `${name} is a type, not a value`);
  const known = [...scope.names(), ...scope.primitives, ...FORMS.keys(), ...LIBRARY_NAMES];
  return reject(span, `${name} is not defined`, suggestion(name, known));
}

function parseName(symbol: SymbolDatum, scope: Scope): Expression {
  const { name, span } = symbol;
  const binder = scope.mention(name);
  if (binder?.isStandIn) giveUp();
  if (binder) return { kind: "variable", span, binder };
  if (scope.primitives.has(name)) return { kind: "primitive", span, name };
  if (name === "display" || name === "error") {
    const param = { name: "value", span };
    return {
      kind: "lambda",
      span,
      params: [param],
      body: [{ kind: name, span, subject: { kind: "variable", span, binder: param } }],
    };
  }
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
    if (form) return form.parse(new Form(datum, form.usage, scope, parseExpression));
  }
  const callee = parseExpression(head, scope);
  if (callee.kind === "invalid" && head.kind === "symbol") {
    const isKnown = isKnownIn(scope);
    if (isDeclarationLike(datum, isKnown)) doubtDeclaration(datum, scope.types.doubts);
    if (isFormLike(datum, isKnown)) return salvage(datum, scope, isKnown, parseExpression);
  }
  return { kind: "call", span, callee, args: operands.map((operand) => parseExpression(operand, scope)) };
}

const ANSWER_USAGE = "It belongs in a function type, as in (define f : (A -> B #:answer α β) (lambda (x) ...)).";

function parseDatum(datum: Datum, scope: Scope): Expression {
  const { span } = datum;
  switch (datum.kind) {
    case "literal":
      return datum;
    case "string":
      return { kind: "literal", span, literal: stringLiteral(datum.text) };
    case "keyword":
      return reject(span, `${datum.name} has no meaning here`, datum.name === "#:answer" ? ANSWER_USAGE : undefined);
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
