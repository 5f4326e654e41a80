function fill(v: StaticArray<i64>, seed: i64): void {
  for (let i = 0, end = v.length; i < end; i++) v[i] = seed + i;
}

function copy(from: StaticArray<i64>, to: StaticArray<i64>): void {
  for (let i = 0, end = from.length; i < end; i++) to[i] = from[i];
}

export function main(n: i32): i64 {
  const a = new StaticArray<i64>(10000);
  const b = new StaticArray<i64>(10000);
  let total: i64 = 0;
  for (let round = 0; round < n; round++) {
    fill(a, round);
    copy(a, b);
    total += b[round % 10000];
  }
  return total;
}
