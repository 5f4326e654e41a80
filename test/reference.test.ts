/** The reference evaluators, `trace` and `check --casts`, as a user meets them. */
import { describe, expect, test } from "vitest";
import { typesCast } from "../compiler/ir/calculi/typing.js";
import { assertWellTyped } from "../compiler/ir/calculi/well-typed.js";
import { INT } from "../compiler/ir/types/type.js";
import { traceProgram } from "../compiler/reference/run.js";
import { memoryStreams, programOf, runOn } from "./support/in-process.js";
import { cli, scratch } from "./support/run.js";

const oddEven = (n) => `(define (odd? [n : Int]) : Bool (if (= n 0) #f (even? (- n 1))))
(define (even? n) (if (= n 0) #t (odd? (- n 1))))
(odd? ${n})`;

function trace(text, calculus, steps = 10_000) {
  const streams = memoryStreams();
  traceProgram(programOf(text), calculus, streams, steps);
  return streams.text().out.trimEnd().split("\n").slice(1);
}

function mostPending(n, calculus) {
  return Math.max(...trace(oddEven(n), calculus).map((line) => Number(line.slice(18, 24))));
}

describe("trace", () => {
  test.each(["B", "C"])("shows casts piling up in λ%s", (calculus) => {
    expect([4, 40].map((n) => mostPending(n, calculus))).toEqual([4, 40]);
  });

  test.each(["S", "T"])("shows none piling up in λ%s", (calculus) => {
    expect([4, 40].map((n) => mostPending(n, calculus))).toEqual([2, 2]);
  });

  test.each([
    ["B", "GROUND EXPAND COLLAPSE WRAP WRAP CONFLICT", "blame ¬p"],
    ["C", "SEQUENCE SEQUENCE COLLAPSE WRAP WRAP CONFLICT", "blame ¬p"],
    ["S", "WRAP FAIL", "blame ¬p"],
    ["T", "WRAP FAIL", "blame"],
  ])("names the rules of λ%s", (calculus, rules, end) => {
    const lines = trace('((ann (ann not Dyn "p") (Int -> Bool) "q") 1)', calculus).slice(1);
    expect(lines.map((line) => line.trim().split(/ +/)[1]).join(" ")).toBe(rules);
    expect(lines.at(-1).slice(26)).toBe(end);
  });

  test("shows output where it happens, and stops at its bound", () => {
    const lines = trace("(let forever () (print-int 1) (forever))", "B", 5);
    expect(lines.filter((line) => line.includes('output             "1"'))).toHaveLength(2);
    expect(lines.at(-1)).toBe("stopped after 5 steps; --steps raises the bound");
  });
});

describe.each(["B", "C", "S", "T"])("λ%s", (calculus) => {
  test("recurses deeply, and casts and prints deep data", async () => {
    const text = `(define (chain n) (if (= n 0) () (tuple (chain (- n 1)))))
      (define c (chain 50000)) c (ann (ann (ann c (Rec T (Tuple T))) Dyn) Int)`;
    const { out, exit } = await runOn(calculus, text);
    expect({ exit, out }).toEqual({ exit: 3, out: `${"(tuple ".repeat(50000)}()${")".repeat(50000)}\n` });
  });

  test("keeps to --max-stack", async () => {
    const got = await runOn(calculus, "(define (down n) (+ 1 (down n))) 1 (down 0)", { maxStack: 2 ** 18 });
    expect(got).toMatchObject({ exit: 5, out: "1\n", err: expect.stringContaining("out of stack") });
  });
});

test("the type checker of terms refuses one that is ill typed or out of scope", () => {
  const program = programOf("(lambda ([x : Bool]) x)").term;
  const [lambda] = program.steps[0].init.args;
  expect(() => assertWellTyped({ ...lambda, body: { ...lambda.body, type: INT } }, typesCast)).toThrow("ill-typed");
  expect(() => assertWellTyped(lambda.body, typesCast)).toThrow("outside its scope");
});

describe("the command line", () => {
  const files = { "a.gtlc": '(define f (ann not Dyn "f"))\n(tuple-proj (f 1) 0)', "bad.gtlc": "(not 1)" };

  test("runs an engine and a trace", () => {
    const cwd = scratch(files);
    expect(cli(["run", "--engine", "C", "a.gtlc"], { cwd })).toEqual(cli(["run", "a.gtlc"], { cwd }));
    expect(cli(["trace", "a.gtlc", "--calculus", "B", "--steps", "1"], { cwd })).toMatchObject({
      exit: 0,
      out: expect.stringContaining("GROUND"),
    });
    expect(cli(["trace", "a.gtlc"], { cwd }).exit).toBe(3);
  });

  test("gives an engine that fills its heap the usual report", () => {
    const cwd = scratch({ "a.gtlc": "(let grow ([l ()]) (grow (vector 1000 l)))" });
    const { exit, err } = cli(["run", "--engine", "S", "--max-heap", "1M", "a.gtlc"], { cwd });
    expect({ exit, err }).toEqual({ exit: 5, err: expect.stringMatching(/^a.gtlc: out of memory/) });
  });

  test("lists casts", () => {
    expect(cli(["check", "--casts", "a.gtlc"], { cwd: scratch(files) }).out.split("\n")).toEqual([
      'a.gtlc:1:16: (Bool -> Bool) ⇒ Dyn "f": never blamed positively',
      "a.gtlc:2:13: Dyn ⇒ Tuple of at least 1 field: never blamed negatively",
      "a.gtlc:2:14: Dyn ⇒ (Dyn -> Dyn): never blamed negatively",
      "a.gtlc:2:16: Int ⇒ Dyn: never blamed",
      "",
    ]);
  });

  test("gives casts and diagnostics as JSON", () => {
    const cwd = scratch(files);
    const [good, bad] = ["a.gtlc", "bad.gtlc"].map((file) => cli(["check", "--json", file], { cwd }));
    expect(JSON.parse(good.out).casts[0]).toEqual({
      ...{ file: "a.gtlc", line: 1, column: 16, end: { line: 1, column: 19 } },
      ...{ from: "(Bool -> Bool)", to: "Dyn", label: "f", safe: { positive: true, negative: false } },
    });
    expect(bad.exit).toBe(1);
    expect(JSON.parse(bad.out)).toMatchObject({
      casts: [],
      diagnostics: [{ line: 1, column: 6, message: "expected Bool, got Int" }],
    });
  });
});

test.each(["S", "T"])("λ%s walks an untyped list in steps linear in its length", async (calculus) => {
  const text = `(define (walk l) (match l [(Nil) 0] [(Cons _ rest) (walk rest)]))
    (walk (repeat (i 0 (read-int)) [l : Dyn (Nil)] (Cons i l)))`;
  const [short, long] = [await runOn(calculus, text, { input: "100" }), await runOn(calculus, text, { input: "1000" })];
  expect(long.steps).toBeLessThan(11 * short.steps);
});
