/**
 * Data to the syntax tree. Names are resolved here, because a definition can shadow a form:
 * whether `(if a b c)` is a conditional or a call depends on what is in scope.
 */
import { reject } from "../report/diagnostic.js";
import type { Span } from "../report/source.js";
import { last } from "../support/collections.js";
import { MOST_TUPLE_FIELDS } from "./limits.js";
import { UNIT_LITERAL } from "./literal.js";
import { checkFieldCount, checkParameterCount, parseType } from "./parse-type.js";
import { type Datum, isSymbol, type ListDatum } from "./reader.js";
import { Scope } from "./scope.js";
import type { Binder, Binding, Body, Clause, Expression, Item, LambdaExpression, ReferenceOperator } from "./tree.js";

/** One use of a special form. */
class Form {
  readonly span: Span;
  /** What follows the keyword. */
  readonly operands: readonly Datum[];

  constructor(
    datum: ListDatum,
    private readonly usage: string,
    readonly scope: Scope,
  ) {
    this.span = datum.span;
    this.operands = datum.items.slice(1);
  }

  malformed(at: Datum | undefined, expected: string): never {
    return reject(at?.span ?? this.span, `expected ${expected}`, `The form is ${this.usage}.`);
  }

  /** The operands, of which there must be from `least` to `most`. */
  counted(least: number, most = least): readonly Datum[] {
    const { length } = this.operands;
    return length >= least && length <= most ? this.operands : reject(this.span, `expected ${this.usage}`);
  }

  list(datum: Datum | undefined, expected: string): readonly Datum[] {
    return datum?.kind === "list" ? datum.items : this.malformed(datum, expected);
  }

  expression(datum: Datum): Expression {
    return parseExpression(datum, this.scope);
  }

  expressions(data: readonly Datum[]): Expression[] {
    return data.map((datum) => parseExpression(datum, this.scope));
  }

  body(data: readonly Datum[], owner?: Datum): Body {
    return data.length > 0 ? this.expressions(data) : this.malformed(owner, "a body of at least one expression");
  }

  binder(name: Datum | undefined, annotation?: Datum): Binder {
    if (name?.kind !== "symbol") return this.malformed(name, "a name");
    return { name: name.name, span: name.span, annotation: annotation && parseType(annotation) };
  }

  parameter(datum: Datum): Binder {
    if (datum.kind === "symbol" && datum.name !== ":") return this.binder(datum);
    const items = datum.kind === "list" ? datum.items : [];
    if (items.length !== 3 || !isSymbol(items[1], ":")) this.malformed(datum, "a parameter: x or [x : T]");
    return this.binder(items[0], items[2]);
  }

  /** `x E` or `x : T E`, with E left for when its scope is known. */
  binding(items: readonly Datum[], at?: Datum): { binder: Binder; init: Datum } {
    const annotated = items.length === 4 && isSymbol(items[1], ":");
    if (!annotated && items.length !== 2) this.malformed(at, "a name, an optional : T, and one expression");
    return { binder: this.binder(items[0], annotated ? items[2] : undefined), init: last(items) };
  }

  bindings(datum: Datum | undefined): { binder: Binder; init: Datum }[] {
    return this.list(datum, "a list of bindings").map((one) => this.binding(this.list(one, "[x E] or [x : T E]"), one));
  }

  /** @param rest `[: T] E ...+` */
  lambda(params: readonly Binder[], rest: readonly Datum[]): LambdaExpression {
    checkParameterCount(params.length, this.span);
    const annotated = isSymbol(rest[0], ":") && !(rest.length < 3 && this.scope.find(":"));
    const result = annotated ? parseType(rest[1] ?? this.malformed(rest[0], "a type after the colon")) : undefined;
    const body = this.scope.within(params, () => this.body(rest.slice(annotated ? 2 : 0)));
    return { kind: "lambda", span: this.span, params, result, body };
  }

  /** Clauses that end with `[else E ...+]`. */
  clauses<T>(data: readonly Datum[], test: (datum: Datum) => T): { clauses: Clause<T>[]; otherwise: Body } {
    const lists = data.map((datum) => this.list(datum, "a clause in brackets"));
    const clauses = lists.slice(0, -1).map(([first, ...body], i) => {
      if (!first) this.malformed(data[i], "a clause with a test");
      if (isSymbol(first, "else") && !this.scope.find("else")) this.malformed(data[i], "the else clause to be last");
      return { test: test(first), body: this.body(body, data[i]) };
    });
    if (!isSymbol(lists.at(-1)?.[0], "else")) this.malformed(undefined, "a last clause [else E ...+]");
    return { clauses, otherwise: this.body(last(lists).slice(1), last(data)) };
  }

  integer(datum: Datum): bigint {
    const value = datum.kind === "literal" ? datum.literal.value : undefined;
    return typeof value === "bigint" ? value : this.malformed(datum, "an Int constant");
  }
}

function parseLambda(form: Form): Expression {
  const [params, ...rest] = form.operands;
  const binders = form.list(params, "a list of parameters").map((param) => form.parameter(param));
  return form.lambda(binders, rest);
}

function parseAnn(form: Form): Expression {
  const [subject, type, label] = form.counted(2, 3);
  const parsed = { kind: "ann", span: form.span, subject: form.expression(subject), type: parseType(type) } as const;
  if (!label) return parsed;
  return label.kind === "string" ? { ...parsed, label: label.text } : form.malformed(label, "a label in double quotes");
}

