/** The forms that make a value, take one apart, or ask about its type. */

import { MOST_TUPLE_FIELDS } from "../../../../runtime-as/layout.js";
import type { ReferenceOperator } from "../../../ir/calculi/primitives.js";
import { UNIT_LITERAL } from "../../../ir/literal.js";
import { BASE_FACTS, BASE_KINDS } from "../../../ir/types/base-types.js";
import { dataType } from "../../../ir/types/datatype.js";
import { baseType, DYN, functionType, referenceType, type Type, tupleType } from "../../../ir/types/type.js";
import { giveUp } from "../../../report/diagnostic.js";
import type { SymbolDatum } from "../datum.js";
import { EXTENSION_REFERENCES, type ReferenceFamily, referenceKindMeant } from "../extension-types.js";
import type { Form, Rule } from "../form.js";
import { checkFieldCount } from "../limits.js";
import { REFERENCE_KINDS } from "../parse-type.js";
import type { Expression } from "../tree.js";
import { BROKEN, isDatatype, type TypeNames } from "../type-names.js";

export function parseAnn(form: Form): Expression {
  const [subject, type, label] = form.counted(2, 3);
  const parsed = { kind: "ann", span: form.span, subject: form.expression(subject), ...form.type(type) } as const;
  if (!label) return parsed;
  return label.kind === "string" ? { ...parsed, label: label.text } : form.malformed(label, "a label in double quotes");
}

export function parseTuple(form: Form): Expression {
  const { operands, span } = form;
  checkFieldCount(operands.length, span);
  if (operands.length === 0) return { kind: "literal", span, literal: UNIT_LITERAL };
  return { kind: "tuple", span, fields: form.expressions(operands) };
}

export function parseTupleProj(form: Form): Expression {
  const [subject, written] = form.counted(2);
  const index = Number(form.integer(written));
  if (index < 0 || index >= MOST_TUPLE_FIELDS) form.malformed(written, `an index from 0 to ${MOST_TUPLE_FIELDS - 1}`);
  return { kind: "tuple-proj", span: form.span, subject: form.expression(subject), index };
}

export function parseListOf(form: Form): Expression {
  return { kind: "list", span: form.span, elements: form.expressions(form.operands) };
}

export function parseUnary(kind: "time" | "display" | "error", form: Form): Expression {
  const [subject] = form.counted(1);
  return { kind, span: form.span, subject: form.expression(subject) };
}

/** What `is?` takes, besides the names of datatypes, boxes and vectors. */
const TESTABLE: ReadonlyMap<string, Type> = new Map([
  ...BASE_KINDS.filter((kind) => BASE_FACTS[kind].isTestable).map((kind) => [kind, baseType(kind)] as const),
  ["Function", functionType([], DYN)],
  ["Tuple", tupleType([DYN])],
]);

function groundNamed({ name, span }: SymbolDatum, types: TypeNames): Type | undefined {
  const named = types.find(name, span);
  if (named === BROKEN) giveUp();
  if (named) return isDatatype(named) ? dataType(named) : undefined;
  if (types.variable(name)) return undefined;
  const reference = REFERENCE_KINDS.get(name);
  return reference ? referenceType(referenceKindMeant(reference, span, types), DYN) : TESTABLE.get(name);
}

export function parseIs(form: Form): Expression {
  const { types } = form.scope;
  const [subject, kind] = form.counted(2);
  const ground = kind.kind === "symbol" ? groundNamed(kind, types) : undefined;
  if (!ground && kind.kind === "symbol" && types.doubts.covers(kind.name)) giveUp();
  if (!ground) return form.malformed(kind, "a base type, a datatype's name, Function, Tuple, Ref, Vect, MRef or MVect");
  const test = { ground, anySize: ground.kind === "Function" || ground.kind === "Tuple" };
  return { kind: "is?", span: form.span, subject: form.expression(subject), test };
}

/** An operation has its own name, Grift's name with a `g` before that, and any that the extensions give it. */
const REFERENCE_FAMILIES: readonly ReferenceFamily[] = [
  { prefix: "", box: "Ref", vector: "Vect" },
  { prefix: "g", box: "Ref", vector: "Vect" },
  ...EXTENSION_REFERENCES,
];

/** An operation on boxes or on vectors, under each of its names. */
export function referenceRules(on: "box" | "vector", operator: ReferenceOperator, operands: readonly string[]): Rule[] {
  return REFERENCE_FAMILIES.map((family) => {
    const parse = (form: Form): Expression => {
      const holder = referenceKindMeant(family[on], form.span, form.scope.types);
      const args = form.expressions(form.counted(operands.length));
      return { kind: "reference", span: form.span, operator, holder, args };
    };
    return [family.prefix + operator, operands.join(" "), parse];
  });
}
