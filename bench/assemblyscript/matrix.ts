function makeMatrix(n: i32, step: i32): StaticArray<f64> {
  const m = new StaticArray<f64>(n * n);
  for (let i = 0; i < n * n; i++) m[i] = (i * step) % 17;
  return m;
}

function multiply(a: StaticArray<f64>, b: StaticArray<f64>, n: i32): StaticArray<f64> {
  const c = new StaticArray<f64>(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      let sum: f64 = 0;
      for (let k = 0; k < n; k++) sum += a[i * n + k] * b[k * n + j];
      c[i * n + j] = sum;
    }
  }
  return c;
}

export function main(n: i32): i64 {
  const c = multiply(makeMatrix(n, 3), makeMatrix(n, 5), n);
  let sum: f64 = 0;
  for (let i = 0; i < n * n; i++) sum += c[i];
  return <i64>sum;
}
