/**
 * Constructors and `list`. Their type arguments come from the expected type where that names the datatype, and
 * are Dyn where Dyn is expected. Otherwise they are inferred from the operands.
 */

import { type Operands, withOperands } from "../../extensions/contracts/check/dependent.js";
import { openWithVariables, PREDICATE } from "../../extensions/contracts/check/indices.js";
import {
  baseFields,
  baseOf,
  dependent,
  likeType,
  mentions,
  UNKNOWN,
  withoutContractsOn,
  withoutDependencies,
  withoutOuterRefinements,
  writtenFields,
} from "../../extensions/contracts/types.js";
import { type Label, newLabel } from "../../ir/calculi/label.js";
import { block, conditional, construct, define, lambda, refute, use } from "../../ir/calculi/term.js";
import { freeIn, replace, substitution } from "../../ir/types/binders.js";
import { CONS, dataType, LIST, mentionsParameter, NIL, parameter, substitute } from "../../ir/types/datatype.js";
import { showType } from "../../ir/types/show.js";
import { type Annotation, argumentsOf, builtFrom, fieldSpellings } from "../../ir/types/spelling.js";
import {
  BOTTOM,
  type Constructor,
  type Datatype,
  DYN,
  functionType,
  paramsOf,
  resultOf,
  type Type,
} from "../../ir/types/type.js";
import { giveUp, reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { cached, plural, present } from "../../support/collections.js";
import { checkParameterCount } from "../syntax/limits.js";
import type { Expression } from "../syntax/tree.js";
import type { Checker } from "./checker.js";
import { conform, type Expectation, partCast, type TermB } from "./context.js";
import { consult, settled } from "./inference.js";
import { speltAsOperands, withSpelling } from "./spellings.js";

/** A constructor's call or a `list`, seen as operands with the declared type of each. */
interface Construction {
  readonly data: Datatype;
  readonly ctor?: Constructor;
  readonly span: Span;
  readonly name: string;
  readonly operands: readonly Expression[];
  readonly templates: readonly Type[];
  readonly build: (type: Type, operands: readonly TermB[]) => TermB;
}

export function constructionOf(expression: Expression): Construction | undefined {
  if (expression.kind === "list") {
    const { elements: operands } = expression;
    const build = (type: Type, items: readonly TermB[]): TermB =>
      items.reduceRight((rest, item) => construct(CONS, [item, rest], type), construct(NIL, [], type));
    return {
      data: LIST,
      span: expression.span,
      name: "list",
      operands,
      templates: Array(operands.length).fill(parameter(0)),
      build,
    };
  }
  const ctor = expression.kind === "call" && expression.callee.kind === "variable" && expression.callee.binder.ctor;
  if (!ctor) return undefined;
  const { args: operands, span } = expression;
  const { data, name } = ctor;
  const templates = ctor.contracts?.fields ?? ctor.fields;
  if (operands.length !== templates.length)
    reject(span, `${name} has ${plural(templates.length, "field")}, but is given ${operands.length}`);
  return { data, ctor, span, name, operands, templates, build: (type, fields) => construct(ctor, fields, type) };
}

/** An operand whose type may still be filled in. */
interface Sketch {
  readonly type: Type;
  readonly finish: (expected: Expectation) => TermB;
}

/** @param expected spells the instance, if that is where it comes from */
function finishWith(
  construction: Construction,
  type: Type,
  expected: Expectation | undefined,
  finishers: readonly Sketch["finish"][],
  checker: Checker,
): TermB {
  const { data, templates, name, build, ctor, operands, span } = construction;
  const label = expected?.label;
  const instance: Annotation = { type, spelling: expected?.spelling };
  const spellings = ctor ? fieldSpellings(instance, ctor) : [argumentsOf(instance)[0].spelling];
  const fields: TermB[] = [];
  const field = (i: number, wanted: Type): TermB => {
    fields[i] = finishers[i]({
      type: wanted,
      spelling: spellings[ctor ? i : 0],
      subject: ctor ? `Field ${i + 1} of ${name}` : "Each element of this list",
      label,
    });
    return fields[i];
  };
  const known = new Map<Type, Type>();
  const instantiated = (template: Type): Type => cached(known, template, () => substitute(template, type.parts));
  const made = ctor?.contracts
    ? constructChecked(ctor, type, { expressions: operands, check: field }, newLabel(span, label), checker)
    : build(
        type,
        templates.map((template, i) => field(i, instantiated(template))),
      );
  const args = speltAsOperands(data.like ? [] : type.parts, () => templates, fields) ?? [];
  const spelling = builtFrom(args, (parts) => dataType(data, parts));
  return spelling ? withSpelling(made, spelling) : made;
}

/** A value of a constructor that has contracts. The label is blamed if a `#:when` does not hold. */
export function constructChecked(
  ctor: Constructor,
  type: Type,
  operands: Pick<Operands, "expressions" | "check">,
  label: Label,
  { environment, indices }: Pick<Checker, "environment" | "indices">,
): TermB {
  const { names, conditions, baseNames, base } = present(ctor.contracts, "contracts");
  const { span } = label;
  if (freeIn(type).has(UNKNOWN) && ctor.data.like) {
    if (environment.whole.hasStandIns) giveUp();
    const note = `They come from the expected type, as in (ann (${ctor.name} ...) (${ctor.data.name} ...)).`;
    reject(span, `nothing here gives the arguments of ${ctor.data.name}`, note);
  }
  return withOperands({ ...operands, names, types: writtenFields(type, ctor) }, environment, span, (values) => {
    const made = construct(ctor, values, type);
    if (!base || conditions.length === 0) return made;
    const given = new Map(substitution(ctor.data.like?.terms ?? [], type.parts));
    const steps = baseFields(ctor.data, base, baseNames).flatMap((field, i) => {
      if (!conditions.some(({ test }) => freeIn(test).has(baseNames[i]))) return [];
      const { variable, index } = environment.temporary("field", withoutContractsOn(field, baseNames), span);
      given.set(baseNames[i], index);
      return define(variable, partCast(values[i], variable.type, label));
    });
    const tests = conditions.map(({ test }) => replace(test, given));
    const checked = tests.reduceRight(
      (rest, test) =>
        conditional(indices.value(test, environment, PREDICATE), rest, refute(made, label, showType(test), type)),
      made,
    );
    return block(steps, checked);
  });
}

/** The instance that an expected type asks for, if it asks for one. */
function instanceFor(data: Datatype, written: Type | undefined): Type | undefined {
  const own = written && withoutOuterRefinements(written);
  if (own?.data === data) return own;
  if (data.like) return likeType(data);
  const expected = own?.kind === "Like" ? baseOf(own) : own;
  return expected?.data === data ? expected : expected === DYN || data.arity === 0 ? dataType(data) : undefined;
}

/** Lets each operand have its say on `args`, and gives a way to finish checking it once they are known. */
export function consultOperands(
  operands: readonly Expression[],
  templates: readonly Type[],
  args: Type[],
  checker: Checker,
): Sketch["finish"][] {
  return operands.map((operand, i) => {
    if (!mentionsParameter(templates[i])) return (expected) => checker.check(operand, expected);
    const { type, finish } = sketch(operand, constructionOf(operand), checker);
    consult(templates[i], type, args);
    return finish;
  });
}

function sketch(expression: Expression, construction: Construction | undefined, checker: Checker): Sketch {
  const { check } = checker;
  if (expression.kind === "error" || construction?.data.like?.terms.length)
    return { type: BOTTOM, finish: (expected) => check(expression, expected) };
  if (!construction) {
    const term = check(expression);
    return { type: term.type, finish: (expected) => conform(term, expression.span, expected) };
  }
  const { data, operands, templates } = construction;
  const args = Array<Type>(data.arity).fill(BOTTOM);
  const finishers = consultOperands(operands, templates, args, checker);
  const own = data.like ? likeType(data) : dataType(data, args);
  const finish = (expected: Expectation): TermB => {
    const type = instanceFor(data, expected.type) ?? settled(own);
    return conform(finishWith(construction, type, expected, finishers, checker), expression.span, expected);
  };
  return { type: own, finish };
}

export function checkConstruction(
  expression: Expression,
  construction: Construction,
  expected: Expectation | undefined,
  checker: Checker,
): TermB {
  const type = instanceFor(construction.data, expected?.type);
  if (type) {
    const finishers = construction.operands.map((operand) => (field: Expectation) => checker.check(operand, field));
    return finishWith(construction, type, expected, finishers, checker);
  }
  const { type: inferred, finish } = sketch(expression, construction, checker);
  return finish({ type: settled(inferred), subject: construction.name });
}

/** A constructor as a first-class function. What its type cannot ask of the fields is checked inside, and blames this mention. */
export function constructorValue(
  ctor: Constructor,
  { span }: Expression,
  expected: Expectation | undefined,
  checker: Checker,
): TermB {
  checkParameterCount(ctor.fields.length, span);
  const signature = expected && withoutDependencies(withoutOuterRefinements(expected.type));
  const type =
    instanceFor(ctor.data, signature?.kind === "Function" ? resultOf(signature) : undefined) ?? dataType(ctor.data);
  const [names, written] = [ctor.contracts?.names ?? [], writtenFields(type, ctor)];
  const isInOrder = written.every((field, i) => !mentions(field, names.slice(i)));
  const own = isInOrder
    ? dependent(names, functionType(written, type))
    : functionType(
        written.map((field) => withoutContractsOn(field, names)),
        type,
      );
  const params = own.names
    ? openWithVariables(own, checker.environment, span).variables
    : paramsOf(own).map((field) => ({ name: "field", span, type: field }));
  const spellings = fieldSpellings({ type }, ctor);
  const fields = params.map((param, i): TermB => use(withSpelling(param, spellings[i])));
  if (!ctor.contracts) return lambda(params, construct(ctor, fields, type));
  const check = (i: number, wanted: Type): TermB =>
    conform(fields[i], span, { type: wanted, subject: `Field ${i + 1} of ${ctor.name}` });
  return {
    ...lambda(params, constructChecked(ctor, type, { expressions: [], check }, newLabel(span), checker)),
    type: own,
  };
}
