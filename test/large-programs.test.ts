/** Large programs, and those whose naive code would be quadratic. */
import { expect, test } from "vitest";
import { compile, runWasm } from "./support/in-process.js";
import { cli, scratch } from "./support/run.js";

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
  // At -O2 the small one may come to almost nothing.
  const small = await compile(program(100), { optimize: false });
  for (const optimize of [false, true]) {
    const large = await compile(program(400), { optimize });
    expect(large.length).toBeLessThan(5 * small.length);
    expect(runWasm(large, { collectAlways: true }).out).toBe(`${result(400)}\n`);
  }
});

/** In one program, since starting the command line costs more than most of these do. */
test("long, deep, wide and doubling programs compile and run", () => {
  const parts = {
    definitions: [`(define (f0 x) x) ${range(3000, (i) => `(define (f${i + 1} x) (f${i} (+ x 1)))`)} (f3000 n)`, 3007],
    list: [`(foldl + 0 (list ${range(3000, (i) => `(+ n ${i})`)}))`, 4519500],
    cond: [`(let loop ([i 2990]) (cond ${range(3000, (i) => `[(= i ${i}) (loop (+ i n))]`)} [else i]))`, 3004],
    switch: [`(switch (* n 400) ${range(3000, (i) => `[(${i}) ${2 * i}]`)} [else 0])`, 5600],
    body: [`(let ([b (box n)]) ${range(3000, () => "(box-set! b (+ (unbox b) 1))")} (unbox b))`, 3007],
    nested: [`${range(1000, (i) => `(repeat (i${i} 0 1) [a 0]`)} n${")".repeat(1000)}`, 7],
    string: [`(string-length "${"aλ".repeat(500_000)}")`, 1000000],
    parameters: [`((ann (lambda (${range(200, (i) => `[x${i} : Int]`)}) (+ x0 x199)) Dyn) ${range(200, String)})`, 199],
    aliases: [
      `(define-type T0 Int) ${range(100, (i) => `(define-type T${i + 1} (T${i} -> T${i}))`)} (is? (ann (ann (lambda (x) x) T100) Dyn) Function)`,
      "#t",
    ],
    modules: ["(g199 n)", 207],
  };
  const modules = Array.from({ length: 200 }, (_, i) => [
    `m${i}.gtlc`,
    `(module m${i} (imports ${i > 0 ? `m${i - 1}` : ""}) (exports g${i}) (define (g${i} x) (+ 1 ${i > 0 ? `(g${i - 1} x)` : "x"})))`,
  ]);
  const [texts, results] = [0, 1].map((column) =>
    Object.values(parts)
      .map((part) => `${part[column]}\n`)
      .join(""),
  );
  const cwd = scratch({
    ...Object.fromEntries(modules),
    "a.gtlc": `(module a (imports m199) (define n (read-int)) ${texts})`,
  });
  expect(cli(["run", "a.gtlc"], { cwd, input: "7" })).toEqual({ out: results, err: "", exit: 0 });
});

test("a tail call that is cut out of a large function still takes no stack", () => {
  const text = `(define (loop [i : Int]) : Int (cond [(= i 0) 1] ${range(1500, (i) => `[(= i ${-1 - i}) 0]`)} [else (ann (loop (- i 1)) Dyn)])) (loop 50000)`;
  expect(cli(["run", "-O0", "--max-stack", "256K", "a.gtlc"], { cwd: scratch({ "a.gtlc": text }) }).out).toBe("1\n");
});

test("a file with too much in it is refused by name", () => {
  const { exit, err } = cli(["check", "a.gtlc"], { cwd: scratch({ "a.gtlc": "1\n".repeat(2_000_001) }) });
  expect([exit, err.split("\n")[0]]).toEqual([
    1,
    expect.stringMatching(/^a.gtlc:2000001:1: error: .* limit of 2000000 /),
  ]);
});
