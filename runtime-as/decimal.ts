/** Exact conversion between floats and decimal digits. The number in hand is always the fraction TOP / BOTTOM. */
import { assign, BIGNUM_SIZE, bitLength, combine, compare, divide, isZero, multiplyAdd, scale } from "./bignum";
import { writeAscii, writeByte, writeInt } from "./output";

const TOP = memory.data(BIGNUM_SIZE, 4);
const BOTTOM = memory.data(BIGNUM_SIZE, 4);
/** Half the distance to the next float below and above, over BOTTOM. */
const BELOW = memory.data(BIGNUM_SIZE, 4);
const ABOVE = memory.data(BIGNUM_SIZE, 4);
const SUM = memory.data(BIGNUM_SIZE, 4);

const FRACTION_BITS = 52;
const LEAST_EXPONENT = -1074;
/** No float has a nonzero digit further past the point than this. */
const MOST_PLACES = 1074;
const DIGITS = memory.data(MOST_PLACES + 312);

function scaleFraction(base: u32, exponent: i32): void {
  scale(TOP, base, exponent);
  scale(BELOW, base, exponent);
  scale(ABOVE, base, exponent);
  scale(BOTTOM, base, -exponent);
}

/** Takes a finite float's magnitude in hand, and gives a power of ten that is at most two below its digit count. */
function takeFloat(value: f64): i32 {
  const bits = reinterpret<u64>(abs(value));
  const biased = <i32>(bits >> FRACTION_BITS);
  const fraction = bits & (((<u64>1) << FRACTION_BITS) - 1);
  const mantissa = biased === 0 ? fraction : fraction | ((<u64>1) << FRACTION_BITS);
  const exponent = max(biased, 1) - 1 + LEAST_EXPONENT;
  assign(TOP, 4 * mantissa);
  assign(BOTTOM, 4);
  assign(ABOVE, 2);
  assign(BELOW, fraction === 0 && biased > 1 ? 1 : 2);
  scaleFraction(2, exponent);
  return <i32>floor(<f64>(exponent + 63 - <i32>clz(mantissa)) * 0.30102999566398);
}

function nextDigit(): u32 {
  scaleFraction(10, 1);
  return divide(TOP, BOTTOM);
}

/** Whether what is left in hand rounds the last digit up, with ties to even. */
function roundsUp(last: u64): bool {
  combine(SUM, TOP, 1, TOP);
  return compare(SUM, BOTTOM) + <i32>(last & 1) > 0;
}

/** Whether one more in the last place still reads back as the float. `even` floats own their boundaries. */
function canStopAbove(even: i32): bool {
  combine(SUM, TOP, 1, ABOVE);
  return compare(SUM, BOTTOM) + even > 0;
}

/** Writes the digits from `start` to `end`, with zeroes outside the `count` that there are. */
function writeRange(start: i64, end: i64, count: i32): void {
  for (let i = start; i < end; i++) writeByte(48 + (i >= 0 && i < count ? load<u8>(DIGITS + <usize>i) : 0));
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
      store<u8>(DIGITS + count++, digit + <u32>(above && (!below || roundsUp(digit))));
    }
  }
  const scientific = point > 21 || point < -5;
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
  const places = precision < 0 ? 6 : precision;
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

/** Digits past these can only break a tie, and one nonzero digit stands for them all. */
const MOST_SIGNIFICANT = 780;

let significant = 0;
let dropped: i64 = 0;
let inexact = false;

export function beginDecimal(): void {
  assign(TOP, 0);
  significant = 0;
  dropped = 0;
  inexact = false;
}

export function addDigit(digit: u32): void {
  if (significant < MOST_SIGNIFICANT) {
    multiplyAdd(TOP, 10, digit);
    if (!isZero(TOP)) significant++;
  } else {
    dropped++;
    if (digit !== 0) inexact = true;
  }
}

/** The float nearest to the digits so far times 10^`power`, with ties to even. */
export function endDecimal(power: i64): f64 {
  const magnitude = power + dropped + significant;
  if (isZero(TOP) || magnitude < -324) return 0;
  if (magnitude > 310) return Infinity;
  const tens = <i32>(power + dropped);
  if (significant <= 15 && abs(tens) <= 22) {
    // Both operands are exact, so one rounding gives the nearest float.
    let factor: f64 = 1;
    for (let i = abs(tens); i > 0; i--) factor *= 10;
    const digits = <f64>(bitLength(TOP) > 32 ? load<u64>(TOP, 4) : <u64>load<u32>(TOP, 4));
    return tens < 0 ? digits / factor : digits * factor;
  }
  multiplyAdd(TOP, 10, <u32>inexact);
  assign(BOTTOM, 1);
  assign(BELOW, 0);
  assign(ABOVE, 0);
  scaleFraction(10, tens - 1);

  // Scale to below 1, then take one bit at a time until the mantissa is full or the exponent is the least.
  let exponent = max(bitLength(TOP) - bitLength(BOTTOM) + 1, LEAST_EXPONENT);
  scaleFraction(2, -exponent);
  let mantissa: u64 = 0;
  for (; mantissa >> FRACTION_BITS === 0 && exponent > LEAST_EXPONENT; exponent--) {
    multiplyAdd(TOP, 2, 0);
    mantissa = 2 * mantissa + divide(TOP, BOTTOM);
  }
  // The mantissa's leading bit, and a carry out of it, add into the exponent field.
  const bits = ((<u64>(exponent - LEAST_EXPONENT)) << FRACTION_BITS) + mantissa + <u64>roundsUp(mantissa);
  return reinterpret<f64>(min(bits, reinterpret<u64>(Infinity)));
}
