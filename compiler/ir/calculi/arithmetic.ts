/** ⟦op⟧: the meaning of the operations that depend on nothing but their operands. */
import { cached } from "../../support/collections.js";
import type { Scalar } from "../literal.js";
import { isScalarValue, showFloat } from "../literal.js";
import type { ScalarOperator } from "./primitives.js";

const MOST_INT = 2n ** 63n - 1n;

function wrap(n: bigint): bigint {
  return BigInt.asIntN(64, n);
}

function saturate(x: number): bigint {
  if (Number.isNaN(x)) return 0n;
  return Math.abs(x) < 2 ** 63 ? BigInt(Math.trunc(x)) : x > 0 ? MOST_INT : -MOST_INT - 1n;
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

/** An operation gives nothing where it is a run-time error. */
const MEANINGS: Partial<Record<ScalarOperator, (...args: never[]) => Scalar | undefined>> = {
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
};

/** The result, or nothing if the operation fails or needs the runtime. */
export function calculate(operator: ScalarOperator, args: readonly Scalar[]): Scalar | undefined {
  return MEANINGS[operator]?.(...(args as never[]));
}
