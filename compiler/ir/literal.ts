/** Constants, and how they are written. */

import { quote } from "../report/quote.js";
import { type BaseKind, type ConstantTypes, isBaseKind } from "./types/base-types.js";
import { STRING, type Type, UNIT } from "./types/type.js";

/** An Int is a bigint, a Float a number, a Char its code point, and Unit null. */
export type Scalar = ConstantTypes[keyof ConstantTypes];

export interface Literal {
  readonly type: Type;
  readonly value: Scalar;
}

export const UNIT_LITERAL: Literal = { type: UNIT, value: null };

export function stringLiteral(value: string): Literal {
  return { type: STRING, value };
}

/** Where two names share a character, the first is the one that is printed. */
export const CHARACTER_NAMES: ReadonlyMap<string, number> = new Map(
  Object.entries({
    nul: 0,
    null: 0,
    backspace: 8,
    tab: 9,
    newline: 10,
    linefeed: 10,
    vtab: 11,
    page: 12,
    return: 13,
    space: 32,
    rubout: 127,
    delete: 127,
  }),
);

export const SPECIAL_FLOATS: ReadonlyMap<string, number> = new Map([
  ["+inf.0", Number.POSITIVE_INFINITY],
  ["-inf.0", Number.NEGATIVE_INFINITY],
  ["+nan.0", Number.NaN],
  ["-nan.0", Number.NaN],
]);

export function isScalarValue(code: number): boolean {
  return code >= 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}

function showCharacter(code: number): string {
  for (const [name, named] of CHARACTER_NAMES) if (named === code) return `#\\${name}`;
  const unprintable = code < 32 || (code >= 128 && code <= 160);
  if (unprintable) return `#\\u${code.toString(16).toUpperCase().padStart(4, "0")}`;
  return `#\\${String.fromCodePoint(code)}`;
}

export function showFloat(value: number): string {
  for (const [name, special] of SPECIAL_FLOATS) if (Object.is(special, value)) return name;
  const text = Object.is(value, -0) ? "-0" : String(value);
  return /[.e]/.test(text) ? text : `${text}.0`;
}

const WRITERS: Readonly<Record<BaseKind, (value: Scalar) => string>> = {
  Int: (value) => String(value),
  Float: (value) => showFloat(Number(value)),
  Bool: (value) => (value ? "#t" : "#f"),
  Char: (value) => showCharacter(Number(value)),
  Unit: () => "()",
  String: (value) => quote(String(value)),
};

export function showLiteral({ type, value }: Literal): string {
  if (isBaseKind(type.kind)) return WRITERS[type.kind](value);
  // A constant that only the compiler makes is held as an Int or a Unit is.
  return value === null ? "()" : String(value);
}
