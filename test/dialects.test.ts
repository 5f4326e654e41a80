import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { showStage } from "../compiler/apps/stages.js";
import { BlameError, instantiate, ProgramError } from "../compiler/host/index.js";
import { check, compile } from "../compiler/index.js";
import { DEFAULT_OPTIONS } from "../compiler/options.js";
import { PROGRAMS, smallCounts } from "./support/cases.js";
import { programOf, run } from "./support/in-process.js";
import { cli, scratch } from "./support/run.js";

const TRANSIENT = { semantics: "transient" };

function closures(text, dialect, optimize = false) {
  return showStage(programOf(text, undefined, dialect), "closures", { ...DEFAULT_OPTIONS, optimize });
}

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
}

describe("transient checks", () => {
  const core = PROGRAMS.filter(
    ({ name, text, exit, needsCli }) =>
      /^(data|blame|space|interpreter)/.test(name) &&
      exit === 0 &&
      !needsCli &&
      !/Refine|#:|shift|All|Exists/.test(text),
  );

  test.each(core)("$name gives the same output", async ({ text, input, file }) => {
    const options = { input: smallCounts(input), file };
    const { out } = await run(smallCounts(text), { ...options, optimize: false });
    expect(await run(smallCounts(text), { ...options, ...TRANSIENT })).toMatchObject({ out, exit: 0 });
  });

  test("only the casts that the value contradicts are listed, in the order of their places", async () => {
    const { err } = await run(
      `(define cell (ann (box (ann #t Dyn)) Dyn))
(define a (ann cell (Ref Float) "float"))
(define b (ann cell (Ref Bool) "bool"))
(define other (ann (ann (box (ann 1 Dyn)) Dyn) (Ref Int) "other"))
(unbox (ann cell (Ref Int) "int"))`,
      TRANSIENT,
    );
    expect(err.split("\n").slice(2)).toEqual([
      "The casts that may be responsible:",
      '  test.gtlc:2:16 "float"',
      '  test.gtlc:5:13 "int"',
      "",
    ]);
  });

  test("a cast wraps nothing, and a type that no cast reaches is not checked", async () => {
    const text = `(define (sum [v : (Vect Float)]) : Float (repeat (i 0 (vector-length v)) [s 0.0] (fl+ s (vector-ref v i))))
(sum (vector 2 0.5)) (unbox (ann (ann (box 1) Dyn) (Ref Int)))`;
    const shown = await closures(text, TRANSIENT);
    expect(shown).toContain("v : (Vect Float)");
    expect(shown.match(/is\?\[\w+\]/g)).toEqual(["is?[Int]"]);
    expect(shown).not.toContain("⟨(Ref Int");
  });

  test("a host's values are checked where they are read", async () => {
    const text = `(module m (exports Point first twice make)
(define-data Point (Point (Vect Int) (Int -> Int)))
(define (first [p : Point]) : Int (match p [(Point v f) (f (vector-ref v 0))]))
(define (twice [f : (Int -> Int)] [x : Int]) : Int (f (f x)))
(define (make) : Dyn (lambda () (lambda ([n : Int]) n))))`;
    const program = await instantiate((await compile(text, TRANSIENT)).wasm);
    const { first, twice, make } = program.exports;
    expect(first({ tag: "Point", fields: [[4n], (n) => n + 1n] })).toBe(5n);
    expect(thrownBy(() => first({ tag: "Point", fields: [program.vector(["four"]), (n) => n] })).message).toContain(
      "3:60: blame (transient): expected Int",
    );
    const error = thrownBy(() => make()()("no"));
    expect(error).toBeInstanceOf(BlameError);
    expect(error.message).toMatch(/^main.gtlc:5:\d+: blame \(transient\).*responsible:\n {2}main.gtlc:5:22$/s);
    expect(twice((n) => 2n * n, 3n)).toBe(12n);
  });

  test("a host gets what is inside a result as it is", async () => {
    const text = "(module m (exports f) (define (id x) x) (define (f) : (List (List Int)) (id (list 5 (list 6)))))";
    expect((await instantiate((await compile(text, TRANSIENT)).wasm)).exports.f()).toEqual([5n, [6n]]);
  });
});

