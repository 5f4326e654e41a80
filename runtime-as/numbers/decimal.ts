/** The float that is nearest to some decimal digits. */
import { assign, bitLength, divide, isZero, multiplyAdd, toWord } from "./bignum";
import { ABOVE, BELOW, BOTTOM, FRACTION_BITS, LEAST_EXPONENT, roundsUp, scaleFraction, TOP } from "./fraction";

/** Digits past these can only break a tie, and one nonzero digit stands for them all. */
const MOST_SIGNIFICANT = 780;
// Any number outside these powers of ten is 0 or infinite as a float.
const LEAST_MAGNITUDE = -324;
const MOST_MAGNITUDE = 310;
// A float holds exactly any integer of this many digits, and ten to this power.
const MOST_EXACT_DIGITS = 15;
const MOST_EXACT_POWER = 22;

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
  if (isZero(TOP) || magnitude < LEAST_MAGNITUDE) return 0;
  if (magnitude > MOST_MAGNITUDE) return Infinity;
  const tens = <i32>(power + dropped);
  if (significant <= MOST_EXACT_DIGITS && abs(tens) <= MOST_EXACT_POWER) {
    // Both operands are exact, so one rounding gives the nearest float.
    let factor: f64 = 1;
    for (let i = abs(tens); i > 0; i--) factor *= 10;
    const digits = <f64>toWord(TOP);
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
