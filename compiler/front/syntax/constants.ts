/** Reads the spelling of a constant. ir/literal.ts writes it. */

import { CHARACTER_NAMES, isScalarValue, type Literal, SPECIAL_FLOATS } from "../../ir/literal.js";
import { BOOL, CHAR, FLOAT, INT } from "../../ir/types/type.js";
import { reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/;
const INTEGER = /^(?:#d)?([+-]?)(\d+)$|^#x([+-]?)([\da-f]+)$|^#o([+-]?)([0-7]+)$|^#b([+-]?)([01]+)$/;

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
