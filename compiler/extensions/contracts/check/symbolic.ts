/**
 * Pure expressions as interned trees, so that two which mean the same are one object. That is how two refinements
 * are found to be the same, and what proof.ts reasons about. Every test becomes an `if`, and every order a `<`.
 */

import type { Binder, Expression } from "../../../front/syntax/tree.js";
import { calculate } from "../../../ir/calculi/arithmetic.js";
import { PRIMITIVES, type PrimitiveName } from "../../../ir/calculi/primitives.js";
import { type Literal, showLiteral } from "../../../ir/literal.js";
import { sharedVariable } from "../../../ir/types/binders.js";
import {
  BOOL,
  paramsOf,
  resultOf,
  STRING,
  sameShape,
  type Type,
  type TypeCode,
  type TypeHead,
  types,
} from "../../../ir/types/type.js";
import { cached } from "../../../support/collections.js";
import { headOf, type Layer } from "../../../support/regular.js";
import { shared } from "../../../support/shelves.js";
import { type Fragment, indexFor } from "../parse/fragments.js";
import { hasContracts, layersOf, withoutContracts } from "../types.js";

interface Symbol extends TypeCode {
  readonly literal?: Literal;
}

/** Stands for the value that a predicate tests. */
export const SUBJECT = sharedVariable({ name: "subject", isTerm: true });

/** How many calls deep a function's body is put in place of its call. */
const MOST_DEPTH = 3;

function symbol(id: string, literal?: Literal): Symbol {
  return shared({ id, literal, typeCount: 0, show: () => id });
}

function node(id: string, parts: readonly Type[]): Type {
  return types.make({ kind: "Index", code: symbol(id) }, parts);
}

function literalNode(literal: Literal): Type {
  return types.make({ kind: "Index", code: symbol(`'${showLiteral(literal)}`, literal) });
}

export function literalOf({ code }: Type): Literal | undefined {
  return (code as Symbol | undefined)?.literal;
}

const [YES, NO] = [true, false].map((value) => literalNode({ type: BOOL, value }));

function branch(test: Type, yes: Type, no: Type): Type {
  if (test === YES || test === NO) return test === YES ? yes : no;
  return node("if", [test, yes, no]);
}

function primitive(name: PrimitiveName, args: readonly Type[]): Type {
  const [a, b] = args;
  const { type } = PRIMITIVES[name];
  if (args.length > paramsOf(type).length && args.length > 2)
    return primitive(name, [primitive(name, args.slice(0, -1)), args[args.length - 1]]);
  if (args.length !== paramsOf(type).length) return node(name, args);
  if (name === "not") return branch(a, NO, YES);
  if (name === ">") return primitive("<", [b, a]);
  if (name === "<=" || name === ">=") return branch(primitive("<", name === "<=" ? [b, a] : [a, b]), NO, YES);
  const literals = args.flatMap((arg, i) =>
    literalOf(arg)?.type === type.parts[i] ? (literalOf(arg) as Literal) : [],
  );
  const value =
    literals.length === args.length && resultOf(type) !== STRING
      ? calculate(
          name,
          literals.map((each) => each.value),
        )
      : undefined;
  return value === undefined ? node(name, args) : literalNode({ type: resultOf(type), value });
}

export type Meanings = ReadonlyMap<Binder, Type>;

/**
 * Gives nothing for an expression that is not plainly pure. A call of a named function counts as pure.
 * @param definitions the functions that may be looked into
 */
