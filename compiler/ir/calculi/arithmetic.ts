/** ⟦op⟧: the meaning of the operations that depend on nothing but their operands. */
import { cached, isIn } from "../../support/collections.js";
import { isScalarValue, type Scalar, showFloat } from "../literal.js";
import type { ScalarOperator } from "./primitives.js";

const MOST_INT = 2n ** 63n - 1n;

function wrap(n: bigint): bigint {
  return BigInt.asIntN(64, n);
}

function saturate(x: number): bigint {
  if (Number.isNaN(x)) return 0n;
  if (Math.abs(x) < 2 ** 63) return BigInt(Math.trunc(x));
  return x > 0 ? MOST_INT : -MOST_INT - 1n;
}

function divide(a: bigint, b: bigint): bigint | undefined {
  return b === 0n ? undefined : wrap(a / b);
}

function roundAwayFromZero(x: number): number {
  const whole = Math.trunc(x);
  return Math.abs(x - whole) >= 0.5 ? whole + Math.sign(x) : whole;
}

const RECENT_STRINGS = 8;
const recent = new Map<string, readonly string[]>();

/** A string's characters. Those of the last few strings are kept, so that indexing in a loop is not quadratic. */
function charactersOf(text: string): readonly string[] {
  if (recent.size > RECENT_STRINGS) recent.clear();
  return cached(recent, text, () => [...text]);
}

function substring(text: string, start: bigint, end: bigint): string | undefined {
  const characters = charactersOf(text);
  return start >= 0n && start <= end && end <= characters.length
    ? characters.slice(Number(start), Number(end)).join("")
    : undefined;
}

/** By code point, which is not JavaScript's order past the surrogates. */
function precedes(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) < (b.codePointAt(at) ?? -1);
}

/** It gives nothing where the operation is a run-time error. */
type Meaning = (...args: never[]) => Scalar | undefined;

const MEANINGS = {
  "+": (a: bigint, b: bigint) => wrap(a + b),
  "-": (a: bigint, b: bigint) => wrap(a - b),
  "*": (a: bigint, b: bigint) => wrap(a * b),
  "%/": divide,
  quotient: divide,
  "%%": (a: bigint, b: bigint) => (b === 0n ? undefined : a % b),
  "%<<": (a: bigint, b: bigint) => wrap(a << (b & 63n)),
  "%>>": (a: bigint, b: bigint) => a >> (b & 63n),
  "binary-and": (a: bigint, b: bigint) => a & b,
  "binary-or": (a: bigint, b: bigint) => a | b,
  "binary-xor": (a: bigint, b: bigint) => a ^ b,
  "binary-not": (a: bigint) => ~a,
  "<": (a: bigint, b: bigint) => a < b,
  "<=": (a: bigint, b: bigint) => a <= b,
  "=": (a: bigint, b: bigint) => a === b,
  ">=": (a: bigint, b: bigint) => a >= b,
  ">": (a: bigint, b: bigint) => a > b,
  "fl<": (x: number, y: number) => x < y,
  "fl<=": (x: number, y: number) => x <= y,
  "fl=": (x: number, y: number) => x === y,
  "fl>=": (x: number, y: number) => x >= y,
  "fl>": (x: number, y: number) => x > y,
  "fl+": (x: number, y: number) => x + y,
  "fl-": (x: number, y: number) => x - y,
  "fl*": (x: number, y: number) => x * y,
  "fl/": (x: number, y: number) => x / y,
  flmodulo: (x: number, y: number) => x % y,
  flmin: Math.min,
  flmax: Math.max,
  flabs: Math.abs,
  flnegate: (x: number) => -x,
  flround: roundAwayFromZero,
  flfloor: Math.floor,
  flceiling: Math.ceil,
  fltruncate: Math.trunc,
  flsqrt: Math.sqrt,
  flquotient: (x: number, y: number) => saturate(x / y),
  not: (b: boolean) => !b,
  "int->float": (n: bigint) => Number(n),
  "float->int": saturate,
  "string-length": (text: string) => BigInt(charactersOf(text).length),
  "string-ref": (text: string, index: bigint) => charactersOf(text)[Number(index)]?.codePointAt(0),
  substring,
  "string-append": (a: string, b: string) => a + b,
  "string=?": (a: string, b: string) => a === b,
  "string<?": precedes,
  "char->string": String.fromCodePoint,
  "int->string": (n: bigint) => String(n),
  "float->string": showFloat,
  "char->int": (code: number) => BigInt(code),
  "int->char": (n: bigint) => (isScalarValue(Number(n)) ? Number(n) : undefined),
} satisfies Partial<Record<ScalarOperator, Meaning>>;

/** The operators that have a meaning here. */
export type CalculatedOperator = keyof typeof MEANINGS;

/** Those whose meaning can give nothing. */
export type FallibleOperator = {
  [Operator in CalculatedOperator]: undefined extends ReturnType<(typeof MEANINGS)[Operator]> ? Operator : never;
}[CalculatedOperator];

export function isCalculated(operator: ScalarOperator): operator is CalculatedOperator {
  return isIn(MEANINGS, operator);
}

/** The result, or nothing if the operation fails or needs the runtime. */
export function calculate(operator: ScalarOperator, args: readonly Scalar[]): Scalar | undefined {
  const meanings: Partial<Record<ScalarOperator, Meaning>> = MEANINGS;
  return meanings[operator]?.(...(args as never[]));
}
