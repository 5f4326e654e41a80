// generator.gtlc, with a JavaScript generator. A first run lets the engine optimise it.
import fs from "node:fs";

function* numbers(n) {
  for (let i = 0; i < n; i++) yield i & 255;
}

function total(n) {
  let sum = 0;
  for (const x of numbers(n)) sum += x;
  return sum;
}

const size = Number(fs.readFileSync(0, "utf8"));
for (let i = 0; i < 20; i++) total(size >> 5);
const start = performance.now();
const sum = total(size);
console.error(`time (sec): ${((performance.now() - start) / 1000).toFixed(6)}`);
console.log(sum);
