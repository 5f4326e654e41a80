/** δ: the operations that each have one type. Those that arithmetic.ts has no meaning for are the runtime's. */

import type { RuntimeName } from "../back/wasm/image.js";
import { LIBRARY_CALLS } from "../back/wasm/library-calls.js";
import { calculate, type FallibleOperator, isCalculated } from "../ir/calculi/arithmetic.js";
import { readsInput, type ScalarOperator } from "../ir/calculi/primitives.js";
import { constant, construct, type Term } from "../ir/calculi/term.js";
import type { Scalar } from "../ir/literal.js";
import { NONE, SOME } from "../ir/types/datatype.js";
import { BOOL, type Type } from "../ir/types/type.js";
import { isIn, present } from "../support/collections.js";
import type { RuntimeLibrary } from "./library.js";

function lengthOf(text: Scalar): number {
  return Number(calculate("string-length", [text]));
}

/** The function of the runtime that words the failure of each operation, and its arguments. */
const FAILURES: Readonly<Record<FallibleOperator, (...args: Scalar[]) => [RuntimeName, ...unknown[]]>> = {
  "%/": () => ["failDivision"],
  quotient: () => ["failDivision"],
  "%%": () => ["failDivision"],
  "int->char": (code) => ["failChar", code],
  "string-ref": (text, index) => ["failPosition", index, lengthOf(text)],
  substring: (text, start, end) => ["failRange", start, end, lengthOf(text)],
};

function parseInteger(text: string): bigint | undefined {
  if (!/^[+-]?\d+$/.test(text)) return undefined;
  const value = BigInt(text);
  return value === BigInt.asIntN(64, value) ? value : undefined;
}

function parseDecimal(text: string): number | undefined {
  const match = /^([+-]?)(?:(inf|nan)(?:\.0)?|(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)$/.exec(text.toLowerCase());
  if (!match) return undefined;
  const [, sign, special] = match;
  return Number(special === "inf" ? `${sign}Infinity` : text);
}

/** A value of an Option type. */
function optional<C>(type: Type, found: Scalar | undefined): Term<C> {
  return found === undefined ? construct(NONE, [], type) : construct(SOME, [constant(type.parts[0], found)], type);
}

/** The result of an operation. Throws a Stop if it fails. */
export function scalarResult<C>(
  { type, span }: Term<C>,
  operator: ScalarOperator,
  args: readonly Scalar[],
  library: RuntimeLibrary,
): Term<C> {
  if (isCalculated(operator)) {
    const result = calculate(operator, args);
    if (result !== undefined) return constant(type, result);
    if (!isIn(FAILURES, operator)) throw new Error(`${operator} has given nothing`);
    return library.fail(present(span, "span"), ...FAILURES[operator](...args));
  }
  if (isIn(LIBRARY_CALLS, operator)) {
    const name = LIBRARY_CALLS[operator];
    const returned = readsInput(operator) ? library.attempt(present(span, "span"), name) : library.call(name, ...args);
    return constant(type, type === BOOL ? returned !== 0 : (returned ?? null));
  }
  switch (operator) {
    case "read-line":
      return optional(type, library.readLine(present(span, "span")));
    case "string->int":
      return optional(type, parseInteger(String(args[0])));
    case "string->float":
      return optional(type, parseDecimal(String(args[0])));
  }
}
