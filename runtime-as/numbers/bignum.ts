/**
 * Natural numbers of up to 5,120 bits, enough to hold any float and any decimal that rounds to one exactly.
 *
 *   [ limb count | 32-bit limbs, least first, with no leading zero … ]
 */
import { HALF_WORD_SIZE } from "../layout";

const BIGNUM_COUNT = 0;
const BIGNUM_LIMBS = 4;
const LIMB_BITS = 32;
const MOST_LIMBS = 160;
export const BIGNUM_SIZE = BIGNUM_LIMBS + MOST_LIMBS * HALF_WORD_SIZE;

/** A factor below this can be multiplied by ten, and still fit in a limb. */
const MOST_FACTOR: u32 = 1 << 28;

function limbCount(n: usize): u32 {
  return load<u32>(n, BIGNUM_COUNT);
}

function storedLimb(n: usize, i: u32): u32 {
  return load<u32>(n + i * HALF_WORD_SIZE, BIGNUM_LIMBS);
}

/** The limb that is last if there are `count`. */
function topLimb(n: usize, count: u32): u32 {
  return load<u32>(n + count * HALF_WORD_SIZE, BIGNUM_LIMBS - HALF_WORD_SIZE);
}

function limb(n: usize, i: u32): u64 {
  return i < limbCount(n) ? <u64>storedLimb(n, i) : 0;
}

function setLimb(n: usize, i: u32, value: u64): void {
  store<u32>(n + i * HALF_WORD_SIZE, <u32>value, BIGNUM_LIMBS);
}

function trim(n: usize, limbs: u32): void {
  let count = limbs;
  while (count > 0 && topLimb(n, count) === 0) count--;
  store<u32>(n, count, BIGNUM_COUNT);
}

export function assign(n: usize, value: u64): void {
  store<u64>(n, value, BIGNUM_LIMBS);
  trim(n, 2);
}

/** Of a number that has at most 64 bits. */
export function toWord(n: usize): u64 {
  return (limb(n, 1) << LIMB_BITS) | limb(n, 0);
}

export function isZero(n: usize): bool {
  return limbCount(n) === 0;
}

export function bitLength(n: usize): i32 {
  const count = limbCount(n);
  return count === 0 ? 0 : LIMB_BITS * count - clz(topLimb(n, count));
}

/** n = n × factor + addend */
export function multiplyAdd(n: usize, factor: u32, addend: u32): void {
  const count = limbCount(n);
  let carry = <u64>addend;
  for (let i: u32 = 0; i <= count; i++) {
    carry += limb(n, i) * factor;
    setLimb(n, i, carry);
    carry >>= LIMB_BITS;
  }
  trim(n, count + 1);
}

/** n = n × base^exponent, or n as it is if the exponent is negative. The base is at most 10. */
export function scale(n: usize, base: u32, exponent: i32): void {
  for (let left = exponent; left > 0; ) {
    let factor: u32 = 1;
    for (; left > 0 && factor < MOST_FACTOR; left--) factor *= base;
    multiplyAdd(n, factor, 0);
  }
}

/** result = a + sign × b, which must not be negative. */
export function combine(result: usize, a: usize, sign: i64, b: usize): void {
  const count = max(limbCount(a), limbCount(b));
  let carry: i64 = 0;
  for (let i: u32 = 0; i <= count; i++) {
    carry += <i64>limb(a, i) + sign * <i64>limb(b, i);
    setLimb(result, i, carry);
    carry >>= LIMB_BITS;
  }
  trim(result, count + 1);
}

/** Negative, zero or positive, as a - b is. */
export function compare(a: usize, b: usize): i32 {
  for (let i = max(limbCount(a), limbCount(b)); i-- > 0; ) {
    if (limb(a, i) !== limb(b, i)) return limb(a, i) < limb(b, i) ? -1 : 1;
  }
  return 0;
}

/** Leaves the remainder in n and gives the quotient, which must be small. */
export function divide(n: usize, divisor: usize): u32 {
  let quotient: u32 = 0;
  for (; compare(n, divisor) >= 0; quotient++) combine(n, n, -1, divisor);
  return quotient;
}
