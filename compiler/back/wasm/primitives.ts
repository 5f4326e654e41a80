/** The primitives: one table, with a row for each that is not in library-calls.ts. */

import binaryen from "binaryen";
import * as layout from "../../../runtime-as/layout.js";
import type { ScalarOperator } from "../../ir/calculi/primitives.js";
import { NONE, OPTION, SOME } from "../../ir/types/datatype.js";
import { isIn } from "../../support/collections.js";
import type { CoreType } from "../core/types.js";
import type { Atom } from "../lower/closed.js";
import { primitiveAllocates } from "../lower/roots.js";
import type { Use } from "./frame.js";
import { loadShape } from "./heap.js";
import type { RuntimeName } from "./image.js";
import { FALLIBLE_CALLS, type LIBRARY_CALLS, PLAIN_CALLS } from "./library-calls.js";
import type { Expr, Operand } from "./runtime.js";
import type { Target } from "./target.js";

/** Gives a primitive's value. One that gives Unit may have no Wasm result. */
type Emitter = (use: Use, args: readonly Atom[]) => Expr;

/** The greatest float below one half. Adding it and truncating rounds halves away from zero, and nothing else up. */
const ALMOST_HALF = 0.49999999999999994;
const LAST_CHAR = 0x10ffffn;
const FIRST_SURROGATE = 0xd800n;
const SURROGATES = 0x800n;

/** One instruction, which takes the operands as they are. */
function instruction(choose: (m: binaryen.Module) => (...operands: Expr[]) => Expr): Emitter {
  return ({ frame }, args) => choose(frame.t.m)(...args.map((arg) => frame.atom(arg)));
}

/** A few instructions that cannot fail. */
function inLine(emit: (t: Target, ...operands: Operand[]) => Expr): Emitter {
  return ({ frame }, args) => emit(frame.t, ...args.map((arg) => frame.operand(arg)));
}

/** The runtime knows no datatypes, so to give an Option it is handed the shape of a Some, and the None. */
function optionParts({ shapes }: Target, result: CoreType): number[] {
  return result.data === OPTION ? [shapes.record(result, SOME).address, shapes.constant(result, NONE)] : [];
}

/** A call of the runtime. One that can fail is also told its site. */
function runtimeCall(name: RuntimeName, { canFail } = { canFail: false }): Emitter {
  return ({ frame, result, site }, args) => {
    const { t } = frame;
    const option = optionParts(t, result.type).map((address) => t.i32(address));
    const place = canFail ? [site()] : [];
    return t.runtime.call(name, ...args.map((arg) => frame.atom(arg)), ...option, ...place);
  };
}

function division(operator: "div_s" | "rem_s"): Emitter {
  return ({ frame, site }, [dividend, divisor]) => {
    const { t } = frame;
    const { m } = t;
    const a = frame.operand(dividend);
    const b = frame.operand(divisor);
    const result = m.i64[operator](a(), b());
    if (divisor.kind === "constant" && divisor.value !== 0n && divisor.value !== -1n) return result;
    // Wasm traps where the least Int divided by -1 should wrap.
    const wrapped = operator === "rem_s" ? result : m.if(m.i64.eq(b(), t.i64(-1n)), m.i64.sub(t.i64(0n), a()), result);
    return t.sequence([m.if(m.i64.eqz(b()), t.runtime.fail("failDivision", site())), wrapped], binaryen.i64);
  };
}

function toChar({ frame, site }: Use, [number]: readonly Atom[]): Expr {
  const { t } = frame;
  const { m } = t;
  const code = frame.operand(number);
  const isSurrogate = m.i64.lt_u(m.i64.sub(code(), t.i64(FIRST_SURROGATE)), t.i64(SURROGATES));
  const isInvalid = m.i32.or(m.i64.gt_u(code(), t.i64(LAST_CHAR)), isSurrogate);
  return t.sequence([m.if(isInvalid, t.runtime.fail("failChar", code(), site())), m.i32.wrap(code())], binaryen.i32);
}

function characterAt({ frame, site }: Use, [text, index]: readonly Atom[]): Expr {
  const { t } = frame;
  const { m } = t;
  const length = (): Expr => t.load("i32", layout.VECTOR_LENGTH, frame.atom(text));
  const address = (width: number): Expr =>
    m.i32.add(frame.atom(text), m.i32.mul(m.i32.wrap(frame.atom(index)), t.i32(width)));
  const isNarrow = m.i32.eq(loadShape(t, frame.atom(text)), t.i32(t.runtime.constant("NARROW_STRING_SHAPE")));
  const character = m.if(
    isNarrow,
    m.i32.load8_u(layout.VECTOR_ELEMENTS, 0, address(1)),
    t.load("i32", layout.VECTOR_ELEMENTS, address(4)),
  );
  const isOutOfRange = m.i64.ge_u(frame.atom(index), m.i64.extend_u(length()));
  const failure = t.runtime.fail("failPosition", frame.atom(index), length(), site());
  return t.sequence([m.if(isOutOfRange, failure), character], binaryen.i32);
}

