/** The Dyn word, in line. runtime-as/layout.ts has its picture. */

import * as layout from "../../../runtime-as/layout.js";
import { MOST_TUPLE_FIELDS } from "../../../runtime-as/layout.js";
import { type CoreType, FLOAT, INT } from "../core/types.js";
import { withArity } from "../lower/storage.js";
import type { Expr } from "./runtime.js";
import type { Target } from "./target.js";

function highHalf(high: number): bigint {
  return BigInt(high) << 32n;
}

export function tagged(t: Target, ground: number, payload: Expr): Expr {
  return t.m.i64.or(t.m.i64.extend_u(payload), t.i64(highHalf(layout.DYN_TAG_BASE + ground)));
}

function highOf(t: Target, dyn: Expr): Expr {
  return t.m.i32.wrap(t.m.i64.shr_u(dyn, t.i64(32n)));
}

/** Whether a word is not an Int that sits in a Dyn as itself: its top bits are neither all 0 nor all 1. */
export function isNotSmallInt(t: Target, word: Expr): Expr {
  const top = t.m.i32.wrap(t.m.i64.shr_s(word, t.i64(BigInt(layout.DYN_INT_BITS - 1))));
  return t.m.i32.gt_u(t.m.i32.add(top, t.i32(1)), t.i32(1));
}

/** The Dyn for a value of ground type. An Int must be a small one. */
export function injected(t: Target, value: Expr, ground: CoreType): Expr {
  if (ground === INT) return value;
  if (ground === FLOAT) return t.m.i64.add(t.m.i64.reinterpret(value), t.i64(highHalf(layout.DYN_FLOAT_BIAS)));
  return tagged(t, t.statics.ground(ground), value);
}

function floatBits(t: Target, dyn: Expr): Expr {
  return t.m.i64.sub(dyn, t.i64(highHalf(layout.DYN_FLOAT_BIAS)));
}

/** Whether a Dyn does not hold a value of a ground type other than Int. */
export function holdsOtherThan(t: Target, dyn: Expr, ground: CoreType): Expr {
  if (ground === FLOAT) return t.m.i64.gt_u(floatBits(t, dyn), t.i64(highHalf(layout.LAST_FLOAT_HIGH)));
  return t.m.i32.ne(highOf(t, dyn), t.i32(layout.DYN_TAG_BASE + t.statics.ground(ground)));
}

/** The value in a Dyn that is known to hold a ground type other than Int. */
export function contentOf(t: Target, dyn: Expr, ground: CoreType): Expr {
  return ground === FLOAT ? t.m.f64.reinterpret(floatBits(t, dyn)) : t.m.i32.wrap(dyn);
}

/** Whether a Dyn's tag is not of this kind, or has a smaller arity. Rotating puts any other kind out of range too. */
export function isNotOfKind(t: Target, dyn: Expr, kind: number, leastArity = 0): Expr {
  const least = layout.DYN_TAG_BASE + withArity(kind, leastArity);
  const surplus = t.m.i32.rotr(t.m.i32.sub(highOf(t, dyn), t.i32(least)), t.i32(layout.KIND_BITS));
  return t.m.i32.gt_u(surplus, t.i32(MOST_TUPLE_FIELDS - leastArity));
}
