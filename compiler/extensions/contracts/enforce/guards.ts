/**
 * The function that enforces one contract. A refinement's is its predicate. A type that binds variables is taken
 * apart and put together again, so that its parts can be cast where those variables have values:
 *
 *   enter ([x : Int] -> (Refine [y : Int] (> y x)))   =   (lambda (f) (lambda (x) ((f x) : Int ⇒ (Refine …))))
 */

import { assume, partCast } from "../../../front/check/conform.js";
import type { TermB } from "../../../front/check/expectation.js";
import type { Cast } from "../../../ir/calculi/blame.js";
import type { Label } from "../../../ir/calculi/label.js";
import {
  apply,
  block,
  conditional,
  constant,
  construct,
  define,
  instantiate,
  lambda,
  refute,
  use,
} from "../../../ir/calculi/term.js";
import { open } from "../../../ir/types/binders.js";
import { showType } from "../../../ir/types/show.js";
import { BOOL, paramsOf, resultOf, type Type } from "../../../ir/types/type.js";
import { openWithVariables } from "../check/values.js";
import { freshBody, withoutDependencies } from "../types.js";
import type { Role } from "../types-casts.js";
import type { Site } from "./build.js";
import { fieldOf, lambdaOver } from "./build.js";
import { enterLike, leaveLike, predicateFor } from "./likeness.js";
import { outerTypeOf } from "./marks.js";

function acrossDependent(value: TermB, type: Type, enters: boolean, { checker, label }: Site): TermB {
  const outer = withoutDependencies(type);
  const { variables, body } = openWithVariables(type, checker.environment, label.span);
  const own = variables.map((variable): TermB => use(variable));
  const inward = (given: readonly TermB[], blamed: Label, rest: TermB): TermB =>
    block(
      variables.map((variable, i) => define<Cast>(variable, partCast(given[i], variable.type, blamed))),
      rest,
    );
  const outward = (blamed: Label): TermB[] => own.map((part, i) => partCast(part, outer.parts[i], blamed));
  if (body.kind === "Tuple") {
    const source = enters ? outer : body;
    const fields = source.parts.map((part, i) => fieldOf(value, undefined, i, part));
    const rebuilt = enters ? construct(undefined, own, type) : construct(undefined, outward(label), outer);
    return inward(fields, label, rebuilt);
  }
  // A wrapper has the answer types of what it wraps.
  if (enters)
    return { ...lambda(variables, partCast(apply(value, outward(label.complement)), resultOf(body), label)), type };
  const params = paramsOf(outer).map((param) => ({ name: "argument", type: param }));
  const result = partCast(apply(assume(value, body), own), resultOf(outer), label);
  const args = params.map((param): TermB => use(param));
  return { ...lambda(params, inward(args, label.complement, result)), type: outer };
}

function acrossQuantifier(value: TermB, to: Type, { label }: Site): TermB {
  const { variables, body } = freshBody(to);
  if (to.kind === "All")
    return { kind: "tlambda", type: to, variables, body: partCast(instantiate(value, variables), body, label) };
  const [witness] = variables;
  const variable = { name: "content", type: open(value.type, variables) };
  const packed: TermB = { kind: "pack", type: to, hidden: witness, subject: partCast(use(variable), body, label) };
  return { kind: "unpack", type: to, witness, variable, subject: value, body: packed };
}

export function guardFor(type: Type, role: Role, site: Site): TermB {
  if (type.kind === "Refine" && role === "test") return predicateFor(type, site);
  const { label } = site;
  const outer = outerTypeOf(type);
  const from = role === "leave" ? type : outer;
  const to = role === "leave" ? outer : type;
  const converted = (value: TermB): TermB => {
    if (type.kind === "Refine")
      return conditional(apply(predicateFor(type, site), [value]), value, refute(value, label, showType(type), outer));
    if (type.kind === "Like") return role === "leave" ? leaveLike(value, type, site) : enterLike(value, type, site);
    return type.kind === "Dependent"
      ? acrossDependent(value, type, role !== "leave", site)
      : acrossQuantifier(value, to, site);
  };
  const result = role === "test" ? BOOL : to;
  return site.once({ name: role, about: [type], label, params: [from], result }, () =>
    lambdaOver([from], site, ([{ value }]) =>
      role === "test" ? block([define(undefined, converted(value))], constant(BOOL, true)) : converted(value),
    ),
  );
}
