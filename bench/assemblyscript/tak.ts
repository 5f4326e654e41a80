function tak(x: i64, y: i64, z: i64): i64 {
  return y < x ? tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) : z;
}

export function main(n: i32): i64 {
  return tak(3 * n, 2 * n, n);
}