export function symbolic(
  root: Expression,
  bindings: Meanings,
  definitions?: ReadonlyMap<Binder, Expression>,
  depth = 0,
): Type | undefined {
  const all = (expressions: readonly Expression[]): Type[] | undefined => {
    const parts = expressions.flatMap((each) => of(each) ?? []);
    return parts.length === expressions.length ? parts : undefined;
  };
  const call = ({ callee, args: operands }: Expression & { kind: "call" }): Type | undefined => {
    const args = all(operands);
    if (!args) return undefined;
    if (callee.kind === "primitive")
      return PRIMITIVES[callee.name as PrimitiveName].effect === "acts"
        ? undefined
        : primitive(callee.name as PrimitiveName, args);
    const [named, target] = [
      of(callee),
      callee.kind === "variable" && depth < MOST_DEPTH ? definitions?.get(callee.binder) : undefined,
    ];
    const isSimple = target?.kind === "lambda" && target.body.length === 1 && target.params.length === args.length;
    const body =
      isSimple &&
      symbolic(target.body[0], new Map(target.params.map((param, i) => [param, args[i]])), definitions, depth + 1);
    return body || (named && node("call", [named, ...args]));
  };
  const of = (expression: Expression): Type | undefined => {
    switch (expression.kind) {
      case "literal":
        return literalNode(expression.literal);
      case "variable":
        return bindings.get(expression.binder) ?? indexFor(expression.binder);
      case "call":
        return call(expression);
      case "tuple-proj": {
        const subject = of(expression.subject);
        return subject && node(`field ${expression.index}`, [subject]);
      }
      case "reference": {
        const args = expression.operator === "vector-length" ? all(expression.args) : undefined;
        return args && node(expression.operator, args);
      }
      case "and":
        return all(expression.operands)?.reduceRight(
          (rest, test) => (rest === YES ? test : branch(test, rest, NO)),
          YES,
        );
      case "or":
        return all(expression.operands)?.reduceRight(
          (rest, test) => (rest === NO ? test : branch(test, YES, rest)),
          NO,
        );
      case "cond": {
        const { clauses, otherwise } = expression;
        const parts = all([...clauses.flatMap(({ test, body }) => [test, ...body]), ...otherwise]);
        if (parts?.length !== 2 * clauses.length + 1) return undefined;
        return clauses.reduceRight(
          (rest, _, i) => branch(parts[2 * i], parts[2 * i + 1], rest),
          parts[parts.length - 1],
        );
      }
      default:
        return undefined;
    }
  };
  return of(root);
}

/** What the code of a Refine or an Index gives, if it is plainly pure. */
export function meaningOf(
  type: Type,
  subject = SUBJECT,
  definitions?: ReadonlyMap<Binder, Expression>,
): Type | undefined {
  if (!type.code) return type;
  const { expression, captures, subject: name } = type.code as Fragment;
  const indices = type.parts
    .slice(type.parts.length - captures.length)
    .map((index) => meaningOf(index, SUBJECT, definitions) ?? normal(index));
  const bindings = new Map(captures.map((binder, i) => [binder, indices[i]]));
  return symbolic(expression, name ? bindings.set(name, subject) : bindings, definitions);
}

const normals = new WeakMap<Type, Type>();

/** The same object for two types whose contracts are plainly the same. */
export function normal(root: Type): Type {
  type Seed = Type | { readonly ready: Type };
  const expand = (type: Seed): Type | Layer<TypeHead, Seed> => {
    if ("ready" in type) return type.ready;
    const { kind, code, parts, level, count } = type;
    if (!code)
      return hasContracts(type)
        ? { head: kind === "Dependent" ? { kind, level, count } : headOf<TypeHead>(type), seeds: parts }
        : type;
    const ready = meaningOf(type);
    if (!ready) return { head: { kind, code: symbol(`(${(code as Fragment).key}`) }, seeds: parts };
    return kind === "Index" ? ready : { head: { kind, code: symbol("") }, seeds: [parts[0], { ready }] };
  };
  return cached(normals, root, () => types.unfold<Seed>(root, (seed) => seed, expand));
}

/** Combines two types, and keeps the contracts that both have. */
export function withSharedContracts(first: Type, second: Type, combine: (a: Type, b: Type) => Type): Type {
  if (!hasContracts(first) && !hasContracts(second)) return combine(first, second);
  type Seed = readonly [a: Type, b: Type, plain: Type];
  const expand = ([a, b, plain]: Seed): Type | Layer<TypeHead, Seed> => {
    if (a.kind === "Bottom" || b.kind === "Bottom") return a.kind === "Bottom" ? b : a;
    const [ours, theirs] = [layersOf(a), layersOf(b)];
    const shared = ours.find((layer) => theirs.some((other) => normal(other) === normal(layer)));
    if (shared) return shared;
    const [x, y] = [ours[ours.length - 1], theirs[theirs.length - 1]];
    if (plain.count || !sameShape(x, plain) || !sameShape(y, plain)) return plain;
    return { head: headOf<TypeHead>(plain), seeds: plain.parts.map((part, i) => [x.parts[i], y.parts[i], part]) };
  };
  return types.unfold<Seed>(
    [first, second, combine(withoutContracts(first), withoutContracts(second))],
    (seed) => seed.map(({ id }) => id).join(),
    expand,
  );
}
