/** Floats are turned into decimal digits and back exactly. The number in hand is always the fraction TOP / BOTTOM. */
import { HALF_WORD_SIZE } from "../layout";
import { BIGNUM_SIZE, combine, compare, scale } from "./bignum";

export const TOP = memory.data(BIGNUM_SIZE, HALF_WORD_SIZE);
export const BOTTOM = memory.data(BIGNUM_SIZE, HALF_WORD_SIZE);
/** Half the distance to the next float below and above, over BOTTOM. */
export const BELOW = memory.data(BIGNUM_SIZE, HALF_WORD_SIZE);
export const ABOVE = memory.data(BIGNUM_SIZE, HALF_WORD_SIZE);
const SUM = memory.data(BIGNUM_SIZE, HALF_WORD_SIZE);

export const FRACTION_BITS = 52;
export const LEAST_EXPONENT = -1074;

export function scaleFraction(base: u32, exponent: i32): void {
  scale(TOP, base, exponent);
  scale(BELOW, base, exponent);
  scale(ABOVE, base, exponent);
  scale(BOTTOM, base, -exponent);
}

/** Whether what is left in hand rounds the last digit up, with ties to even. */
export function roundsUp(last: u64): bool {
  combine(SUM, TOP, 1, TOP);
  return compare(SUM, BOTTOM) + <i32>(last & 1) > 0;
}

/** Whether one more in the last place still reads back as the float. `even` floats own their boundaries. */
export function canStopAbove(even: i32): bool {
  combine(SUM, TOP, 1, ABOVE);
  return compare(SUM, BOTTOM) + even > 0;
}
