/**
 * Constructors and `list`. Their type arguments come from the expected type where that names the datatype, and
 * are Dyn where Dyn is expected. Otherwise they are inferred from the operands.
 */

import { construct, lambda, use } from "../../ir/calculi/term.js";
import {
  CONS,
  dataType,
  fieldTypes,
  LIST,
  mentionsParameter,
  NIL,
  parameter,
  substitute,
} from "../../ir/types/datatype.js";
import { fieldsAsDeclared } from "../../ir/types/extensions.js";
import { type Annotation, argumentsOf, builtFrom, fieldSpellings } from "../../ir/types/spelling.js";
import { BOTTOM, type Constructor, type Datatype, DYN, resultOf, type Type } from "../../ir/types/type.js";
import { reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { cached, plural } from "../../support/collections.js";
import { checkParameterCount } from "../syntax/limits.js";
import type { Expression, ExpressionOf } from "../syntax/tree.js";
import type { Checker } from "./checker.js";
import { conform } from "./conform.js";
import type { CheckOperand, Expectation, Finish, TermB } from "./expectation.js";
import {
  constructByExtension,
  constructorValueByExtension,
  dataExpectedBy,
  instanceByExtension,
  needsExpectedType,
} from "./extension-data.js";
import { functionExpectedBy } from "./extension-types.js";
import { consult, settled } from "./inference.js";
import { placedAt } from "./places.js";
import { speltAsOperands, withSpelling } from "./spellings.js";

/** A constructor's call or a `list`, seen as operands with the declared type of each. */
interface Construction {
  readonly data: Datatype;
  /** A `list` has none. */
  readonly ctor?: Constructor;
  readonly span: Span;
  readonly name: string;
  readonly operands: readonly Expression[];
  readonly templates: readonly Type[];
}

export function listConstruction({ elements, span }: ExpressionOf<"list">): Construction {
  return { data: LIST, span, name: "list", operands: elements, templates: Array(elements.length).fill(parameter(0)) };
}

export function constructionOf(expression: Expression): Construction | undefined {
  if (expression.kind === "list") return listConstruction(expression);
  if (expression.kind !== "call" || expression.callee.kind !== "variable") return undefined;
  const { ctor } = expression.callee.binder;
  if (!ctor) return undefined;
  const { args: operands, span } = expression;
  const { data, name } = ctor;
  const templates = fieldsAsDeclared(ctor);
  if (operands.length !== templates.length)
    reject(span, `${name} has ${plural(templates.length, "field")}, but is given ${operands.length}`);
  return { data, ctor, span, name, operands, templates };
}

function build({ ctor, templates, span }: Construction, type: Type, checkField: CheckOperand): TermB {
  const known = new Map<Type, Type>();
  const fields = templates.map((template, i) => {
    const fieldType = cached(known, template, () => substitute(template, type.parts));
    return checkField(i, fieldType);
  });
  const made = (by: Constructor, args: readonly TermB[]): TermB => ({
    kind: "operate",
    type,
    operator: "construct",
    args,
    ctor: by,
    span,
  });
  return ctor ? made(ctor, fields) : fields.reduceRight((rest, element) => made(CONS, [element, rest]), made(NIL, []));
}

/**
 * Makes a value of this instance, and casts it to what is expected.
 * @param expected also spells the instance, if that is where it comes from
 */
function finishAt(
  construction: Construction,
  type: Type,
  expected: Expectation | undefined,
  finishers: readonly Finish[],
  checker: Checker,
): TermB {
  const { data, templates, name, ctor, operands, span } = construction;
  const label = expected?.label;
  const instance: Annotation = { type, spelling: expected?.spelling };
  const spellings = ctor ? fieldSpellings(instance, ctor) : [argumentsOf(instance)[0].spelling];
  const fields: TermB[] = [];
  const checkField: CheckOperand = (i, wanted) => {
    const spelling = ctor ? spellings[i] : spellings[0];
    const subject = ctor ? `Field ${i + 1} of ${name}` : "Each element of this list";
    fields[i] = finishers[i]({ type: wanted, spelling, subject, label });
    return fields[i];
  };
  const extended = ctor && constructByExtension(ctor, type, { operands, checkField, span, label }, checker);
  const made = placedAt(span, extended ?? build(construction, type, checkField));
  const args = speltAsOperands(type.kind === "Data" ? type.parts : [], () => templates, fields) ?? [];
  const spelling = builtFrom(args, (parts) => dataType(data, parts));
  if (spelling) withSpelling(made, spelling);
  return conform(made, span, expected);
}

/** The instance that an expected type asks for, if it asks for one. */
function instanceFor(data: Datatype, expected: Type | undefined): Type | undefined {
  const extended = instanceByExtension(data, expected);
  if (extended) return extended;
  const wanted = expected && dataExpectedBy(expected);
  if (wanted?.data === data) return wanted;
  return wanted === DYN || data.arity === 0 ? dataType(data) : undefined;
}

/** An operand whose type may still be filled in. */
interface Sketch {
  readonly type: Type;
  readonly finish: Finish;
}

function checkedLater(operand: Expression, checker: Checker): Finish {
  return (expected) => checker.check(operand, expected);
}

/** Lets each operand have its say on `args`, and gives a way to finish checking it once they are known. */
export function consultOperands(
  operands: readonly Expression[],
  templates: readonly Type[],
  args: Type[],
  checker: Checker,
): Finish[] {
  return operands.map((operand, i) => {
    if (!mentionsParameter(templates[i])) return checkedLater(operand, checker);
    const { type, finish } = sketchOperand(operand, checker);
    consult(templates[i], type, args);
    return finish;
  });
}

function sketchOperand(operand: Expression, checker: Checker): Sketch {
  const construction = constructionOf(operand);
  const hasNoSay = construction ? needsExpectedType(construction.data) : operand.kind === "error";
  if (hasNoSay) return { type: BOTTOM, finish: checkedLater(operand, checker) };
  if (construction) return sketchConstruction(construction, checker);
  const term = checker.check(operand);
  return { type: term.type, finish: (expected) => conform(term, operand.span, expected) };
}

function sketchConstruction(construction: Construction, checker: Checker): Sketch {
  const { data, operands, templates } = construction;
  const args = Array<Type>(data.arity).fill(BOTTOM);
  const finishers = consultOperands(operands, templates, args, checker);
  const own = instanceByExtension(data, undefined) ?? dataType(data, args);
  const finish: Finish = (expected) => {
    const type = instanceFor(data, expected.type) ?? settled(own);
    return finishAt(construction, type, expected, finishers, checker);
  };
  return { type: own, finish };
}

export function checkConstruction(
  construction: Construction,
  expected: Expectation | undefined,
  checker: Checker,
): TermB {
  const { data, operands, name, span } = construction;
  const type = instanceFor(data, expected?.type);
  if (type) {
    const finishers = operands.map((operand) => checkedLater(operand, checker));
    return finishAt(construction, type, expected, finishers, checker);
  }
  const sketch = sketchConstruction(construction, checker);
  return conform(sketch.finish({ type: settled(sketch.type), subject: name }), span, expected);
}

/** A constructor as a first-class function. */
export function constructorValue(
  ctor: Constructor,
  span: Span,
  expected: Expectation | undefined,
  checker: Checker,
): TermB {
  checkParameterCount(ctor.fields.length, span);
  const signature = expected && functionExpectedBy(expected.type);
  const type = instanceFor(ctor.data, signature && resultOf(signature)) ?? dataType(ctor.data);
  const extended = constructorValueByExtension(ctor, type, span, checker);
  if (extended) return extended;
  const spellings = fieldSpellings({ type }, ctor);
  const params = fieldTypes(type, ctor).map((field, i) =>
    withSpelling({ name: "field", span, type: field }, spellings[i]),
  );
  const fields = params.map((param): TermB => use(param));
  return lambda(params, construct(ctor, fields, type));
}
