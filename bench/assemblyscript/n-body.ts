function makeBody(i: i32): StaticArray<f64> {
  const body = new StaticArray<f64>(7);
  const radius: f64 = 3 * i;
  body[0] = radius;
  body[2] = 0.05 * radius;
  body[4] = i === 0 ? 0 : sqrt(40 / radius);
  body[6] = i === 0 ? 40 : 0.002;
  return body;
}

function attract(a: StaticArray<f64>, b: StaticArray<f64>, dt: f64): void {
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  const dz = b[2] - a[2];
  const square = dx * dx + dy * dy + dz * dz;
  const scale = dt / (square * sqrt(square));
  const onA = scale * b[6];
  const onB = -(scale * a[6]);
  a[3] += dx * onA;
  a[4] += dy * onA;
  a[5] += dz * onA;
  b[3] += dx * onB;
  b[4] += dy * onB;
  b[5] += dz * onB;
}

function advance(bodies: StaticArray<StaticArray<f64>>, dt: f64): void {
  const count = bodies.length;
  for (let i = 0; i < count; i++) {
    for (let j = i + 1; j < count; j++) attract(bodies[i], bodies[j], dt);
  }
  for (let i = 0; i < count; i++) {
    const body = bodies[i];
    for (let axis = 0; axis < 3; axis++) body[axis] += dt * body[axis + 3];
  }
}

export function main(n: i32): i64 {
  const bodies = new StaticArray<StaticArray<f64>>(5);
  for (let i = 0; i < 5; i++) bodies[i] = makeBody(i);
  for (let step = 0; step < n; step++) advance(bodies, 0.001);
  return <i64>(bodies[1][0] * 1000000);
}
