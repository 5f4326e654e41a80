/**
 * The built-in operations and their types. Each also has one meaning: in arithmetic.ts if it depends on nothing but its
 * operands, and otherwise a function of the runtime. One that has neither is a type error in reference/scalars.ts.
 */

import { dataType, OPTION } from "../types/datatype.js";
import { BOOL, CHAR, FLOAT, functionType, INT, STRING, type Type, UNIT } from "../types/type.js";
import { EXTENSION_PRIMITIVES } from "./extension-primitives.js";

/** What running an operation may do besides giving its result. */
export type Effect = "none" | "fails" | "acts";

export interface Primitive {
  readonly type: Type;
  readonly effect: Effect;
}

function family<Name extends string>(
  names: readonly Name[],
  params: readonly Type[],
  result: Type,
  effect: Effect = "none",
): Record<Name, Primitive> {
  const primitive = { type: functionType(params, result), effect };
  return Object.fromEntries(names.map((name) => [name, primitive])) as Record<Name, Primitive>;
}

/** The operations that read input, which may be malformed. */
const READERS = {
  ...family(["read-line"], [], dataType(OPTION, [STRING]), "acts"),
  ...family(["read-int"], [], INT, "acts"),
  ...family(["read-float"], [], FLOAT, "acts"),
  ...family(["read-bool"], [], BOOL, "acts"),
  ...family(["read-char"], [], CHAR, "acts"),
};

/** The operations that programs can name, and pass as functions. */
export const PRIMITIVES = {
  ...family(["+", "-", "*", "%<<", "%>>", "binary-and", "binary-or", "binary-xor"], [INT, INT], INT),
  ...family(["%/", "quotient", "%%"], [INT, INT], INT, "fails"),
  ...family(["<", "<=", "=", ">=", ">"], [INT, INT], BOOL),
  ...family(["fl<", "fl<=", "fl=", "fl>=", "fl>"], [FLOAT, FLOAT], BOOL),
  ...family(["fl+", "fl-", "fl*", "fl/", "flmodulo", "flexpt", "flmin", "flmax"], [FLOAT, FLOAT], FLOAT),
  ...family(["flabs", "flnegate", "flround", "flfloor", "flceiling", "fltruncate", "flsqrt"], [FLOAT], FLOAT),
  ...family(["flexp", "fllog", "flsin", "flcos", "fltan", "flasin", "flacos", "flatan"], [FLOAT], FLOAT),
  ...family(["not"], [BOOL], BOOL),
  ...family(["binary-not"], [INT], INT),
  ...family(["flquotient"], [FLOAT, FLOAT], INT),
  ...family(["int->float"], [INT], FLOAT),
  ...family(["float->int"], [FLOAT], INT),
  ...family(["char->int"], [CHAR], INT),
  ...family(["int->char"], [INT], CHAR, "fails"),
  ...family(["string-length"], [STRING], INT),
  ...family(["string-ref"], [STRING, INT], CHAR, "fails"),
  ...family(["substring"], [STRING, INT, INT], STRING, "fails"),
  ...family(["string-append"], [STRING, STRING], STRING),
  ...family(["string=?", "string<?"], [STRING, STRING], BOOL),
  ...family(["char->string"], [CHAR], STRING),
  ...family(["int->string"], [INT], STRING),
  ...family(["float->string"], [FLOAT], STRING),
  ...family(["string->int"], [STRING], dataType(OPTION, [INT])),
  ...family(["string->float"], [STRING], dataType(OPTION, [FLOAT])),
  ...READERS,
  ...family(["print-int"], [INT], UNIT, "acts"),
  ...family(["print-float"], [FLOAT, INT], UNIT, "acts"),
  ...family(["print-bool"], [BOOL], UNIT, "acts"),
  ...family(["print-char", "display-char"], [CHAR], UNIT, "acts"),
  ...family(["newline", "timer-start", "timer-stop", "timer-report"], [], UNIT, "acts"),
};

/** The operations that each have one type, with those that no program can name: the two that `time` is made of, and the extensions'. */
export const SCALAR_OPERATORS = {
  ...PRIMITIVES,
  ...family(["clock"], [], INT, "acts"),
  ...family(["report-time-since"], [INT], UNIT, "acts"),
  ...EXTENSION_PRIMITIVES,
};

export type PrimitiveName = keyof typeof PRIMITIVES;
export type ScalarOperator = keyof typeof SCALAR_OPERATORS;

export type ReferenceOperator =
  "box" | "unbox" | "box-set!" | "vector" | "vector-ref" | "vector-set!" | "vector-length";

/** A cell holds a recursive variable that may be read before its definition has run. Its type is a `Ref`. */
export type CellOperator = "cell" | "cell-ref" | "cell-set!";

/** `print` writes a top-level result. The last two end the program, and have any type. */
export type OutputOperator = "print" | "display" | "error" | "no-match";

/** In operator position these take two operands or more. */
export const VARIADIC: ReadonlySet<string> = new Set<PrimitiveName>(["+", "*", "fl+", "fl*", "string-append"]);

export function isPrimitiveName(name: string): name is PrimitiveName {
  return Object.hasOwn(PRIMITIVES, name);
}

export function isScalarOperator(operator: string): operator is ScalarOperator {
  return Object.hasOwn(SCALAR_OPERATORS, operator);
}

export function readsInput(operator: ScalarOperator): boolean {
  return Object.hasOwn(READERS, operator);
}
