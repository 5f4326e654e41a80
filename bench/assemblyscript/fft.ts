function swap(v: StaticArray<f64>, i: i32, j: i32): void {
  const held = v[i];
  v[i] = v[j];
  v[j] = held;
}

function reverseBits(i: i32, size: i32): i32 {
  let reversed = 0;
  for (let rest = i, bit = 1; bit < size; rest >>= 1, bit *= 2) reversed = reversed * 2 + (rest & 1);
  return reversed;
}

function butterflies(re: StaticArray<f64>, im: StaticArray<f64>, half: i32): void {
  const angle = -Math.PI / half;
  const stepRe = Math.cos(angle);
  const stepIm = Math.sin(angle);
  for (let group = 0, groups = re.length / (2 * half); group < groups; group++) {
    let wRe: f64 = 1;
    let wIm: f64 = 0;
    for (let k = 0; k < half; k++) {
      const i = group * 2 * half + k;
      const j = i + half;
      const tRe = wRe * re[j] - wIm * im[j];
      const tIm = wRe * im[j] + wIm * re[j];
      re[j] = re[i] - tRe;
      im[j] = im[i] - tIm;
      re[i] += tRe;
      im[i] += tIm;
      const nextRe = wRe * stepRe - wIm * stepIm;
      wIm = wRe * stepIm + wIm * stepRe;
      wRe = nextRe;
    }
  }
}

function fft(re: StaticArray<f64>, im: StaticArray<f64>): void {
  const size = re.length;
  for (let i = 0; i < size; i++) {
    const j = reverseBits(i, size);
    if (i < j) {
      swap(re, i, j);
      swap(im, i, j);
    }
  }
  for (let half = 1; half < size; half *= 2) butterflies(re, im, half);
}

export function main(n: i32): i64 {
  const re = new StaticArray<f64>(4096);
  const im = new StaticArray<f64>(4096);
  let total: f64 = 0;
  for (let round = 0; round < n; round++) {
    for (let i = 0; i < 4096; i++) {
      re[i] = (i * (round + 1)) % 31;
      im[i] = 0;
    }
    fft(re, im);
    total = total + abs(re[132]) + abs(im[264]);
  }
  return <i64>total;
}
