/** First-order values between JavaScript and Wasm, and the blame for a JavaScript value that does not fit. */
import { plural } from "../support/collections.js";
import type { PortDescription } from "./abi.js";
import { BlameError } from "./errors.js";

/** The export or extern that a value crosses for, and the side that the host is on there. */
export interface Crossing {
  readonly port: PortDescription;
  /** The port's place among the exports and then the externs. */
  readonly number: number;
  readonly polarity: "positive" | "negative";
}

export function blameHost({ port, polarity }: Crossing, fault: string): never {
  const { file, line, column, name } = port;
  throw new BlameError(
    `${file}:${line}:${column}: blame (${polarity}) ${JSON.stringify(name)}: ${fault}`,
    port,
    polarity,
    name,
  );
}

function sketch(value: unknown): string {
  if (typeof value === "string") return `the string ${JSON.stringify(value.slice(0, 40))}`;
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (value === null || value === undefined) return String(value);
  if (typeof value === "object") return "an object";
  return typeof value === "function" ? "a function" : `the ${typeof value} ${String(value)}`;
}

export function mismatch(crossing: Crossing, expected: string, value: unknown): never {
  return blameHost(crossing, `expected ${expected}, got ${sketch(value)}`);
}

export function checkCount(crossing: Crossing, expected: number, given: number): void {
  if (given !== expected) blameHost(crossing, `expected ${plural(expected, "argument")}, got ${given}`);
}

export function codesOf(text: string, crossing: Crossing): number[] {
  if (/\p{Surrogate}/u.test(text))
    blameHost(crossing, "expected Unicode text, got a string with half a surrogate pair");
  return Array.from(text, (character) => character.codePointAt(0) as number);
}

export interface Scalar {
  readonly toWasm: (value: unknown, crossing: Crossing) => bigint | number;
  readonly fromWasm: (raw: never) => unknown;
}

function toInt(value: unknown, crossing: Crossing): bigint {
  if (typeof value === "bigint" && BigInt.asIntN(64, value) === value) return value;
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  const isWhole = typeof value === "bigint" || Number.isInteger(value);
  const range = typeof value === "bigint" ? "an Int" : "a number to be exact; use a bigint";
  return isWhole
    ? blameHost(crossing, `expected Int, got ${value}, which is out of range for ${range}`)
    : mismatch(crossing, "Int", value);
}

function toChar(value: unknown, crossing: Crossing): number {
  const codes = typeof value === "string" && value.length <= 2 ? codesOf(value, crossing) : [];
  return codes.length === 1 ? codes[0] : mismatch(crossing, "Char", value);
}

/** By the name of their type. */
export const SCALARS: Readonly<Record<string, Scalar | undefined>> = {
  Int: { toWasm: toInt, fromWasm: (raw) => raw },
  Float: {
    toWasm: (value, crossing) => (typeof value === "number" ? value : mismatch(crossing, "Float", value)),
    fromWasm: (raw) => raw,
  },
  Bool: {
    toWasm: (value, crossing) => (typeof value === "boolean" ? Number(value) : mismatch(crossing, "Bool", value)),
    fromWasm: Boolean,
  },
  Char: { toWasm: toChar, fromWasm: (raw) => String.fromCodePoint(Number(raw)) },
  Unit: {
    toWasm: (value, crossing) => (value === undefined ? 0 : mismatch(crossing, "Unit", value)),
    fromWasm: () => undefined,
  },
};
