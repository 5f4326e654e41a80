/** Programs whose naive code would be quadratic. */
import { expect, test } from "vitest";
import { compile, runWasm } from "./support/in-process.js";

const range = (count, item) => Array.from({ length: count }, (_, i) => item(i)).join(" ");

const TABLE = (n) => `(define t (tuple ${range(n, (i) => `(tuple ${i} (box ${i}))`)})) t`;

const LIVE_CALLS = (n) => `(define (f x) (box x))
(define (g a) (let* (${range(n, (i) => `[x${i} (f ${i})]`)})
  (repeat (i 0 2) (box-set! x0 (+ (unbox x0) (unbox x1))))
  (if a ((lambda () (+ ${range(n, (i) => `(unbox x${i})`)}))) (g #t))))
(g #f)`;

test.each([
  ["a table of tuples", TABLE, (n) => `(tuple ${range(n, (i) => `(tuple ${i} #&${i})`)})`],
  ["many live results", LIVE_CALLS, (n) => String((n * (n - 1)) / 2 + 2)],
])("%s compiles to code of linear size", async (_, program, result) => {
  for (const optimize of [false, true]) {
    const [small, large] = [await compile(program(100), { optimize }), await compile(program(400), { optimize })];
    expect(large.length).toBeLessThan(5 * small.length);
    expect(runWasm(large, { collectAlways: true }).out).toBe(`${result(400)}\n`);
  }
});
