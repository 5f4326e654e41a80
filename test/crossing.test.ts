/** What a cast of a list or a tree costs, counted in the bytes that it allocates. -O0 keeps every cast. */
import fs from "node:fs";
import { expect, test } from "vitest";
import { instantiate } from "../compiler/host/index.js";
import { caseOf, expectOutcome } from "./support/cases.js";
import { compile, run, runOn, runWasm, visible } from "./support/in-process.js";

const TREES = `(define-data (Tree A) (Leaf A) (Fork (Tree A) (Tree A)))
  (define (depth t) (match t [(Leaf _) 0] [(Fork l _) (+ 1 (depth l))]))`;

/** These take quadratic or exponential time if a cast copies, as it does in the reference evaluators. Each reads its size. */
const LONG_CROSSINGS = fs
  .readdirSync("test/long-crossings")
  .map((name) => caseOf(name, fs.readFileSync(`test/long-crossings/${name}`, "utf8")));

test.each(LONG_CROSSINGS)("$name, at its full size and beside λB at a small one", async (program) => {
  const small = program.name.startsWith("shared") ? "6" : "20";
  const reference = visible(await runOn("B", program.text, { input: small }));
  for (const optimize of [false, true]) {
    const wasm = await compile(program.text, { optimize, ...program.limits });
    expectOutcome(program, runWasm(wasm, { input: program.input }));
    expect(visible(runWasm(wasm, { input: small, collectAlways: true }))).toEqual(reference);
  }
});

/** The bytes that each further round allocates, for a program that reads a length and a number of rounds. */
async function bytesPerRound(text, length) {
  const wasm = await compile(`(define n (read-int)) (define rounds (read-int)) ${text}`, { optimize: false });
  const [few, many] = [100, 1100].map((rounds) => runWasm(wasm, { input: `${length} ${rounds}` }));
  expect([few.err, many.err]).toEqual(["", ""]);
  return (many.statistics.allocated - few.statistics.allocated) / 1000;
}

test.each([
  ["numbers", "Int", "1"],
  ["tuples", "(Tuple Int String)", '(tuple 1 "a")'],
  ["functions", "(Int -> Int)", "(lambda ([x : Int]) x)"],
  ["boxes", "(Ref Int)", "(box 1)"],
  ["lists", "(List Int)", "(range 0 50)"],
])("a list of %s goes to untyped code and back in constant time", async (_, element, value) => {
  const text = `(define (same x) x)
    (define l (repeat (i 0 rounds) [l : (List ${element}) (replicate n ${value})] (same l)))`;
  expect(await bytesPerRound(text, 5000)).toBeLessThan(40);
});

test("so does a list whose elements are sealed on the way", async () => {
  const text = `(define (same x) x)
    (define #:forall (A) (send [l : (List A)]) : (List A) (same l))
    (define l (repeat (i 0 rounds) [l : (List Int) (range 0 n)] (send l)))`;
  expect(await bytesPerRound(text, 20_000)).toBeLessThan(5000);
});

test("a cast that wraps every function of a list takes constant time, and each keeps one coercion", async () => {
  const text = `(define (loosen [l : (List (Dyn -> Dyn))]) : (List (Dyn -> Dyn)) l)
    (define l (repeat (i 0 rounds) [l : (List (Int -> Int)) (loosen (replicate n (lambda (x) x)))] (loosen l)))
    ((last l) 1)`;
  expect(await bytesPerRound(text, 5000)).toBeLessThan(40);
});

test.each([false, true])(
  "a check that has passed is not made again, with collections in between: %s",
  async (churns) => {
    const text = `(define (build n acc) (if (= n 0) acc (build (- n 1) (Cons (tuple n 0.5) acc))))
    (define (head [l : (List (Tuple Int Float))]) : Int (match l [(Cons (tuple k _) _) k] [(Nil) 0]))
    (define loose (build n (Nil)))
    (repeat (i 0 rounds) [sum 0] (+ sum (vector-length (vector ${churns ? 2000 : 0} 0)) (head (Cons (tuple i 0.5) loose))))`;
    expect((await bytesPerRound(text, 20_000)) - (churns ? 16_000 : 0)).toBeLessThan(1000);
  },
);

