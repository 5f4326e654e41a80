/** The constructors that have contracts: on their fields, in a `#:when`, or by being `#:like` others. */

import type { Checker } from "../../../front/check/checker.js";
import { conform, partCast } from "../../../front/check/conform.js";
import type { CheckOperand, TermB } from "../../../front/check/expectation.js";
import { withSpelling } from "../../../front/check/spellings.js";
import type { Cast } from "../../../ir/calculi/blame.js";
import { type Label, newLabel } from "../../../ir/calculi/label.js";
import {
  block,
  conditional,
  construct,
  type Definition,
  define,
  lambda,
  refute,
  use,
} from "../../../ir/calculi/term.js";
import { freeIn, replace, substitution } from "../../../ir/types/binders.js";
import { fieldTypes } from "../../../ir/types/datatype.js";
import { showType } from "../../../ir/types/show.js";
import { fieldSpellings } from "../../../ir/types/spelling.js";
import { type Constructor, type Datatype, functionType, paramsOf, type Type } from "../../../ir/types/type.js";
import { giveUp, reject } from "../../../report/diagnostic.js";
import type { Span } from "../../../report/source.js";
import { present } from "../../../support/collections.js";
import {
  baseFields,
  dependent,
  likeType,
  mentions,
  UNKNOWN,
  withoutContractsOn,
  withoutOuterRefinements,
  writtenFields,
} from "../types.js";
import { type Operands, withOperands } from "./dependent.js";
import { PREDICATE, valueOfIndex } from "./indices.js";
import { openWithVariables, temporary } from "./values.js";

/** The instance of a `#:like` datatype. Its arguments are unknown unless the expected type gives them. */
export function likeInstance(data: Datatype, expected: Type | undefined): Type {
  const own = expected && withoutOuterRefinements(expected);
  return own?.data === data ? own : likeType(data);
}

/** Builds a value from fields that have been checked, if each `#:when` holds of them. */
function constructIfAllowed(
  ctor: Constructor,
  type: Type,
  values: readonly TermB[],
  label: Label,
  checker: Checker,
): TermB {
  const { conditions, baseNames, base } = present(ctor.contracts, "contracts");
  const made = construct(ctor, values, type);
  if (!base || conditions.length === 0) return made;
  const given = new Map(substitution(ctor.data.like?.terms ?? [], type.parts));
  const steps: Definition<Cast>[] = [];
  for (const [i, field] of baseFields(ctor.data, base, baseNames).entries()) {
    if (!conditions.some(({ test }) => freeIn(test).has(baseNames[i]))) continue;
    const { variable, index } = temporary(
      "field",
      withoutContractsOn(field, baseNames),
      label.span,
      checker.environment,
    );
    given.set(baseNames[i], index);
    steps.push(define(variable, partCast(values[i], variable.type, label)));
  }
  const tests = conditions.map(({ test }) => replace(test, given));
  const checked = tests.reduceRight(
    (rest, test) =>
      conditional(valueOfIndex(test, checker, PREDICATE), rest, refute(made, label, showType(test), type)),
    made,
  );
  return block(steps, checked);
}

/** A value of a constructor that has contracts. The label is blamed if a `#:when` does not hold. */
export function constructChecked(
  ctor: Constructor,
  type: Type,
  operands: Pick<Operands, "expressions" | "check">,
  label: Label,
  checker: Checker,
): TermB {
  const { names } = present(ctor.contracts, "contracts");
  const { span } = label;
  if (freeIn(type).has(UNKNOWN) && ctor.data.like) {
    if (checker.whole.hasStandIns) giveUp();
    const note = `They come from the expected type, as in (ann (${ctor.name} ...) (${ctor.data.name} ...)).`;
    reject(span, `nothing here gives the arguments of ${ctor.data.name}`, note);
  }
  return withOperands({ ...operands, names, types: writtenFields(type, ctor) }, checker, span, (values) =>
    constructIfAllowed(ctor, type, values, label, checker),
  );
}

/** A value of any constructor, from fields that no expression stands for. */
export function constructFrom(
  ctor: Constructor,
  type: Type,
  check: CheckOperand,
  label: Label,
  checker: Checker,
): TermB {
  if (ctor.contracts) return constructChecked(ctor, type, { expressions: [], check }, label, checker);
  const fields = fieldTypes(type, ctor).map((field, i) => check(i, field));
  return construct(ctor, fields, type);
}

/** A parameter can mention only those before it, so a constructor whose fields are in another order asks less. */
function typeAsFunction(ctor: Constructor, type: Type): Type {
  const { names } = present(ctor.contracts, "contracts");
  const fields = writtenFields(type, ctor);
  const isInOrder = fields.every((field, i) => !mentions(field, names.slice(i)));
  if (isInOrder) return dependent(names, functionType(fields, type));
  const independent = fields.map((field) => withoutContractsOn(field, names));
  return functionType(independent, type);
}

/** The constructor as a first-class function. What its type cannot ask of the fields is checked inside, and blames `span`. */
export function checkedConstructorValue(ctor: Constructor, type: Type, span: Span, checker: Checker): TermB {
  const own = typeAsFunction(ctor, type);
  const params = own.names
    ? openWithVariables(own, checker.environment, span).variables
    : paramsOf(own).map((field) => ({ name: "field", span, type: field }));
  const spellings = fieldSpellings({ type }, ctor);
  const fields = params.map((param, i): TermB => use(withSpelling(param, spellings[i])));
  const check: CheckOperand = (i, wanted) =>
    conform(fields[i], span, { type: wanted, subject: `Field ${i + 1} of ${ctor.name}` });
  return { ...lambda(params, constructFrom(ctor, type, check, newLabel(span), checker)), type: own };
}