function parseLet(form: Form): Expression {
  const { operands, scope, span } = form;
  const named = operands[0]?.kind === "symbol";
  const bindings = form.bindings(operands[named ? 1 : 0]).map((b) => ({ ...b, init: form.expression(b.init) }));
  const binders = bindings.map(({ binder }) => binder);
  if (!named) return { kind: "let", span, bindings, body: scope.within(binders, () => form.body(operands.slice(1))) };
  const binder = form.binder(operands[0]);
  const init = scope.within([binder], () => form.lambda(binders, operands.slice(2)));
  const callee: Expression = { kind: "variable", span: binder.span, binder };
  const call: Expression = { kind: "call", span, callee, args: bindings.map((binding) => binding.init) };
  return { kind: "letrec", span, bindings: [{ binder, init }], body: [call] };
}

function parseLetStar(form: Form): Expression {
  const bindings = form.bindings(form.operands[0]).map(({ binder, init }) => {
    const binding = { binder, init: form.expression(init) };
    form.scope.enter([binder]);
    return binding;
  });
  const body = form.body(form.operands.slice(1));
  form.scope.leave(bindings.map(({ binder }) => binder));
  return { kind: "let", span: form.span, bindings, body };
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

function parseRepeat(form: Form): Expression {
  const operands = form.counted(2, 3);
  const range = form.list(operands[0], "(i FROM TO)");
  if (range.length !== 3) form.malformed(operands[0], "(i FROM TO)");
  const counter = form.binder(range[0]);
  const [from, to] = form.expressions(range.slice(1));
  let accumulator: Binding | undefined;
  if (operands.length === 3) {
    const { binder, init } = form.binding(form.list(operands[1], "[x E] or [x : T E]"), operands[1]);
    accumulator = { binder, init: form.expression(init) };
  }
  const binders = accumulator ? [counter, accumulator.binder] : [counter];
  const body = form.scope.within(binders, () => form.expression(last(operands)));
  return { kind: "repeat", span: form.span, counter, from, to, accumulator, body };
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

/** A keyword, what follows it, and its parser. */
type Rule = readonly [keyword: string, operands: string, parse: (form: Form) => Expression];

/** An operation on boxes or vectors, under its own name and with Grift's `g` before it. */
function referenceRules(operator: ReferenceOperator, operands: string): Rule[] {
  const parse = (form: Form): Expression => {
    const args = form.expressions(form.counted(operands.split(" ").length));
    return { kind: "reference", span: form.span, operator, args };
  };
  return [operator, `g${operator}`].map((keyword) => [keyword, operands, parse]);
}

const RULES: readonly Rule[] = [
  ["lambda", "(P ...) [: T] E ...+", parseLambda],
  ["ann", 'E T ["label"]', parseAnn],
  [":", 'E T ["label"]', parseAnn],
  ["let", "[NAME] ([x [: T] E] ...) E ...+", parseLet],
  ["let*", "([x [: T] E] ...) E ...+", parseLetStar],
  ["letrec", "([x [: T] E] ...) E ...+", parseLetrec],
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
  ["time", "E", (form) => ({ kind: "time", span: form.span, subject: form.expression(form.counted(1)[0]) })],
  ["define", "...", (form) => reject(form.span, "define is allowed only at top level", "Use let or letrec here.")],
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

function parseExpression(datum: Datum, scope: Scope): Expression {
  const { span } = datum;
  switch (datum.kind) {
    case "literal":
      return datum;
    case "string":
      return reject(span, "a string is allowed only as the label of an ann");
    case "symbol": {
      const binder = scope.find(datum.name);
      if (binder) return { kind: "variable", span, binder };
      const form = FORMS.get(datum.name);
      if (form) reject(span, `${datum.name} is a form, not a value`, `It is used as ${form.usage}.`);
      return { kind: "free", span, name: datum.name };
    }
    case "list": {
      const [head] = datum.items;
      if (!head) return { kind: "literal", span, literal: UNIT_LITERAL };
      const form = head.kind === "symbol" && !scope.find(head.name) && FORMS.get(head.name);
      if (form) return form.parse(new Form(datum, form.usage, scope));
      const [callee, ...args] = datum.items.map((item) => parseExpression(item, scope));
      return { kind: "call", span, callee, args };
    }
  }
}

/** A top-level item whose name is known and whose expression is still to be parsed. */
interface Outline {
  readonly binder?: Binder;
  readonly parse: () => Expression;
}

function outlineDefinition(form: Form): Outline {
  const [header, ...rest] = form.operands;
  if (header?.kind === "list") {
    const params = header.items.slice(1).map((param) => form.parameter(param));
    return { binder: form.binder(header.items[0] ?? header), parse: () => form.lambda(params, rest) };
  }
  const { binder, init } = form.binding(form.operands);
  return { binder, parse: () => form.expression(init) };
}

export function parseProgram(data: readonly Datum[]): Item[] {
  const scope = new Scope();
  const usage = "(define x [: T] E) or (define (f P ...) [: T] E ...+)";
  let defineIsShadowed = false;
  const outlines = data.map((datum): Outline => {
    if (defineIsShadowed || datum.kind !== "list" || !isSymbol(datum.items[0], "define")) {
      return { parse: () => parseExpression(datum, scope) };
    }
    const outline = outlineDefinition(new Form(datum, usage, scope));
    defineIsShadowed = outline.binder?.name === "define";
    return outline;
  });
  scope.enter(outlines.flatMap(({ binder }) => binder ?? []));
  return outlines.map(({ binder, parse }) => ({ binder, init: parse() }));
}