test.each([true, false])("a value of few objects and very many paths stays small, optimised: %s", async (optimize) => {
  const text = `${TREES}
    (define (full [n : Int]) : (Tree Int) (if (= n 0) (Leaf 1) (let ([t (full (- n 1))]) (Fork t t))))
    (define (loose n) (if (= n 0) (Leaf (if (< n 0) "never" 1)) (let ([t (loose (- n 1))]) (Fork t t))))
    (depth (full 60))
    (depth (ann (loose 60) (Tree Int)))`;
  const { out, statistics } = await run(text, { optimize, maxHeap: 2 ** 22 });
  expect(out).toBe("60\n60\n");
  expect(statistics.allocated).toBeLessThan(100_000);
});

test("the copy that a check has made dies with its source", async () => {
  const text = `(define (build n acc) (if (= n 0) acc (build (- n 1) (Cons n acc))))
    (define (head [l : (List Int)]) : Int (first l))
    (repeat (i 0 2000) [sum 0] (+ sum (head (build 1000 (Nil)))))`;
  const { out, statistics } = await run(text, { optimize: false });
  expect(out).toBe("2000\n");
  expect(statistics.peakLive).toBeLessThan(60_000);
});

test("casts that each make a new copy leave no chain of copies behind a live source", async () => {
  const text = `(define (left [l : (List (Tuple Int Dyn))]) : (List (Tuple Dyn Int)) l)
    (define start : (List (Tuple Int Dyn)) (map (lambda ([n : Int]) (tuple n n)) (range 0 500)))
    (length (repeat (i 0 1000) [l : (List (Tuple Int Dyn)) start] (left l)))
    (length start)`;
  const { out, statistics } = await run(text, { optimize: false });
  expect(out).toBe("500\n500\n");
  expect(statistics.peakLive).toBeLessThan(150_000);
});

test("a host reads a list or a tree through its proxy", async () => {
  const text = `(module lib (exports squares tree same) ${TREES}
    (define (squares [n : Int]) : (List Int) (map (lambda ([i : Int]) (* i i)) (range 0 n)))
    (define (tree) : (Tree Float) (Fork (Leaf 0.5) (Leaf 1.5)))
    (define (same [l : (List (Int -> Int))]) : (List (Int -> Int)) l))`;
  const { exports } = await instantiate(await compile(text, { optimize: false }));
  const leaf = (x) => ({ tag: "Leaf", fields: [x] });
  expect(exports.squares(4)).toEqual([0n, 1n, 4n, 9n]);
  expect(exports.tree()).toEqual({ tag: "Fork", fields: [leaf(0.5), leaf(1.5)] });
  expect(exports.same([(n) => n + 1n, (n) => n * 2n]).map((f) => f(5n))).toEqual([6n, 10n]);
});

test("casts at many places that make the same check share one copy", async () => {
  const text = `(define (build n acc) (if (= n 0) acc (build (- n 1) (Cons n acc))))
    (define loose (build 20000 (Nil)))
    (define (size [l : (List Int)]) : Int (length l))
    (+ ${"(size loose) ".repeat(40)})`;
  const { out, statistics } = await run(text, { optimize: false });
  expect(out).toBe("800000\n");
  expect(statistics.allocated).toBeLessThan(1_000_000);
});

test("a list of functions that passes two checks keeps the blame of each", async () => {
  const text = `(define loose (ann (replicate 40 (ann (lambda (x) #t) Dyn)) Dyn))
    (length (ann loose (List (Int -> Int)) "one"))
    ((last (ann loose (List (Int -> Int)) "two")) 1)`;
  expect((await run(text, { optimize: false })).err).toContain('blame (positive) "two"');
});
