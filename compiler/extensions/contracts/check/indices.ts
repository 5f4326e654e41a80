/**
 * The expressions in types, as terms. Each use gets a copy, checked with the types and values that it has there.
 *
 * A copy has variables of its own, so the indices in its types have their meaning in an environment of its own. The
 * copy is the term `(let ([copy E]) copy)`, and a table gives the environment for that variable. Enforcement needs
 * it for the casts in E, and leaves only E.
 */

import type { Checker } from "../../../front/check/checker.js";
import { conform } from "../../../front/check/conform.js";
import { Environment } from "../../../front/check/environment.js";
import type { Expectation, TermB } from "../../../front/check/expectation.js";
import { placedAt } from "../../../front/check/places.js";
import type { Cast } from "../../../ir/calculi/blame.js";
import { block, constant, type Definition, define, type Lambda, lambda, use } from "../../../ir/calculi/term.js";
import { childrenOf } from "../../../ir/calculi/walk.js";
import { freeIn, substitution } from "../../../ir/types/binders.js";
import { BOOL, DYN, type Type } from "../../../ir/types/type.js";
import { delimited } from "../../control/check.js";
import { binderOf } from "../parse/fragments.js";
import { UNKNOWN } from "../types.js";
import { fragmentIn } from "./symbolic.js";

export const PREDICATE: Expectation = { type: BOOL, subject: "A predicate" };

export interface Copy {
  readonly body: TermB;
  readonly environment: Environment;
}

export function asCopy(term: TermB, { whole }: Checker): Copy | undefined {
  if (term.kind !== "block" || term.body.kind !== "variable") return undefined;
  const environment = whole.extensions.copies.get(term.body.variable);
  return environment && { body: childrenOf(term)[0], environment };
}

/** A new environment for the code of a Refine or an Index, and the steps that bind what it captures there. */
function startCopy(type: Type, outer: Checker): { inner: Checker; steps: Definition<Cast>[] } {
  const { variables, captures } = fragmentIn(type);
  const mentioned = type.kind === "Refine" ? type.parts.slice(1) : type.parts;
  const environment = new Environment(outer.environment, substitution(variables, mentioned));
  const steps = captures.map((binder, i) => {
    const expected = binder.annotation && { type: binder.annotation, subject: binder.name };
    const value = valueOfIndex(mentioned[variables.length + i], outer, expected);
    return define(environment.bind(binder, value.type), value);
  });
  return { inner: outer.within(environment), steps };
}

function finishCopy(type: Type, steps: readonly Definition<Cast>[], inner: Checker, expected?: Expectation): TermB {
  const { expression } = fragmentIn(type);
  const body = delimited(inner.check(expression, expected), expression.span, inner);
  const copy = { name: "copy", type: body.type };
  inner.whole.extensions.copies.set(copy, inner.environment);
  return placedAt(expression.span, block(steps, block([define(copy, body)], use(copy))));
}

export function valueOfIndex(index: Type, checker: Checker, expected?: Expectation): TermB {
  if (index.code) {
    const { inner, steps } = startCopy(index, checker);
    return finishCopy(index, steps, inner, expected);
  }
  const binder = binderOf(index);
  return conform(checker.environment.use(binder, binder.span), binder.span, expected);
}

/** The arguments of a `#:like` type. */
export function termArguments({ data, parts }: Type, checker: Checker): TermB[] {
  const subject = `An argument of ${data?.name}`;
  return parts.map((index, i) => valueOfIndex(index, checker, { type: data?.like?.termTypes[i] ?? DYN, subject }));
}

/** The predicate of a Refine. One that needs a value which is out of scope cannot be shown to hold. */
export function predicateOf(type: Type, checker: Checker): Lambda<Cast> {
  const { subject } = fragmentIn(type);
  const [base] = type.parts;
  const unused = { name: subject?.name ?? "x", type: base };
  if (freeIn(type).has(UNKNOWN)) return lambda([unused], constant(BOOL, false));
  const { inner, steps } = startCopy(type, checker);
  const param = subject ? inner.environment.bind(subject, base) : unused;
  return lambda([param], finishCopy(type, steps, inner, PREDICATE));
}