describe("monotonic references", () => {
  test("a typed read or write tests nothing, even where the cell is cast", async () => {
    const shown = await closures(
      `(define (bump [v : (MVect Int)]) : Unit (mvector-set! v 0 (+ 1 (mvector-ref v 0)))) (bump (mvector 1 (ann 0 Dyn)))`,
    );
    const [body] = /^code @bump.*?\n\n/ms.exec(shown);
    expect(body).toMatch(/cell-read\[Int\].*cell-write\[Int\]/s);
    expect(body).not.toMatch(/tag|switch|if |⟨/);
  });

  test("a program that casts none builds to the same module under the flag", async () => {
    const text = fs.readFileSync("bench/programs/quicksort.gtlc", "utf8");
    expect((await compile(text, { references: "monotonic" })).wasm).toEqual((await compile(text)).wasm);
  });

  test("a cast is safe only if it cannot make the cell's type more precise, and is never blamed negatively", () => {
    const { casts } = check("(define (f [b : (MRef Int)]) : (MRef Int) (ann (ann b (MRef Dyn)) (MRef Int)))");
    expect(casts.map(({ from, safe }) => [from, safe])).toEqual([
      ["(MRef Dyn)", { positive: false, negative: true }],
      ["(MRef Int)", { positive: true, negative: true }],
    ]);
  });

  test("a library is not used again after blame has left a cell half refined", async () => {
    const { sum } = (
      await instantiate(
        (
          await compile(`(module m (exports sum)
(define (sum [good : Bool]) : Int (mvector-ref (ann (mvector 2 (ann (if good 1 "no") Dyn)) (MVect Int)) 1)))`)
        ).wasm,
      )
    ).exports;
    expect(sum(true)).toBe(1n);
    expect(thrownBy(() => sum(false))).toBeInstanceOf(BlameError);
    expect(thrownBy(() => sum(true))).toBeInstanceOf(ProgramError);
  });

  test("a library may pass plain data, and its reads and writes are listed as casts", async () => {
    const text = `(module m (exports words) (define b (ann (mbox "a") (MRef Dyn)))
(define (words [s : String]) : (List String) (mbox-set! b s) (list (munbox b))))`;
    expect((await instantiate((await compile(text)).wasm)).exports.words("b")).toEqual(["b"]);
    expect(
      check(text)
        .casts.filter(({ safe }) => !safe.positive)
        .map(({ to }) => to),
    ).toContain("the cell's own type");
  });

  test("a cell cannot cross to a host", () => {
    const [{ message, line }] = check("(module m (exports b)\n(define b (mbox 1)))").diagnostics;
    expect([line, message]).toEqual([2, expect.stringContaining("b could pass a cell")]);
  });
});

test("each command takes both flags, the cache tells them apart, and a wrong name is bad usage", () => {
  const cwd = scratch({ "a.gtlc": '(define b (box 1)) (box-set! (ann b (Ref Dyn) "p") #t) 7' });
  const exits = (command) =>
    [[], ["--semantics", "transient"], ["--references=monotonic"]].map((flags) =>
      cli([command, "a.gtlc", ...flags], { cwd }),
    );
  expect(exits("run").map(({ out, err }) => out || err.split("\n")[0])).toEqual([
    'a.gtlc:1:35: blame (negative) "p": expected Int, got Bool',
    "7\n",
    "a.gtlc:1:52: blame (positive): expected Int, got Bool",
  ]);
  expect(exits("trace").map(({ exit }) => exit)).toEqual([3, 0, 3]);
  expect(cli(["check", "--casts", "--references", "monotonic", "a.gtlc"], { cwd }).out).toContain(
    "(MRef Int) ⇒ (MRef Dyn)",
  );
  expect(cli(["run", "a.gtlc", "--semantics", "erased"], { cwd }).exit).toBe(2);
  expect(() => check("1", { semantics: "erased" })).toThrow(RangeError);
});
