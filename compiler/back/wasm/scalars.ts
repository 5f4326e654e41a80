/** The operations on base types. */

import binaryen from "binaryen";
import type { ScalarOperator } from "../../ir/calculi/primitives.js";
import { isIn } from "../../support/collections.js";
import type { Atom } from "../lower/closed.js";
import type { Frame } from "./frame.js";
import { LIBRARY_CALLS } from "./library-calls.js";
import type { Expr, Operand } from "./runtime.js";
import type { StringOperator } from "./strings.js";

/** The greatest float below one half. Adding it and truncating rounds halves away from zero, and nothing else up. */
const ALMOST_HALF = 0.49999999999999994;
const LAST_CHAR = 0x10ffffn;
const FIRST_SURROGATE = 0xd800n;
const SURROGATES = 0x800n;

function divide(frame: Frame, operator: "div_s" | "rem_s", [dividend, divisor]: readonly Atom[], site: Operand): Expr {
  const { t } = frame;
  const { m } = t;
  const [a, b] = [(): Expr => frame.atom(dividend), (): Expr => frame.atom(divisor)];
  const result = m.i64[operator](a(), b());
  if (divisor.kind === "constant" && divisor.value !== 0n && divisor.value !== -1n) return result;
  // Wasm traps where the least Int divided by -1 should wrap.
  const wrapped = operator === "rem_s" ? result : m.if(m.i64.eq(b(), t.i64(-1n)), m.i64.sub(t.i64(0n), a()), result);
  return t.sequence([m.if(m.i64.eqz(b()), t.runtime.fail("failDivision", site())), wrapped], binaryen.i64);
}

function toChar({ t }: Frame, code: Operand, site: Operand): Expr {
  const { m } = t;
  const isSurrogate = m.i64.lt_u(m.i64.sub(code(), t.i64(FIRST_SURROGATE)), t.i64(SURROGATES));
  const isInvalid = m.i32.or(m.i64.gt_u(code(), t.i64(LAST_CHAR)), isSurrogate);
  return t.sequence([m.if(isInvalid, t.runtime.fail("failChar", code(), site())), m.i32.wrap(code())], binaryen.i32);
}

const INSTRUCTIONS = {
  "+": ["i64", "add"],
  "-": ["i64", "sub"],
  "*": ["i64", "mul"],
  "%<<": ["i64", "shl"],
  "%>>": ["i64", "shr_s"],
  "binary-and": ["i64", "and"],
  "binary-or": ["i64", "or"],
  "binary-xor": ["i64", "xor"],
  "<": ["i64", "lt_s"],
  "<=": ["i64", "le_s"],
  "=": ["i64", "eq"],
  ">=": ["i64", "ge_s"],
  ">": ["i64", "gt_s"],
  "fl<": ["f64", "lt"],
  "fl<=": ["f64", "le"],
  "fl=": ["f64", "eq"],
  "fl>=": ["f64", "ge"],
  "fl>": ["f64", "gt"],
  "fl+": ["f64", "add"],
  "fl-": ["f64", "sub"],
  "fl*": ["f64", "mul"],
  "fl/": ["f64", "div"],
  flmin: ["f64", "min"],
  flmax: ["f64", "max"],
  flabs: ["f64", "abs"],
  flnegate: ["f64", "neg"],
  flfloor: ["f64", "floor"],
  flceiling: ["f64", "ceil"],
  fltruncate: ["f64", "trunc"],
  flsqrt: ["f64", "sqrt"],
  not: ["i32", "eqz"],
  "char->int": ["i64", "extend_u"],
} as const;

/** An operation that gives Unit has no Wasm result. */
export function emitScalar(
  frame: Frame,
  operator: Exclude<ScalarOperator, StringOperator>,
  atoms: readonly Atom[],
  site: Operand,
): Expr {
  const { t } = frame;
  const { m } = t;
  const args = (): Expr[] => atoms.map((atom) => frame.atom(atom));
  const [x, y] = atoms.map((atom) => (): Expr => frame.atom(atom));
  if (isIn(INSTRUCTIONS, operator)) {
    const [machine, name] = INSTRUCTIONS[operator];
    return (m[machine] as unknown as Record<string, (...operands: Expr[]) => Expr>)[name](...args());
  }
  if (isIn(LIBRARY_CALLS, operator))
    return t.runtime.call(LIBRARY_CALLS[operator], ...(operator.startsWith("read-") ? [site()] : args()));
  switch (operator) {
    case "%/":
    case "quotient":
      return divide(frame, "div_s", atoms, site);
    case "%%":
      return divide(frame, "rem_s", atoms, site);
    case "binary-not":
      return m.i64.xor(x(), t.i64(-1n));
    case "flround":
      return m.f64.trunc(m.f64.add(x(), m.f64.copysign(m.f64.const(ALMOST_HALF), x())));
    case "flquotient":
      return m.i64.trunc_s_sat.f64(m.f64.div(x(), y()));
    case "float->int":
      return m.i64.trunc_s_sat.f64(x());
    case "int->float":
      return m.f64.convert_s.i64(x());
    case "int->char":
      return toChar(frame, x, site);
  }
}
