/** Writing a float in decimal. */

import { DIGIT_ZERO } from "../system/characters";
import { writeAscii, writeByte } from "../system/output";
import { writeInt } from "../system/write";
import { assign, compare, divide } from "./bignum";
import {
  ABOVE,
  BELOW,
  BOTTOM,
  canStopAbove,
  FRACTION_BITS,
  LEAST_EXPONENT,
  roundsUp,
  scaleFraction,
  TOP,
} from "./fraction";

/** No float has a nonzero digit further past the point than this. */
const MOST_PLACES = 1074;
/** The largest float has 309 digits before the point, and `writeFixed` may put three zeroes in front. */
const MOST_WHOLE_DIGITS = 312;
const DIGITS = memory.data(MOST_WHOLE_DIGITS + MOST_PLACES);

const LOG10_OF_2 = 0.30102999566398;
const DEFAULT_PLACES = 6;
// A float whose point is this many places after its first digit, or between, is written with no exponent.
const LEAST_PLAIN_POINT = -5;
const MOST_PLAIN_POINT = 21;

/** Takes a finite float's magnitude in hand, and gives a power of ten that is at most two below its digit count. */
function takeFloat(value: f64): i32 {
  const bits = reinterpret<u64>(abs(value));
  const biased = <i32>(bits >> FRACTION_BITS);
  const fraction = bits & (((<u64>1) << FRACTION_BITS) - 1);
  const mantissa = biased === 0 ? fraction : fraction | ((<u64>1) << FRACTION_BITS);
  const exponent = max(biased, 1) - 1 + LEAST_EXPONENT;
  // All is in quarters of the last place, since the float below a power of two is only half a place away.
  assign(TOP, 4 * mantissa);
  assign(BOTTOM, 4);
  assign(ABOVE, 2);
  assign(BELOW, fraction === 0 && biased > 1 ? 1 : 2);
  scaleFraction(2, exponent);
  const highestBit = exponent + 63 - <i32>clz(mantissa);
  return <i32>floor(<f64>highestBit * LOG10_OF_2);
}

function nextDigit(): u32 {
  scaleFraction(10, 1);
  return divide(TOP, BOTTOM);
}

/** Writes the digits from `start` to `end`, with zeroes outside the `count` that there are. */
function writeRange(start: i64, end: i64, count: i32): void {
  for (let i = start; i < end; i++) writeByte(DIGIT_ZERO + (i >= 0 && i < count ? load<u8>(DIGITS + <usize>i) : 0));
}

function writeSign(value: f64): void {
  if (reinterpret<i64>(value) < 0) writeAscii("-");
}

/** The shortest digits that read back as the same float (Steele and White), laid out as JavaScript does. */
export function writeFloat(value: f64): void {
  if (!isFinite(value)) {
    writeAscii(isNaN(value) ? "+nan.0" : value > 0 ? "+inf.0" : "-inf.0");
    return;
  }
  writeSign(value);
  let count = 0;
  let point = 1;
  if (value !== 0) {
    const even = <i32>(~reinterpret<u64>(value) & 1);
    point = takeFloat(value);
    scaleFraction(10, -point);
    for (; canStopAbove(even); point++) scaleFraction(10, -1);
    for (let done = false; !done; ) {
      const digit = nextDigit();
      const below = compare(TOP, BELOW) - even < 0;
      const above = canStopAbove(even);
      done = below || above;
      const isRaised = above && (!below || roundsUp(digit));
      store<u8>(DIGITS + count++, digit + <u32>isRaised);
    }
  }
  const scientific = point > MOST_PLAIN_POINT || point < LEAST_PLAIN_POINT;
  const whole = scientific ? 1 : point;
  writeRange(min(whole - 1, 0), whole, whole > 0 ? count : 0);
  if (!scientific || count > 1) {
    writeAscii(".");
    writeRange(whole, max(count, whole + 1), count);
  }
  if (scientific) {
    writeAscii(point > 0 ? "e+" : "e");
    writeInt(point - 1);
  }
}

/** C's `%.*f`. */
export function writeFixed(value: f64, precision: i64): void {
  if (!isNaN(value)) writeSign(value);
  if (!isFinite(value)) {
    writeAscii(isNaN(value) ? "nan" : "inf");
    return;
  }
  const places = precision < 0 ? DEFAULT_PLACES : precision;
  // The first digit is always a zero, which leaves room for a carry.
  const point = max(takeFloat(value), 0) + 3;
  const count = point + <i32>min(places, MOST_PLACES);
  assign(BELOW, 0);
  assign(ABOVE, 0);
  scaleFraction(10, -point);
  for (let i = 0; i < count; i++) store<u8>(DIGITS + i, nextDigit());
  let at = DIGITS + count - 1;
  if (roundsUp(load<u8>(at))) {
    for (; load<u8>(at) === 9; at--) store<u8>(at, 0);
    store<u8>(at, load<u8>(at) + 1);
  }
  let start = 0;
  while (start < point - 1 && load<u8>(DIGITS + start) === 0) start++;
  writeRange(start, point, count);
  if (places > 0) writeAscii(".");
  writeRange(point, point + min(places, i64.MAX_VALUE - point), count);
}
