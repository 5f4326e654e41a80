function randomNumbers(n: i32): StaticArray<i64> {
  const v = new StaticArray<i64>(n);
  let seed: i64 = 42;
  for (let i = 0; i < n; i++) {
    v[i] = seed;
    seed = (seed * 48271) % 2147483647;
  }
  return v;
}

function swap(v: StaticArray<i64>, i: i32, j: i32): void {
  const held = v[i];
  v[i] = v[j];
  v[j] = held;
}

function partition(v: StaticArray<i64>, low: i32, high: i32): i32 {
  const pivot = v[high];
  let next = low;
  for (let i = low; i < high; i++) if (v[i] < pivot) swap(v, i, next++);
  swap(v, next, high);
  return next;
}

function sort(v: StaticArray<i64>, low: i32, high: i32): void {
  if (low >= high) return;
  const middle = partition(v, low, high);
  sort(v, low, middle - 1);
  sort(v, middle + 1, high);
}

export function main(n: i32): i64 {
  const v = randomNumbers(n);
  sort(v, 0, n - 1);
  let hash: i64 = 0;
  for (let i = 0; i < n; i++) hash = (hash * 31 + v[i]) % 1000000007;
  return hash;
}
