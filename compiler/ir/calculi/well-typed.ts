/** Γ ⊢ M : A for any of the calculi. Terms carry their types, so this checks each against its children's. */

import { BASE_FACTS, isBaseKind } from "../types/base-types.js";
import { fieldTypes } from "../types/datatype.js";
import { showType } from "../types/show.js";
import {
  BOOL,
  BOTTOM,
  DYN,
  elementOf,
  functionType,
  INT,
  isBox,
  isCompound,
  isMonotonic,
  isReference,
  resultOf,
  type Type,
  tupleType,
  UNIT,
} from "../types/type.js";
import { isExtensionOperation } from "./extension-forms.js";
import { extensionOperatorType, followsExtensionRule } from "./extension-terms.js";
import { holderOf, type Operation } from "./operation.js";
import { type CellOperator, isScalarOperator, type ReferenceOperator, SCALAR_OPERATORS } from "./primitives.js";
import { type CastTyping, type Field, type Term, typesOf, type Variable } from "./term.js";
import { bindersOf, childrenOf, termsOfStep, variablesOfStep } from "./walk.js";

/** The type of an operation on a box, a vector or a cell of this type. */
function accessType(operator: ReferenceOperator | CellOperator, holder: Type, operandCount: number): Type {
  if (!isReference(holder) || !isCompound(holder)) return BOTTOM;
  const element = elementOf(holder);
  const box = isBox(holder) ? holder : BOTTOM;
  const vector = isBox(holder) ? BOTTOM : holder;
  switch (operator) {
    case "cell":
      return functionType([], box);
    case "box":
      return functionType([element], box);
    case "unbox":
    case "cell-ref":
      return functionType([box], element);
    case "box-set!":
    case "cell-set!":
      return functionType([box, element], UNIT);
    case "vector":
      return functionType(operandCount === 0 ? [] : [INT, element], vector);
    case "vector-ref":
      return functionType([vector, INT], element);
    case "vector-set!":
      return functionType([vector, INT, element], UNIT);
    case "vector-length":
      return functionType([vector], INT);
  }
}

/** The type of an operation as a function, given the types that it is used at. It is Bottom if those cannot be right. */
function operatorType(operation: Operation, args: readonly Type[], result: Type): Type {
  if (isExtensionOperation(operation)) return extensionOperatorType(operation, args, result);
  const { operator } = operation;
  if (isScalarOperator(operator)) return SCALAR_OPERATORS[operator].type;
  const [first] = args;
  switch (operator) {
    case "tuple":
      return functionType(args, tupleType(args));
    case "construct":
      return operation.ctor.data === result.data ? functionType(fieldTypes(result, operation.ctor), result) : BOTTOM;
    case "tag":
      return first.data || isMonotonic(first) ? functionType([first], INT) : BOTTOM;
    case "is?":
      return functionType([DYN], BOOL);
    case "extern":
      return functionType(args, result);
    case "export":
    case "print":
    case "display":
      return functionType([first], UNIT);
    case "error":
    case "no-match":
      return functionType([first], result);
    default:
      return accessType(operator, holderOf(operator, args, result), args.length);
  }
}

export function isWellTypedOperation(operation: Operation, args: readonly Type[], result: Type): boolean {
  return operatorType(operation, args, result) === functionType(args, result);
}

export function isWellTypedField(subject: Type, { index, label, layout, ctor }: Field, result: Type): boolean {
  if (ctor) return subject.data === ctor.data && fieldTypes(subject, ctor)[index] === result;
  if (label && subject !== DYN) return false;
  const tuple = label ? layout : subject;
  return tuple ? tuple.kind === "Tuple" && tuple.parts[index] === result : result === DYN;
}

function isSignature(type: Type, params: readonly Type[], result: Type): boolean {
  return (
    type.kind === "Function" &&
    resultOf(type) === result &&
    type.parts.length === params.length + 1 &&
    params.every((param, i) => param === type.parts[i])
  );
}

/** What `typeof` gives for the value of a constant of this type, if it has constants. */
function heldAs({ kind }: Type): string | undefined {
  if (isBaseKind(kind)) return BASE_FACTS[kind].constant;
  if (kind === "Key") return "bigint";
  return kind === "Mark" ? "object" : undefined;
}

function followsItsRule<C>(term: Term<C>, typesCast: CastTyping<C>): boolean {
  const { type } = term;
  switch (term.kind) {
    case "constant":
      return heldAs(type) === typeof term.value;
    case "variable":
      return type === term.variable.type;
    case "lambda":
      return isSignature(type, typesOf(term.params), term.body.type);
    case "apply":
      return isSignature(term.callee.type, typesOf(term.args), type);
    case "operate":
      return isWellTypedOperation(term, typesOf(term.args), type);
    case "field":
      return isWellTypedField(term.subject.type, term, type);
    case "cast":
      return typesCast(term.cast, term.subject.type, type);
    case "block":
    case "letrec":
      return (
        type === term.body.type &&
        term.steps.every((step) =>
          variablesOfStep(step).every((variable, i) => variable.type === termsOfStep(step)[i].type),
        )
      );
    case "if":
      return term.test.type === BOOL && term.yes.type === type && term.no.type === type;
    case "switch":
      return term.subject.type === INT && childrenOf(term).every((child, i) => i === 0 || child.type === type);
    case "repeat":
      return (
        typesOf([term.counter, term.from, term.to]).every((bound) => bound === INT) &&
        typesOf([term.accumulator, term.init, term.body]).every((carried) => carried === type)
      );
    default:
      return followsExtensionRule(term, typesCast);
  }
}

/**
 * Throws unless the term is well typed. That would be a bug in whatever made the term.
 * @param isFree the variables that may be used without being bound
 */
export function assertWellTyped<C>(
  root: Term<C>,
  typesCast: CastTyping<C>,
  isFree?: (variable: Variable) => boolean,
): void {
  const scope = new Map<Variable, number>();
  const pending: (
    | Term<C>
    | { readonly kind: "scope"; readonly variables: readonly Variable[]; readonly by: number }
  )[] = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.kind === "scope") {
      for (const variable of next.variables) scope.set(variable, (scope.get(variable) ?? 0) + next.by);
      continue;
    }
    if (!followsItsRule(next, typesCast)) throw new Error(`ill-typed ${next.kind} of type ${showType(next.type)}`);
    if (next.kind === "variable" && !scope.get(next.variable) && !isFree?.(next.variable)) {
      throw new Error(`${next.variable.name} is used outside its scope`);
    }
    // These are pushed last to first.
    const enter = (variables: readonly Variable[]): number => pending.push({ kind: "scope", variables, by: 1 });
    pending.push({ kind: "scope", variables: bindersOf(next), by: -1 });
    if (next.kind === "block") {
      pending.push(next.body);
      for (const step of next.steps.toReversed()) {
        if (step.kind === "value") enter(variablesOfStep(step));
        for (const term of termsOfStep(step)) pending.push(term);
        if (step.kind === "functions") enter(variablesOfStep(step));
      }
    } else if (next.kind === "repeat") {
      pending.push(next.body);
      enter(bindersOf(next));
      pending.push(next.from, next.to, next.init);
    } else {
      for (const child of childrenOf(next)) pending.push(child);
      enter(bindersOf(next));
    }
  }
}
