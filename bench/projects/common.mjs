/** What the JavaScript peers and drivers share. */
import fs from "node:fs";

export function digest(sum, n) {
  return (sum * 131 + n) % 99999989;
}

/** A function that gives a number below its argument. */
export function makeRandom(seed) {
  let state = seed;
  return (bound) => {
    state = (state * 48271) % 2147483647;
    return state % bound;
  };
}

/** Reads the size, and prints the answer and the time as the programs do. */
export function measure(work) {
  const size = Number(fs.readFileSync(0, "utf8"));
  const start = performance.now();
  const answer = work(size);
  console.error(`time (sec): ${((performance.now() - start) / 1000).toFixed(6)}`);
  console.log(String(answer));
}
