/**
 * The ways in which a predicate's body can give #t: GenContracts, from Figure 4.7 of Sekiyama's thesis. Each is a
 * path of conditions and of recursive calls on fields, in the order in which the predicate meets them.
 *
 *   (if (> x low) (rising? x rest) #f)     →     (> x low), and then the call on rest with x
 *
 * A call that is not the test of a branch or a result, or is the second on its field, just stays in a condition.
 */

import { isForm, symbolsIn } from "../../../front/syntax/datum.js";
import { type Datum, isSymbol } from "../../../front/syntax/reader.js";
import { BOOL } from "../../../ir/types/type.js";
import { reject } from "../../../report/diagnostic.js";
import type { Span } from "../../../report/source.js";

export type PathStep = { readonly condition: Datum } | { readonly field: number; readonly args: readonly Datum[] };
export type Path = readonly PathStep[];

/** Where a part of the body is. */
export interface Context {
  /** The name of the predicate, unless something hides it. */
  readonly self?: string;
  readonly arity: number;
  /** The names that stand for fields. */
  readonly fields: ReadonlyMap<string, number>;
  /** Puts an expression under the bindings around this place, with another for wherever a pattern does not match. */
  readonly wrap: (datum: Datum, otherwise: Datum) => Datum;
}

/** Each is a constructor. */
const MOST_PATHS = 64;

/** Makes data that all have one place. */
export class Builder {
  readonly yes: Datum;
  readonly no: Datum;

  constructor(readonly span: Span) {
    [this.yes, this.no] = [true, false].map((value) => ({ kind: "literal", span, literal: { type: BOOL, value } }));
  }

  of(item: Datum | string): Datum {
    return typeof item === "string"
      ? { kind: item.startsWith("#:") ? "keyword" : "symbol", name: item, span: this.span }
      : item;
  }

  list(...items: readonly (Datum | string)[]): Datum & { readonly kind: "list" } {
    return { kind: "list", span: this.span, items: items.map((item) => this.of(item)) };
  }
}

function hiding(context: Context, names: ReadonlySet<string>): Context {
  const fields = new Map([...context.fields].filter(([name]) => !names.has(name)));
  return { ...context, fields, self: names.has(context.self ?? "") ? undefined : context.self };
}

export function needsAny(datum: Datum, names: ReadonlySet<string>): boolean {
  return [...symbolsIn(datum)].some((name) => names.has(name));
}

export class Paths {
  constructor(private readonly b: Builder) {}

  private both(firsts: readonly Path[], seconds: readonly Path[]): Path[] {
    return this.few(firsts.flatMap((first) => seconds.map((second) => first.concat(second))));
  }

  private few(paths: Path[]): Path[] {
    return paths.length <= MOST_PATHS
      ? paths
      : reject(this.b.span, `this predicate can succeed in more than ${MOST_PATHS} ways for one constructor`);
  }

  private condition(datum: Datum, { wrap }: Context): Path[] {
    return [[{ condition: wrap(datum, this.b.no) }]];
  }

  of(datum: Datum, context: Context): Path[] {
    const { b } = this;
    if (datum.kind === "literal" && datum.literal.type === BOOL) return datum.literal.value ? [[]] : [];
    if (datum.kind !== "list" || !symbolsIn(datum).has(context.self ?? "")) return this.condition(datum, context);
    const [head, ...rest] = datum.items;
    const [first, ...others] = rest;
    const subject = rest.at(-1);
    const field = subject?.kind === "symbol" ? context.fields.get(subject.name) : undefined;
    if (isSymbol(head, context.self ?? "") && field !== undefined && rest.length === context.arity) {
      const unreached = b.list("error", { kind: "string", span: b.span, text: "no clause matches" });
      const args = rest.slice(0, -1).map((arg) => context.wrap(arg, unreached));
      return [[{ field, args }]];
    }
    if (isSymbol(head, "if") && rest.length === 3) return this.branch(first, others[0], others[1], context);
    if (isSymbol(head, "and") || isSymbol(head, "or")) {
      const more = others.length > 1 ? b.list(head, ...others) : others[0];
      if (!more) return this.of(first, context);
      return isSymbol(head, "and") ? this.branch(first, more, b.no, context) : this.branch(first, b.yes, more, context);
    }
    const isPair = (clause: Datum): boolean => clause.kind === "list" && clause.items.length === 2;
    if (isSymbol(head, "cond") && rest.every(isPair) && first.kind === "list") {
      const [test, result] = first.items;
      if (others.length === 0) return this.of(result, context);
      return this.branch(
        test,
        result,
        others.length === 1 && others[0].kind === "list" ? others[0].items[1] : b.list(head, ...others),
        context,
      );
    }
    if (isSymbol(head, "match") && others.every(isPair)) return this.match(first, others, context);
    if (!(isForm(datum, "let") || isForm(datum, "let*")) || first.kind !== "list" || others.length !== 1)
      return this.condition(datum, context);
    const bound = new Set(
      first.items.flatMap((one) => (one.kind === "list" && one.items[0]?.kind === "symbol" ? one.items[0].name : [])),
    );
    const wrap: Context["wrap"] = (inner, otherwise) =>
      context.wrap(needsAny(inner, bound) ? b.list(head, first, inner) : inner, otherwise);
    return this.of(others[0], { ...hiding(context, bound), wrap });
  }

  private branch(test: Datum, yes: Datum, no: Datum, context: Context): Path[] {
    const [ifTrue, ifFalse] = [this.of(yes, context), this.of(no, context)];
    const failed = this.both(this.condition(this.b.list("not", test), context), ifFalse);
    return this.few((ifTrue.length > 0 ? this.both(this.of(test, context), ifTrue) : []).concat(failed));
  }

  /** @param clauses each a pattern and one expression */
  match(subject: Datum, clauses: readonly Datum[], context: Context): Path[] {
    const { b } = this;
    const pairs = clauses.map((clause) => (clause.kind === "list" ? clause.items : []));
    const paths = pairs.flatMap(([pattern, body], i) => {
      const only = (inner: Datum, otherwise: Datum): Datum =>
        b.list("match", subject, ...pairs.map(([other], j) => b.list(other, j === i ? inner : otherwise)));
      const bound = symbolsIn(pattern);
      const wrap: Context["wrap"] = (inner, otherwise) =>
        context.wrap(needsAny(inner, bound) ? only(inner, otherwise) : inner, otherwise);
      return this.both(this.condition(only(b.yes, b.no), context), this.of(body, { ...hiding(context, bound), wrap }));
    });
    return this.few(paths);
  }
}