const EMITTERS: Readonly<Record<Exclude<ScalarOperator, keyof typeof LIBRARY_CALLS>, Emitter>> = {
  "+": instruction((m) => m.i64.add),
  "-": instruction((m) => m.i64.sub),
  "*": instruction((m) => m.i64.mul),
  "%/": division("div_s"),
  quotient: division("div_s"),
  "%%": division("rem_s"),
  "%<<": instruction((m) => m.i64.shl),
  "%>>": instruction((m) => m.i64.shr_s),
  "binary-and": instruction((m) => m.i64.and),
  "binary-or": instruction((m) => m.i64.or),
  "binary-xor": instruction((m) => m.i64.xor),
  "binary-not": inLine((t, x) => t.m.i64.xor(x(), t.i64(-1n))),
  "<": instruction((m) => m.i64.lt_s),
  "<=": instruction((m) => m.i64.le_s),
  "=": instruction((m) => m.i64.eq),
  ">=": instruction((m) => m.i64.ge_s),
  ">": instruction((m) => m.i64.gt_s),

  "fl<": instruction((m) => m.f64.lt),
  "fl<=": instruction((m) => m.f64.le),
  "fl=": instruction((m) => m.f64.eq),
  "fl>=": instruction((m) => m.f64.ge),
  "fl>": instruction((m) => m.f64.gt),
  "fl+": instruction((m) => m.f64.add),
  "fl-": instruction((m) => m.f64.sub),
  "fl*": instruction((m) => m.f64.mul),
  "fl/": instruction((m) => m.f64.div),
  flmin: instruction((m) => m.f64.min),
  flmax: instruction((m) => m.f64.max),
  flabs: instruction((m) => m.f64.abs),
  flnegate: instruction((m) => m.f64.neg),
  flfloor: instruction((m) => m.f64.floor),
  flceiling: instruction((m) => m.f64.ceil),
  fltruncate: instruction((m) => m.f64.trunc),
  flsqrt: instruction((m) => m.f64.sqrt),
  flround: inLine(({ m }, x) => m.f64.trunc(m.f64.add(x(), m.f64.copysign(m.f64.const(ALMOST_HALF), x())))),
  flquotient: inLine(({ m }, x, y) => m.i64.trunc_s_sat.f64(m.f64.div(x(), y()))),

  not: instruction((m) => m.i32.eqz),
  "float->int": instruction((m) => m.i64.trunc_s_sat.f64),
  "int->float": instruction((m) => m.f64.convert_s.i64),
  "char->int": instruction((m) => m.i64.extend_u),
  "int->char": toChar,

  "string-length": inLine(({ m }, text) => m.i64.load32_u(layout.VECTOR_LENGTH, 0, text())),
  "string-ref": characterAt,
  substring: runtimeCall("substring", { canFail: true }),
  "string-append": runtimeCall("appendStrings"),
  "string=?": runtimeCall("stringsEqual"),
  "string<?": runtimeCall("stringPrecedes"),
  "char->string": runtimeCall("charToString"),
  "int->string": runtimeCall("intToString"),
  "float->string": runtimeCall("floatToString"),
  "string->int": runtimeCall("stringToInt"),
  "string->float": runtimeCall("stringToFloat"),
  "read-line": runtimeCall("readLine", { canFail: true }),
};

function emitterOf(operator: ScalarOperator): Emitter {
  if (isIn(PLAIN_CALLS, operator)) return runtimeCall(PLAIN_CALLS[operator]);
  if (isIn(FALLIBLE_CALLS, operator)) return runtimeCall(FALLIBLE_CALLS[operator], { canFail: true });
  return EMITTERS[operator];
}

export function emitPrimitive(use: Use, operator: ScalarOperator, args: readonly Atom[]): Expr {
  const { frame, result, roots } = use;
  const value = emitterOf(operator)(use, args);
  if (binaryen.getExpressionType(value) === binaryen.none) return value;
  const statement = frame.local(result).set(value);
  return primitiveAllocates(result.type) ? frame.saving(roots, statement) : statement;
}
