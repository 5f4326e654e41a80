/** One use of a special form, with the pieces that several forms are made of. */

import type { Annotation } from "../../ir/types/spelling.js";
import { DYN } from "../../ir/types/type.js";
import { reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { last } from "../../support/collections.js";
import { itemsOf } from "./datum.js";
import { checkCastsEnd } from "./extension-types.js";
import { checkParameterCount } from "./limits.js";
import { checkNoDot, warnOfMarkers } from "./misreadings.js";
import { parseSpelling, parseType } from "./parse-type.js";
import { type Datum, isSymbol, type ListDatum } from "./reader.js";
import { type IsKnown, salvage } from "./recovery.js";
import type { Scope } from "./scope.js";
import type { Binder, Body, Clause, Expression, LambdaExpression } from "./tree.js";

/** A keyword, what follows it, and its parser. */
export type Rule = readonly [keyword: string, operands: string, parse: (form: Form) => Expression];

/** The parser of expressions, as the parser of one form sees it. */
export interface Parser {
  readonly expression: (datum: Datum, scope: Scope) => Expression;
  readonly knownIn: (scope: Scope) => IsKnown;
}

export class Form {
  readonly span: Span;
  /** What follows the keyword. */
  readonly operands: readonly Datum[];

  constructor(
    readonly datum: ListDatum,
    readonly usage: string,
    readonly scope: Scope,
    private readonly parser: Parser,
  ) {
    this.span = datum.span;
    this.operands = datum.items.slice(1);
  }

  get note(): string {
    return `The form is ${this.usage}.`;
  }

  malformed(at: Datum | undefined, expected: string): never {
    return reject(at?.span ?? this.span, `expected ${expected}`, this.note);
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
    return this.parser.expression(datum, this.scope);
  }

  expressions(data: readonly Datum[]): Expression[] {
    return data.map((datum) => this.parser.expression(datum, this.scope));
  }

  /** Whether a name is that of a form or a value. */
  isKnown(name: string): boolean {
    return this.parser.knownIn(this.scope)(name);
  }

  /** For a form that has parameters or bindings, and then a body which is worth checking even if those have an error. */
  orSalvaged(parse: (form: Form) => Expression): Expression {
    const { datum, scope, parser } = this;
    return scope.diagnostics.attempt(
      () => parse(this),
      () => salvage(datum, scope, parser.knownIn(scope), parser.expression),
    );
  }

  strictType(datum: Datum): Annotation {
    const { types } = this.scope;
    const type = parseType(datum, types);
    checkCastsEnd(type, datum.span, types.features);
    return { type, spelling: parseSpelling(datum, types) };
  }

  /** A type with an error is read as Dyn. */
  type(datum: Datum): Annotation {
    return this.scope.diagnostics.attempt(
      () => this.strictType(datum),
      () => ({ type: DYN }),
    );
  }

  body(data: readonly Datum[], owner?: Datum): Body {
    return data.length > 0 ? this.expressions(data) : this.malformed(owner, "a body of at least one expression");
  }

  binder(name: Datum | undefined, annotation?: Datum): Binder {
    if (name?.kind !== "symbol") return this.malformed(name, "a name");
    const written = annotation && this.type(annotation);
    return { name: name.name, span: name.span, annotation: written?.type, spelling: written?.spelling };
  }

  /** The type of each may mention those before it. */
  parameters(data: readonly Datum[]): Binder[] {
    checkNoDot(data, "parameters");
    warnOfMarkers(data, "parameters", this.scope.diagnostics);
    return this.scope.inTurn(data, (datum) => ({ binder: this.parameter(datum) })).map(({ binder }) => binder);
  }

  private parameter(datum: Datum): Binder {
    if (datum.kind === "symbol" && datum.name !== ":") return this.binder(datum);
    const items = itemsOf(datum);
    if (items.length !== 3 || !isSymbol(items[1], ":")) this.malformed(datum, "a parameter: x or [x : T]");
    return this.binder(items[0], items[2]);
  }

  /** `x E` or `x : T E`, with E left for when its scope is known. */
  binding(items: readonly Datum[], at?: Datum): { binder: Binder; init: Datum } {
    const annotated = items.length === 4 && isSymbol(items[1], ":");
    checkNoDot(items.slice(1, -1), "names");
    if (items[0]?.kind === "list") checkNoDot(items[0].items, "pattern");
    if (!annotated && items.length !== 2) this.malformed(at, "a name, an optional : T, and one expression");
    return { binder: this.binder(items[0], annotated ? items[2] : undefined), init: last(items) };
  }

  bindingIn(datum: Datum): { binder: Binder; init: Datum } {
    checkNoDot([datum], "names");
    return this.binding(this.list(datum, "[x E] or [x : T E]"), datum);
  }

  /** @param areParameters lets the type of each mention those before it */
  bindings(datum: Datum | undefined, areParameters = false): { binder: Binder; init: Datum }[] {
    const data = this.list(datum, "a list of bindings");
    return areParameters
      ? this.scope.inTurn(data, (one) => this.bindingIn(one))
      : data.map((one) => this.bindingIn(one));
  }

  /** @param rest `[: T] E ...+` */
  lambda(params: readonly Binder[], rest: readonly Datum[]): LambdaExpression {
    checkParameterCount(params.length, this.span);
    if (isSymbol(rest[0], "->") && !this.scope.find("->")) this.malformed(rest[0], "a colon before the result type");
    const annotated = isSymbol(rest[0], ":") && !(rest.length < 3 && this.scope.find(":"));
    return this.scope.within(params, () => {
      const result = annotated ? this.type(rest[1] ?? this.malformed(rest[0], "a type after the colon")) : undefined;
      return { kind: "lambda", span: this.span, params, result, body: this.body(rest.slice(annotated ? 2 : 0)) };
    });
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
