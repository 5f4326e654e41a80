/**
 * Constructors and `list`. Their type arguments come from the expected type where that names the datatype, and
 * are Dyn where Dyn is expected. Otherwise they are inferred from the operands.
 */
import { construct, lambda, use } from "../calculi/term.js";
import { reject } from "../report/diagnostic.js";
import { cached, plural } from "../support/collections.js";
import { checkParameterCount } from "../syntax/limits.js";
import type { Expression } from "../syntax/tree.js";
import { CONS, dataType, fieldTypes, LIST, mentionsParameter, NIL, parameter, substitute } from "../types/datatype.js";
import { BOTTOM, type Constructor, type Datatype, DYN, resultOf, type Type } from "../types/type.js";
import { type Check, type Checked, conform, type Expectation } from "./context.js";
import { consult, settled } from "./inference.js";

/** A constructor's call or a `list`, seen as operands with the declared type of each. */
interface Construction {
  readonly data: Datatype;
  readonly name: string;
  readonly operands: readonly Expression[];
  readonly templates: readonly Type[];
  readonly build: (type: Type, operands: readonly Checked[]) => Checked;
}

export function constructionOf(expression: Expression): Construction | undefined {
  if (expression.kind === "list") {
    const { elements: operands } = expression;
    const build = (type: Type, items: readonly Checked[]): Checked =>
      items.reduceRight((rest, item) => construct(CONS, [item, rest], type), construct(NIL, [], type));
    return { data: LIST, name: "list", operands, templates: Array(operands.length).fill(parameter(0)), build };
  }
  const ctor = expression.kind === "call" && expression.callee.kind === "variable" && expression.callee.binder.ctor;
  if (!ctor) return undefined;
  const { args: operands, span } = expression;
  const { data, name, fields: templates } = ctor;
  if (operands.length !== templates.length)
    reject(span, `${name} has ${plural(templates.length, "field")}, but is given ${operands.length}`);
  return { data, name, operands, templates, build: (type, fields) => construct(ctor, fields, type) };
}

/** An operand whose type may still be filled in. */
interface Sketch {
  readonly type: Type;
  readonly finish: (expected: Expectation) => Checked;
}

function finishWith(
  construction: Construction,
  type: Type,
  label: string | undefined,
  finishers: readonly Sketch["finish"][],
): Checked {
  const { templates, name, build } = construction;
  const known = new Map<Type, Type>();
  const operands = finishers.map((finish, i) => {
    const subject = name === "list" ? "Each element of this list" : `Field ${i + 1} of ${name}`;
    return finish({ type: cached(known, templates[i], () => substitute(templates[i], type.parts)), subject, label });
  });
  return build(type, operands);
}

/** The instance that an expected type asks for, if it asks for one. */
function instanceFor(data: Datatype, expected: Type | undefined): Type | undefined {
  return expected?.data === data ? expected : expected === DYN || data.arity === 0 ? dataType(data) : undefined;
}

/** Lets each operand have its say on `args`, and gives a way to finish checking it once they are known. */
export function consultOperands(
  operands: readonly Expression[],
  templates: readonly Type[],
  args: Type[],
  check: Check,
): Sketch["finish"][] {
  return operands.map((operand, i) => {
    if (!mentionsParameter(templates[i])) return (expected) => check(operand, expected);
    const { type, finish } = sketch(operand, constructionOf(operand), check);
    consult(templates[i], type, args);
    return finish;
  });
}

function sketch(expression: Expression, construction: Construction | undefined, check: Check): Sketch {
  if (expression.kind === "error") return { type: BOTTOM, finish: (expected) => check(expression, expected) };
  if (!construction) {
    const term = check(expression);
    return { type: term.type, finish: (expected) => conform(term, expression.span, expected) };
  }
  const { data, operands, templates } = construction;
  const args = Array<Type>(data.arity).fill(BOTTOM);
  const finishers = consultOperands(operands, templates, args, check);
  const own = dataType(data, args);
  const finish = (expected: Expectation): Checked => {
    const type = instanceFor(data, expected.type) ?? settled(own);
    return conform(finishWith(construction, type, expected.label, finishers), expression.span, expected);
  };
  return { type: own, finish };
}

export function checkConstruction(
  expression: Expression,
  construction: Construction,
  expected: Expectation | undefined,
  check: Check,
): Checked {
  const type = instanceFor(construction.data, expected?.type);
  if (type) {
    const finishers = construction.operands.map((operand) => (field: Expectation) => check(operand, field));
    return finishWith(construction, type, expected?.label, finishers);
  }
  const { type: inferred, finish } = sketch(expression, construction, check);
  return finish({ type: settled(inferred), subject: construction.name });
}

/** A constructor as a first-class function. */
export function constructorValue(ctor: Constructor, { span }: Expression, expected: Expectation | undefined): Checked {
  checkParameterCount(ctor.fields.length, span);
  const type =
    instanceFor(ctor.data, expected?.type.kind === "Function" ? resultOf(expected.type) : undefined) ??
    dataType(ctor.data);
  const params = fieldTypes(type, ctor).map((field) => ({ name: "field", type: field }));
  return lambda(
    params,
    construct(
      ctor,
      params.map((param): Checked => use(param)),
      type,
    ),
  );
}
