/** The spelling of constants, both ways. */

import { reject } from "../report/diagnostic.js";
import { quote } from "../report/render.js";
import type { Span } from "../report/source.js";
import { BOOL, CHAR, FLOAT, INT, STRING, type Type, UNIT } from "../types/type.js";

/** An Int is a bigint, a Float a number, a Char its code point, and Unit null. */
export type Scalar = bigint | number | boolean | string | null;

export interface Literal {
  readonly type: Type;
  readonly value: Scalar;
}

export const UNIT_LITERAL: Literal = { type: UNIT, value: null };

export function stringLiteral(value: string): Literal {
  return { type: STRING, value };
}

/** Where two names share a character, the first is the one that is printed. */
const CHARACTER_NAMES: ReadonlyMap<string, number> = new Map(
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

const SPECIAL_FLOATS: ReadonlyMap<string, number> = new Map([
  ["+inf.0", Number.POSITIVE_INFINITY],
  ["-inf.0", Number.NEGATIVE_INFINITY],
  ["+nan.0", Number.NaN],
  ["-nan.0", Number.NaN],
]);

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/;
const INTEGER = /^(?:#d)?([+-]?)(\d+)$|^#x([+-]?)([\da-f]+)$|^#o([+-]?)([0-7]+)$|^#b([+-]?)([01]+)$/;

export function isScalarValue(code: number): boolean {
  return code >= 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}

function parseInteger(token: string, span: Span): Literal | undefined {
  const match = INTEGER.exec(token);
  if (!match) return undefined;
  const [sign, digits] = match.slice(1).filter((group) => group !== undefined);
  const magnitude = BigInt(/^#[xob]/.test(token) ? `0${token[1]}${digits}` : digits);
  const value = sign === "-" ? -magnitude : magnitude;
  if (value !== BigInt.asIntN(64, value)) {
    reject(span, "this number does not fit in an Int", "An Int is from -9223372036854775808 to 9223372036854775807.");
  }
  return { type: INT, value };
}

/** The number or boolean that a token spells, if it spells one. */
export function parseLiteral(spelling: string, span: Span): Literal | undefined {
  const token = spelling.toLowerCase();
  if (token === "#t" || token === "#true") return { type: BOOL, value: true };
  if (token === "#f" || token === "#false") return { type: BOOL, value: false };
  const float = token.replace(/^#i/, "");
  const value = SPECIAL_FLOATS.get(float) ?? (DECIMAL.test(float) ? Number(float) : undefined);
  return parseInteger(token, span) ?? (value === undefined ? undefined : { type: FLOAT, value });
}

function characterCode(name: string): number | undefined {
  if (/^.$/su.test(name)) return name.codePointAt(0);
  if (/^[uUx][\da-fA-F]{1,8}$/.test(name)) return Number.parseInt(name.slice(1), 16);
  if (/^[0-3][0-7]{2}$/.test(name)) return Number.parseInt(name, 8);
  return CHARACTER_NAMES.get(name.toLowerCase());
}

/** @param name what follows `#\` */
export function parseCharacter(name: string, span: Span): Literal {
  const value = characterCode(name);
  if (value === undefined) {
    reject(span, `there is no character #\\${name}`, `The named ones are ${[...CHARACTER_NAMES.keys()].join(", ")}.`);
  }
  if (!isScalarValue(value)) reject(span, `#\\${name} is not a Unicode scalar value`);
  return { type: CHAR, value };
}

function showCharacter(code: number): string {
  for (const [name, named] of CHARACTER_NAMES) if (named === code) return `#\\${name}`;
  const unprintable = code < 32 || (code >= 128 && code <= 160);
  return `#\\${unprintable ? `u${code.toString(16).toUpperCase().padStart(4, "0")}` : String.fromCodePoint(code)}`;
}

export function showFloat(value: number): string {
  for (const [name, special] of SPECIAL_FLOATS) if (Object.is(special, value)) return name;
  const text = Object.is(value, -0) ? "-0" : String(value);
  return /[.e]/.test(text) ? text : `${text}.0`;
}

export function showLiteral({ type, value }: Literal): string {
  if (typeof value === "number") return type === CHAR ? showCharacter(value) : showFloat(value);
  if (typeof value === "string") return quote(value);
  if (typeof value === "boolean") return value ? "#t" : "#f";
  return value === null ? "()" : String(value);
}
