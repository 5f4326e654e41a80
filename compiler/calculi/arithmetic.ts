/** ⟦op⟧: the meaning of the operations that depend on nothing but their operands. */
import { isScalarValue, type Scalar } from "../syntax/literal.js";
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
  "char->int": (code: number) => BigInt(code),
  "int->char": (n: bigint) => (isScalarValue(Number(n)) ? Number(n) : undefined),
};

/** The result, or nothing if the operation fails or needs the runtime. */
export function calculate(operator: ScalarOperator, args: readonly Scalar[]): Scalar | undefined {
  return MEANINGS[operator]?.(...(args as never[]));
}
