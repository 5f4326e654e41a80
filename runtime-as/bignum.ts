/**
 * Natural numbers of up to 5,120 bits, enough to hold any float and any decimal that rounds to one exactly.
 * A number is [ limb count | 32-bit limbs, least first … ] with no leading zero limb.
 */

export const BIGNUM_SIZE = 4 + 160 * 4;

function limb(n: usize, i: u32): u64 {
  return i < load<u32>(n) ? <u64>load<u32>(n + 4 * i, 4) : 0;
}

function setLimb(n: usize, i: u32, value: u64): void {
  store<u32>(n + 4 * i, <u32>value, 4);
}

function trim(n: usize, limbs: u32): void {
  let count = limbs;
  while (count > 0 && load<u32>(n + 4 * count) === 0) count--;
  store<u32>(n, count);
}

export function assign(n: usize, value: u64): void {
  store<u64>(n, value, 4);
  trim(n, 2);
}

export function isZero(n: usize): bool {
  return load<u32>(n) === 0;
}

export function bitLength(n: usize): i32 {
  const count = load<u32>(n);
  return count === 0 ? 0 : 32 * count - clz(load<u32>(n + 4 * count));
}

/** n = n × factor + addend */
export function multiplyAdd(n: usize, factor: u32, addend: u32): void {
  const count = load<u32>(n);
  let carry = <u64>addend;
  for (let i: u32 = 0; i <= count; i++) {
    carry += limb(n, i) * factor;
    setLimb(n, i, carry);
    carry >>= 32;
  }
  trim(n, count + 1);
}

/** n = n × base^exponent, or n as it is if the exponent is negative. The base is at most 10. */
export function scale(n: usize, base: u32, exponent: i32): void {
  for (let left = exponent; left > 0; ) {
    let factor: u32 = 1;
    for (; left > 0 && factor < 1 << 28; left--) factor *= base;
    multiplyAdd(n, factor, 0);
  }
}

/** result = a + sign × b, which must not be negative. */
export function combine(result: usize, a: usize, sign: i64, b: usize): void {
  const count = max(load<u32>(a), load<u32>(b));
  let carry: i64 = 0;
  for (let i: u32 = 0; i <= count; i++) {
    carry += <i64>limb(a, i) + sign * <i64>limb(b, i);
    setLimb(result, i, carry);
    carry >>= 32;
  }
  trim(result, count + 1);
}

/** Negative, zero or positive, as a - b is. */
export function compare(a: usize, b: usize): i32 {
  for (let i = max(load<u32>(a), load<u32>(b)); i-- > 0; ) {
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
