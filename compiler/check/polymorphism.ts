/** The rules for All and Exists. */
import { apply, instantiate } from "../calculi/term.js";
import { reject } from "../report/diagnostic.js";
import { plural } from "../support/collections.js";
import type { Expression, ExpressionOf } from "../syntax/tree.js";
import { consistent } from "../types/consistency.js";
import { parameter } from "../types/datatype.js";
import { open, quantify, repeatedFor } from "../types/quantifiers.js";
import { ANY_PACKAGE, BOTTOM, DYN, paramsOf, resultOf, showType, type Type } from "../types/type.js";
import { consultOperands } from "./construct.js";
import { type Check, type Checked, checkNoEscape, conform, type Environment, type Expectation } from "./context.js";
import { consult, settled } from "./inference.js";

/** A cast to an expected All goes inside where it can, so that the body still runs at each instantiation. */
export function checkTypeLambda(
  { variables, body, span }: ExpressionOf<"tlambda">,
  expected: Expectation | undefined,
  check: Check,
): Checked {
  const own = check(body);
  const wanted =
    expected?.type.kind === "All" && expected.type.count === variables.length && open(expected.type, variables);
  const inner =
    expected && wanted && consistent(own.type, wanted) ? conform(own, span, { ...expected, type: wanted }) : own;
  return { kind: "tlambda", type: quantify("All", variables, inner.type), variables, body: inner };
}

export function checkInst({ subject, args, span }: ExpressionOf<"inst">, check: Check): Checked {
  const term = check(subject);
  const { type } = term;
  if (type === DYN) return term;
  if (type.kind !== "All") reject(subject.span, `expected a polymorphic value, got ${showType(type)}`);
  if (type.count !== args.length) {
    const message = `this takes ${plural(type.count ?? 0, "type argument")}, but is given ${args.length}`;
    reject(span, message, `It has type ${showType(type)}.`);
  }
  return instantiate(term, args);
}

/** @param callee has one All or more around a function type, with a parameter for each operand */
export function checkInferredCall(
  callee: Checked,
  operands: readonly Expression[],
  name: string,
  expected: Expectation | undefined,
  check: Check,
): Checked {
  const said: Type[] = [];
  let template = callee.type;
  while (template.kind === "All")
    template = open(
      template,
      repeatedFor(template, BOTTOM).map((nothing) => parameter(said.push(nothing) - 1)),
    );
  const hinted = [...said];
  const finishers = consultOperands(operands, paramsOf(template), said, check);
  if (expected) consult(resultOf(template), expected.type, hinted);
  const args = said.map((arg, i) => settled(arg, hinted[i]));
  let instance = callee;
  while (args.length > 0) instance = instantiate(instance, args.splice(0, instance.type.count));
  const params = paramsOf(instance.type);
  return apply(
    instance,
    finishers.map((finish, i) => finish({ type: params[i], subject: `Argument ${i + 1} of ${name}` })),
  );
}

export function checkPack({ hidden, subject, type }: ExpressionOf<"pack">, check: Check): Checked {
  const content = check(subject, { type: open(type, [hidden]), subject: "The content of this package" });
  return { kind: "pack", type, hidden, subject: content };
}

/** @param opened the package, which is not polymorphic */
export function checkUnpack(
  { variable: witness, binder, subject, body: written, span }: ExpressionOf<"unpack">,
  opened: Checked,
  expected: Expectation | undefined,
  environment: Environment,
  checkBody: (body: readonly Expression[], expected?: Expectation) => Checked,
): Checked {
  const wanted = { type: opened.type === DYN ? ANY_PACKAGE : opened.type, subject: "A package" };
  if (wanted.type.kind !== "Exists") reject(subject.span, `expected a package, got ${showType(opened.type)}`);
  const variable = environment.bind(binder, open(wanted.type, [witness]));
  const body = checkBody(written, expected && { ...expected, unpacked: [witness, ...(expected.unpacked ?? [])] });
  checkNoEscape(body.type, [witness], written.at(-1)?.span ?? span);
  return { kind: "unpack", type: body.type, witness, variable, subject: conform(opened, subject.span, wanted), body };
}
