/**
 * Pure expressions as interned trees, so that two which mean the same are one object. That is how two refinements
 * are found to be the same, and what proof.ts reasons about. Every test becomes an `if`, and every order a `<`.
 */

import type { Binder, Expression, ExpressionOf } from "../../../front/syntax/tree.js";
import { calculate } from "../../../ir/calculi/arithmetic.js";
import { PRIMITIVES, type PrimitiveName } from "../../../ir/calculi/primitives.js";
import { type Literal, type Scalar, showLiteral } from "../../../ir/literal.js";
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
import { cached, last } from "../../../support/collections.js";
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

/** The code of a Refine, or of an Index that the program wrote. */
export function fragmentIn({ code }: Type): Fragment {
  return code as Fragment;
}

const YES = literalNode({ type: BOOL, value: true });
const NO = literalNode({ type: BOOL, value: false });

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
  if (name === "<=") return branch(primitive("<", [b, a]), NO, YES);
  if (name === ">=") return branch(primitive("<", [a, b]), NO, YES);
  return folded(name, args) ?? node(name, args);
}

/** The value of a primitive whose operands are all constants of the right types. */
function folded(name: PrimitiveName, args: readonly Type[]): Type | undefined {
  const { type } = PRIMITIVES[name];
  if (resultOf(type) === STRING) return undefined;
  const values: Scalar[] = [];
  for (const [i, arg] of args.entries()) {
    const literal = literalOf(arg);
    if (!literal || literal.type !== type.parts[i]) return undefined;
    values.push(literal.value);
  }
  const value = calculate(name, values);
  return value === undefined ? undefined : literalNode({ type: resultOf(type), value });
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
    const parts = expressions.map(of);
    return parts.every((part) => part !== undefined) ? parts : undefined;
  };
  const inlined = (callee: Expression, args: readonly Type[]): Type | undefined => {
    if (callee.kind !== "variable" || depth >= MOST_DEPTH) return undefined;
    const target = definitions?.get(callee.binder);
    if (target?.kind !== "lambda" || target.body.length !== 1 || target.params.length !== args.length) return undefined;
    const meanings = new Map(target.params.map((param, i) => [param, args[i]]));
    return symbolic(target.body[0], meanings, definitions, depth + 1);
  };
  const call = ({ callee, args: operands }: ExpressionOf<"call">): Type | undefined => {
    const args = all(operands);
    if (!args) return undefined;
    if (callee.kind === "primitive") {
      const name = callee.name;
      return PRIMITIVES[name].effect === "acts" ? undefined : primitive(name, args);
    }
    const named = of(callee);
    if (!named) return undefined;
    return inlined(callee, args) ?? node("call", [named, ...args]);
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
  const { expression, captures, subject: name } = fragmentIn(type);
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
    if (!code) {
      if (!hasContracts(type)) return type;
      // The names of a Dependent's variables make no difference.
      return { head: kind === "Dependent" ? { kind, level, count } : headOf<TypeHead>(type), seeds: parts };
    }
    const ready = meaningOf(type);
    if (!ready) return { head: { kind, code: symbol(`(${fragmentIn(type).key}`) }, seeds: parts };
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
    const ours = layersOf(a);
    const theirs = layersOf(b);
    const common = ours.find((layer) => theirs.some((other) => normal(other) === normal(layer)));
    if (common) return common;
    const ourBase = last(ours);
    const theirBase = last(theirs);
    if (plain.count || !sameShape(ourBase, plain) || !sameShape(theirBase, plain)) return plain;
    return {
      head: headOf<TypeHead>(plain),
      seeds: plain.parts.map((part, i) => [ourBase.parts[i], theirBase.parts[i], part]),
    };
  };
  return types.unfold<Seed>(
    [first, second, combine(withoutContracts(first), withoutContracts(second))],
    (seed) => seed.map(({ id }) => id).join(),
    expand,
  );
}
