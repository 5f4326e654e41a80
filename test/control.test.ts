/** What is claimed of `shift` and `reset`, besides the outcomes of the programs in programs/. */
import { describe, expect, test } from "vitest";
import { showStage } from "../compiler/apps/stages.js";
import { instantiate } from "../compiler/host/index.js";
import { check } from "../compiler/index.js";
import { DEFAULT_OPTIONS } from "../compiler/options.js";
import { traceProgram } from "../compiler/reference/run.js";
import { compile, memoryStreams, programOf } from "./support/in-process.js";

function rulesOf(text) {
  const streams = memoryStreams();
  traceProgram(programOf(text), "B", streams, 100);
  return streams.text().out;
}

test("λB reduces shift and reset itself, and a trace shows the continuation", () => {
  const lines = rulesOf("(ann (reset (+ 5 (shift k (k 1)))) Int)");
  expect(lines).toMatch(/SHIFT .*\(lambda \(\[x : Int\]\) \(reset \(\(\+ 5 x\) : Int ⇒\[[\d:]+\] Dyn\)\)\)/);
  expect(lines).toMatch(/RESET[\s\S]*RESET[\s\S]*"6\\n"/);
});

test("a cast on a function puts the casts of R_WRAP around its call", () => {
  const lines = rulesOf('(reset ((ann (ann not Dyn) (Bool -> Bool #:answer Bool Int) "p") #t))');
  expect(lines).toMatch(/WRAP .*\(shift k\S* \(\(reset \(\(k.* : Bool ⇒\[¬p\] Dyn\)\) : Dyn ⇒\[p\] Int\)\)/);
});

test.each([
  ["(Int -> Int #:answer Bool Int)", "(Int -> Int)", { positive: true, negative: false }],
  ["(Int -> Int)", "(Int -> Int #:answer Bool Int)", { positive: false, negative: true }],
  ["(Int -> Int #:answer Dyn Int)", "(Int -> Int #:answer Bool Dyn)", { positive: true, negative: true }],
])("Figure 2.5 on %s ⇒ %s", (from, to, safe) => {
  expect(check(`(lambda ([f : ${from}]) (ann f ${to}))`).casts).toMatchObject([{ safe }]);
});

test("a function that cannot capture stays in direct style", async () => {
  const text = `(define (plain [n : Int]) : Int (if (= n 0) 0 (+ 1 (plain (- n 1)))))
    (define (pause [n : Int]) : Int (shift k (k n)))
    (define (caller [n : Int]) : Int (pause (plain n)))
    (define (walled [n : Int]) : Int (reset (caller n)))
    (tuple walled pause)`;
  const shown = await showStage(programOf(text), "S", DEFAULT_OPTIONS);
  const typeOf = (name) => new RegExp(`\\(define ${name} : (.*?)\\s+\\(lambda`).exec(shown)[1];
  expect(["plain", "walled", "caller"].map(typeOf)).toEqual([
    "(Int -> Int)",
    "(Int -> Int)",
    "(Int (Int -> Dyn) -> Dyn)",
  ]);
});

describe.each([true, false])("a host, with optimize: %s,", (optimize) => {
  const LIBRARY = `(module library (exports escape twice through unwrap wrapped resume)
    (extern call : ((-> Int) -> Int))
    (define-data Job (Job (Int -> Int)))
    (define (escape [n : Int]) : Int (+ 1 (shift k n)))
    (define (twice [f : (Int -> Int)]) : Int (reset (f (shift k (+ (k 1) (k 2))))))
    (define (through) : Int (reset (+ 100 (call (lambda () (+ 1 (shift k 5)))))))
    (define (unwrap [j : Job]) : Int (match j [(Job f) (reset (+ 1 (f (shift k (k (k 0))))))]))
    (define (wrapped) : Job (Job escape))
    (define (resume) : (Int -> Int) (reset (* 2 (shift k k)))))`;

  test("delimits each call that it makes", async () => {
    const { exports } = await instantiate(await compile(LIBRARY, { optimize }), {
      imports: { call: (f) => 10n * f() },
    });
    const tenfold = (n) => 10n * n;
    expect([exports.escape(7), exports.twice(tenfold), exports.through()]).toEqual([7n, 30n, 150n]);
    expect([exports.unwrap({ tag: "Job", fields: [tenfold] }), exports.wrapped().fields[0](3)]).toEqual([11n, 3n]);
    const k = exports.resume();
    expect([k(1), k(2)]).toEqual([2n, 4n]);
  });
});
