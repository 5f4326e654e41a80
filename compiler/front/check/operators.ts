/** Each operator is for one type. This names the one to use when a program has picked that of another. */

import { PRIMITIVES } from "../../ir/calculi/primitives.js";
import { consistent } from "../../ir/types/consistency.js";
import { withoutContracts } from "../../ir/types/extensions.js";
import { FLOAT, functionType, INT, type Type } from "../../ir/types/type.js";

/** Ways to do one thing, by the type of the operands. */
type Family = Readonly<Record<string, string>>;

const FAMILIES: readonly Family[] = [
  { Int: "+", Float: "fl+", String: "string-append", List: "append", Vect: "vector-append" },
  { Int: "-", Float: "fl-" },
  { Int: "*", Float: "fl*" },
  { Int: "%/", Float: "fl/" },
  { Int: "quotient", Float: "flquotient" },
  { Int: "%%", Float: "flmodulo" },
  { Int: "=", Float: "fl=", String: "string=?" },
  { Int: "<", Float: "fl<", String: "string<?" },
  { Int: ">", Float: "fl>", String: "string<? with the operands swapped" },
  { Int: "<=", Float: "fl<=", String: "(not (string<? b a))" },
  { Int: ">=", Float: "fl>=", String: "(not (string<? a b))" },
  { Int: "(- 0 n)", Float: "flnegate" },
  { Int: "binary-and", Bool: "and" },
  { Int: "binary-or", Bool: "or" },
  { Int: "(= n 0)", Bool: "not" },
  { Int: "binary-not", Bool: "not" },
  { Int: "print-int", Float: "print-float", Bool: "print-bool", Char: "print-char", String: "display" },
  { Char: "display-char", Int: "display", Float: "display", Bool: "display", String: "display" },
  { Int: "int->string", Float: "float->string", Char: "char->string" },
  { Float: "float->int", Char: "char->int", String: "string->int" },
  { Int: "int->float", String: "string->float" },
  { String: "string-length", List: "length", Vect: "vector-length" },
  { String: "string-ref", List: "list-ref", Vect: "vector-ref" },
  { String: "substring", Vect: "vector-slice" },
];

/** The first family that has each operator. */
const FAMILY_OF = new Map<string, Family>();
for (const family of FAMILIES) {
  for (const operator of Object.values(family)) if (!FAMILY_OF.has(operator)) FAMILY_OF.set(operator, family);
}

/** The word for a type in a family. A program's own datatype has none, whatever its name. */
function kindOf(type: Type): string {
  const { kind, data } = withoutContracts(type);
  return data && data.place === undefined ? data.name : kind;
}

/** Whether an operand is one of those whose type chooses among the operator's family. */
export function choosesOperator(operator: string, wanted: Type): boolean {
  return FAMILY_OF.get(operator)?.[kindOf(wanted)] === operator;
}

/** What to write in place of an operator, for operands of this type. */
export function counterpartOf(operator: string, type: Type): string | undefined {
  const counterpart = FAMILY_OF.get(operator)?.[kindOf(type)];
  return counterpart === operator ? undefined : counterpart;
}

function findPrimitive(fits: (name: string, type: Type) => boolean): string | undefined {
  return Object.entries(PRIMITIVES).find(([name, { type }]) => fits(name, type))?.[0];
}

export function conversionBetween(from: Type, to: Type): string | undefined {
  const wanted = functionType([from], to);
  return findPrimitive((name, type) => name.includes("->") && type === wanted);
}

/** A sentence on a new line, or nothing. */
export function counterpartAdvice(operator: string, type: Type): string | undefined {
  const counterpart = counterpartOf(operator, type);
  return counterpart && `\nFor ${kindOf(type)} operands, use ${counterpart}.`;
}

function conversionAdvice(from: Type, to: Type): string {
  // That would drop the fraction.
  const conversion = from === FLOAT && to === INT ? undefined : conversionBetween(from, to);
  return conversion ? `\n${conversion} converts from ${from.kind} to ${to.kind}.` : "";
}

/**
 * For an operand that has the type of one of the operator's counterparts.
 * @param operands the types of all those that choose the operator, before any cast
 */
export function operandAdvice(
  operator: string,
  got: Type,
  wanted: Type,
  operands: readonly Type[],
): string | undefined {
  const advice = counterpartAdvice(operator, got);
  if (!advice || operands.every((type) => type === got)) return advice;
  const toWanted = conversionAdvice(got, wanted);
  if (!operands.includes(wanted)) return advice + toWanted;
  // The other operands bear the operator out, so if this one can be converted the usual explanation will do.
  return toWanted ? undefined : advice + conversionAdvice(wanted, got);
}

/** For an operator that is passed where one of its counterparts would fit. */
export function valueAdvice(operator: string, wanted: Type): string | undefined {
  const family = Object.values(FAMILY_OF.get(operator) ?? {});
  const name = findPrimitive((each, type) => family.includes(each) && consistent(type, wanted));
  return name && `\n${name} has that type.`;
}
