/** The float functions that Wasm has no instruction for. Being in the module, they give the same bits in every host. */

export function flexpt(x: f64, y: f64): f64 {
  // Here C and IEEE 754 give 1, where the library follows JavaScript and gives NaN.
  return x === 1 || (x === -1 && abs(y) === Infinity) ? 1 : x ** y;
}

export function flmodulo(x: f64, y: f64): f64 {
  return x % y;
}

export function flexp(x: f64): f64 {
  return Math.exp(x);
}

export function fllog(x: f64): f64 {
  return Math.log(x);
}

export function flsin(x: f64): f64 {
  return Math.sin(x);
}

export function flcos(x: f64): f64 {
  return Math.cos(x);
}

export function fltan(x: f64): f64 {
  return Math.tan(x);
}

export function flasin(x: f64): f64 {
  return Math.asin(x);
}

export function flacos(x: f64): f64 {
  return Math.acos(x);
}

export function flatan(x: f64): f64 {
  return Math.atan(x);
}
