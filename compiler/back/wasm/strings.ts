/** The operations on strings. Length and indexing are in line, and the rest are calls of the runtime. */
import * as layout from "../../../runtime-as/layout.js";
import type { ScalarOperator } from "../../ir/calculi/primitives.js";
import { NONE, OPTION, SOME } from "../../ir/types/datatype.js";
import { isIn } from "../../support/collections.js";
import type { Atom } from "../lower/closed.js";
import type { Use } from "./frame.js";
import type { RuntimeName } from "./image.js";
import type { Expr } from "./runtime.js";

const CALLS = {
  substring: "substring",
  "string-append": "appendStrings",
  "string=?": "stringsEqual",
  "string<?": "stringPrecedes",
  "char->string": "charToString",
  "int->string": "intToString",
  "float->string": "floatToString",
  "string->int": "stringToInt",
  "string->float": "stringToFloat",
  "read-line": "readLine",
} as const satisfies Partial<Record<ScalarOperator, RuntimeName>>;

export type StringOperator = keyof typeof CALLS | "string-length" | "string-ref";

export function isStringOperator(operator: ScalarOperator): operator is StringOperator {
  return isIn(CALLS, operator) || operator === "string-length" || operator === "string-ref";
}

function emitCharacterAt({ frame, result, site }: Use, text: Atom, index: Atom): Expr {
  const { t } = frame;
  const { m } = t;
  const length = (): Expr => t.load("i32", layout.VECTOR_LENGTH, frame.atom(text));
  const address = (width: number): Expr =>
    m.i32.add(frame.atom(text), m.i32.mul(m.i32.wrap(frame.atom(index)), t.i32(width)));
  const isNarrow = m.i32.eq(t.load("i32", 0, frame.atom(text)), t.i32(t.runtime.constant("NARROW_STRING_SHAPE")));
  const character = m.if(
    isNarrow,
    m.i32.load8_u(layout.VECTOR_ELEMENTS, 0, address(1)),
    t.load("i32", layout.VECTOR_ELEMENTS, address(4)),
  );
  const isOutOfRange = m.i64.ge_u(frame.atom(index), m.i64.extend_u(length()));
  return t.sequence([
    m.if(isOutOfRange, t.runtime.fail("failPosition", frame.atom(index), length(), site())),
    frame.local(result).set(character),
  ]);
}

export function emitStringOperation(use: Use, operator: StringOperator, args: readonly Atom[]): Expr {
  const { frame, result, roots, site } = use;
  const { t } = frame;
  if (operator === "string-ref") return emitCharacterAt(use, args[0], args[1]);
  if (operator === "string-length")
    return frame.local(result).set(t.m.i64.load32_u(layout.VECTOR_LENGTH, 0, frame.atom(args[0])));
  // The runtime knows no datatypes, so it is handed the shape of a Some and the None.
  const option =
    result.type.data === OPTION
      ? [t.shapes.record(result.type, SOME).address, t.shapes.constant(result.type, NONE)]
      : [];
  const place = operator === "substring" || operator === "read-line" ? [site()] : [];
  const call = t.runtime.call(
    CALLS[operator],
    ...args.map((arg) => frame.atom(arg)),
    ...option.map((address) => t.i32(address)),
    ...place,
  );
  return frame.saving(roots, frame.local(result).set(call));
}
