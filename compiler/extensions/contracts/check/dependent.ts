/**
 * Operands whose types mention each other: those of a dependent function, and of a constructor with contracts.
 * An operand that is plainly pure becomes an index itself. Any other gets a variable, which the result cannot mention.
 */

import { assume, outside, type TermB } from "../../../front/check/context.js";
import type { Environment } from "../../../front/check/environment.js";
import type { Binder, Expression, ExpressionOf } from "../../../front/syntax/tree.js";
import type { Cast } from "../../../ir/calculi/blame.js";
import { PRIMITIVES, type PrimitiveName } from "../../../ir/calculi/primitives.js";
import { apply, block, type Definition, define, use } from "../../../ir/calculi/term.js";
import { replace } from "../../../ir/types/binders.js";
import { DYN, isCompound, paramsOf, resultOf, type Type, types } from "../../../ir/types/type.js";
import { type Span, textOf } from "../../../report/source.js";
import { fragmentOf, indexFor } from "../parse/fragments.js";
import { freshBody, mentions, representation } from "../types.js";

/** The variables of an expression that always ends, and always gives the same. Any other gives nothing. */
function variablesIfPure(expression: Expression): Binder[] | undefined {
  const all = (parts: readonly Expression[]): Binder[] | undefined => {
    const found = parts.map(variablesIfPure);
    return found.every((each) => each !== undefined) ? found.flat() : undefined;
  };
  if (expression.kind === "literal") return [];
  if (expression.kind === "variable") return expression.binder.ctor ? undefined : [expression.binder];
  if (expression.kind === "tuple-proj") return all([expression.subject]);
  if (expression.kind === "reference")
    return expression.operator === "vector-length" ? all(expression.args) : undefined;
  if (expression.kind !== "call" || expression.callee.kind !== "primitive") return undefined;
  return PRIMITIVES[expression.callee.name as PrimitiveName].effect === "acts" ? undefined : all(expression.args);
}

function indexOf(expression: Expression, { whole }: Environment, text = textOf(expression.span)): Type | undefined {
  const variables = variablesIfPure(expression);
  if (!variables) return undefined;
  const locals = [...new Set(variables)].filter((binder) => !whole.definitions.has(binder));
  if (expression.kind === "variable" && locals.length > 0) return indexFor(expression.binder);
  return types.make(
    { kind: "Index", code: fragmentOf(expression, locals, text.replace(/\s+/g, " ")) },
    locals.map(indexFor),
  );
}

/** Whether a predicate can be given the operand as it was before its cast. */
function isAsGood(term: TermB): boolean {
  let uncast = term;
  while (uncast.kind === "cast") uncast = uncast.subject;
  const [from, to] = [uncast.type, term.type].map(representation);
  return from === to || (from === DYN && !isCompound(to) && !to.data && !to.variable);
}

export interface Operands {
  /** The variables by which the types mention them. */
  readonly names: readonly Type[];
  readonly types: readonly Type[];
  readonly expressions: readonly (Expression | undefined)[];
  /** Checks one against its type. */
  readonly check: (i: number, type: Type) => TermB;
}

/** The places of the operands, in order, except that each comes after any that it mentions. */
export function inOrderOfNeed(names: readonly Type[], types: readonly Type[]): number[] {
  const order = new Set<number>();
  types.forEach((type, i) => {
    for (let j = i + 1; j < names.length && mentions(type, names); j++) if (mentions(type, [names[j]])) order.add(j);
    order.add(i);
  });
  return [...order];
}

/** @param finish gets the operands' values, and a way to put them in a type */
export function withOperands(
  operands: Operands,
  environment: Environment,
  span: Span,
  finish: (values: readonly TermB[], substitute: (type: Type) => Type) => TermB,
): TermB {
  const given = new Map<Type, Type>();
  const [steps, values, temporaries]: [Definition<Cast>[], TermB[], Type[]] = [[], [], []];
  for (const i of inOrderOfNeed(operands.names, operands.types)) {
    const term = operands.check(i, replace(operands.types[i], given));
    const [name, expression] = [operands.names[i], operands.expressions[i]];
    const { variable, index } = environment.temporary(name.variable?.name ?? "_", term.type, span);
    given.set(name, (expression && isAsGood(term) && indexOf(expression, environment)) || index);
    steps.push(define(variable, term));
    values[i] = use(variable);
    temporaries.push(index);
  }
  return block(
    steps,
    outside(
      finish(values, (type) => replace(type, given)),
      temporaries,
      span,
    ),
  );
}

/** @param callee has a dependent function type */
export function applyDependent(
  callee: TermB,
  call: ExpressionOf<"call">,
  check: Operands["check"],
  environment: Environment,
): TermB {
  const { variables: names, body } = freshBody(callee.type);
  const named = { name: "callee", type: callee.type };
  const operands = { names, types: paramsOf(body), expressions: call.args, check };
  const result = withOperands(operands, environment, call.span, (args, substitute) => ({
    ...apply(assume(use(named), body), args, call.span),
    type: substitute(resultOf(body)),
  }));
  return block([define(named, callee)], result);
}

/** @param tuple has a dependent tuple type */
export function projectDependent(
  tuple: TermB,
  expression: ExpressionOf<"tuple-proj">,
  environment: Environment,
): TermB {
  const { subject, span } = expression;
  const { variables, body } = freshBody(tuple.type);
  const { variable, index } = environment.temporary("tuple", tuple.type, span);
  const source = (isAsGood(tuple) && indexOf(subject, environment)) || index;
  const binder = { name: "tuple", span };
  const siblings = variables.map((name, i) => {
    const field: Expression = { kind: "tuple-proj", span, index: i, subject: { kind: "variable", span, binder } };
    const code = fragmentOf(field, [binder], name.variable?.name ?? "_");
    return [name, types.make({ kind: "Index", code }, [source])] as const;
  });
  const type = replace(body.parts[expression.index], new Map(siblings));
  const field: TermB = { kind: "field", type, subject: use(variable), index: expression.index };
  return block([define(variable, tuple)], outside(field, [index], span));
}
