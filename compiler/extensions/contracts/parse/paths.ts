/**
 * The ways in which a predicate's body can give #t: GenContracts, from Figure 4.7 of Sekiyama's thesis. Each is a
 * path of conditions and of recursive calls on fields, in the order in which the predicate meets them.
 *
 *   (if (> x low) (rising? x rest) #f)     →     (> x low), and then the call on rest with x
 *
 * A call that is not the test of a branch or a result, or is the second on its field, just stays in a condition.
 */

import { itemsOf, namesOf, type SymbolDatum, symbolsIn } from "../../../front/syntax/datum.js";
import type { Datum, ListDatum } from "../../../front/syntax/reader.js";
import { BOOL } from "../../../ir/types/type.js";
import { reject } from "../../../report/diagnostic.js";
import { last } from "../../../support/collections.js";
import type { Builder } from "./builder.js";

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

function hiding(context: Context, names: ReadonlySet<string>): Context {
  const fields = new Map([...context.fields].filter(([name]) => !names.has(name)));
  return { ...context, fields, self: names.has(context.self ?? "") ? undefined : context.self };
}

export function needsAny(datum: Datum, names: ReadonlySet<string>): boolean {
  return [...symbolsIn(datum)].some((name) => names.has(name));
}

function isPair(clause: Datum): boolean {
  return itemsOf(clause).length === 2;
}

export class Paths {
  constructor(private readonly b: Builder) {}

  of(datum: Datum, context: Context): Path[] {
    if (datum.kind === "literal" && datum.literal.type === BOOL) return datum.literal.value ? [[]] : [];
    const isRecursive = context.self !== undefined && symbolsIn(datum).has(context.self);
    if (datum.kind !== "list" || !isRecursive) return this.condition(datum, context);
    return this.callOnField(datum, context) ?? this.form(datum, context) ?? this.condition(datum, context);
  }

  private both(firsts: readonly Path[], seconds: readonly Path[]): Path[] {
    return this.few(firsts.flatMap((first) => seconds.map((second) => first.concat(second))));
  }

  private few(paths: Path[]): Path[] {
    if (paths.length <= MOST_PATHS) return paths;
    return reject(this.b.span, `this predicate can succeed in more than ${MOST_PATHS} ways for one constructor`);
  }

  private condition(datum: Datum, { wrap }: Context): Path[] {
    return [[{ condition: wrap(datum, this.b.no) }]];
  }

  private callOnField({ items: [head, ...operands] }: ListDatum, context: Context): Path[] | undefined {
    if (head.kind !== "symbol" || head.name !== context.self || operands.length !== context.arity) return undefined;
    const subject = last(operands);
    const field = subject.kind === "symbol" ? context.fields.get(subject.name) : undefined;
    if (field === undefined) return undefined;
    const unreached = this.b.list("error", { kind: "string", span: this.b.span, text: "no clause matches" });
    return [[{ field, args: operands.slice(0, -1).map((arg) => context.wrap(arg, unreached)) }]];
  }

  /** Gives nothing for a form that the translation does not look into. */
  private form({ items: [head, ...operands] }: ListDatum, context: Context): Path[] | undefined {
    const [first, ...others] = operands;
    if (head.kind !== "symbol" || !first) return undefined;
    switch (head.name) {
      case "if":
        return others.length === 2 ? this.branch(first, others[0], others[1], context) : undefined;
      case "and":
      case "or":
        return this.connective(head, first, others, context);
      case "cond":
        return operands.every(isPair) ? this.cond(head, first, others, context) : undefined;
      case "match":
        return others.every(isPair) ? this.match(first, others, context) : undefined;
      case "let":
      case "let*":
        return first.kind === "list" && others.length === 1 ? this.let(head, first, others[0], context) : undefined;
      default:
        return undefined;
    }
  }

  private branch(test: Datum, yes: Datum, no: Datum, context: Context): Path[] {
    const ifTrue = this.of(yes, context);
    const ifFalse = this.of(no, context);
    const failed = this.both(this.condition(this.b.list("not", test), context), ifFalse);
    const passed = ifTrue.length > 0 ? this.both(this.of(test, context), ifTrue) : [];
    return this.few(passed.concat(failed));
  }

  private connective(keyword: SymbolDatum, first: Datum, others: readonly Datum[], context: Context): Path[] {
    const { b } = this;
    if (others.length === 0) return this.of(first, context);
    const rest = others.length > 1 ? b.list(keyword, ...others) : others[0];
    return keyword.name === "and" ? this.branch(first, rest, b.no, context) : this.branch(first, b.yes, rest, context);
  }

  /** Each clause is a test and one expression, and the last is the `else`. */
  private cond(keyword: SymbolDatum, first: Datum, others: readonly Datum[], context: Context): Path[] {
    const [test, result] = itemsOf(first);
    if (others.length === 0) return this.of(result, context);
    const otherwise = others.length > 1 ? this.b.list(keyword, ...others) : itemsOf(others[0])[1];
    return this.branch(test, result, otherwise, context);
  }

  private let(keyword: SymbolDatum, bindings: ListDatum, body: Datum, context: Context): Path[] {
    const bound = new Set(namesOf(bindings.items.flatMap((binding) => itemsOf(binding).slice(0, 1))));
    const wrap: Context["wrap"] = (inner, otherwise) =>
      context.wrap(needsAny(inner, bound) ? this.b.list(keyword, bindings, inner) : inner, otherwise);
    return this.of(body, { ...hiding(context, bound), wrap });
  }

  /** @param clauses each a pattern and one expression */
  private match(subject: Datum, clauses: readonly Datum[], context: Context): Path[] {
    const { b } = this;
    const pairs = clauses.map(itemsOf);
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
