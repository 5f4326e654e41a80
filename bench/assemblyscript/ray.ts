class Vec {
  constructor(
    readonly x: f64,
    readonly y: f64,
    readonly z: f64,
  ) {}
}

class Sphere {
  constructor(
    readonly centre: Vec,
    readonly radius: f64,
    readonly mirror: f64,
  ) {}
}

class Hit {
  constructor(
    readonly distance: f64,
    readonly index: i32,
  ) {}
}

function add(a: Vec, b: Vec): Vec {
  return new Vec(a.x + b.x, a.y + b.y, a.z + b.z);
}

function scale(k: f64, a: Vec): Vec {
  return new Vec(k * a.x, k * a.y, k * a.z);
}

function subtract(a: Vec, b: Vec): Vec {
  return add(a, scale(-1, b));
}

function dot(a: Vec, b: Vec): f64 {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

function unit(a: Vec): Vec {
  return scale(1 / sqrt(dot(a, a)), a);
}

const FAR: f64 = 1e30;
const light = unit(new Vec(1, 3, -2));
const scene = new StaticArray<Sphere>(12);
for (let i = 0; i < 12; i++) {
  const centre = new Vec(<f64>(2 * (i % 4) - 3), <f64>(2 * (i / 4) - 2), <f64>(7 + (i % 3)));
  scene[i] = new Sphere(centre, 0.9, 0.2 * <f64>(i % 4));
}

function distanceTo(sphere: Sphere, origin: Vec, direction: Vec): f64 {
  const offset = subtract(sphere.centre, origin);
  const along = dot(offset, direction);
  const inside = along * along + sphere.radius * sphere.radius - dot(offset, offset);
  if (inside < 0) return FAR;
  const distance = along - sqrt(inside);
  return distance > 0.0001 ? distance : FAR;
}

function nearest(origin: Vec, direction: Vec): Hit {
  let best = new Hit(FAR, -1);
  for (let i = 0; i < scene.length; i++) {
    const distance = distanceTo(scene[i], origin, direction);
    if (distance < best.distance) best = new Hit(distance, i);
  }
  return best;
}

function trace(origin: Vec, direction: Vec, bounces: i32): f64 {
  const hit = nearest(origin, direction);
  if (hit.index < 0) return 0.1;
  const sphere = scene[hit.index];
  const point = add(origin, scale(hit.distance, direction));
  const normal = unit(subtract(point, sphere.centre));
  const lit = nearest(point, light).index < 0 ? max<f64>(0, dot(normal, light)) : 0;
  if (bounces === 0) return lit;
  const onward = subtract(direction, scale(2 * dot(direction, normal), normal));
  return lit + sphere.mirror * trace(point, onward, bounces - 1);
}

function across(i: i32, n: i32): f64 {
  return <f64>i / <f64>n - 0.5;
}

export function main(n: i32): i64 {
  let total: f64 = 0;
  for (let pixel = 0; pixel < n * n; pixel++) {
    total += trace(new Vec(0, 0, 0), unit(new Vec(across(pixel % n, n), across(pixel / n, n), 1)), 3);
  }
  return <i64>total;
}
