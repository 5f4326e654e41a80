/** What is claimed of polymorphism and the library, besides the outcomes of the programs in programs/. */
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { showStage } from "../compiler/apps/stages.js";
import { BlameError, instantiate } from "../compiler/host/index.js";
import { check } from "../compiler/index.js";
import { DEFAULT_OPTIONS } from "../compiler/options.js";
import { PRELUDE } from "../compiler/prelude/sources.js";
import { traceProgram } from "../compiler/reference/run.js";
import { compile, memoryStreams, programOf, run } from "./support/in-process.js";

describe("the supplement's examples, as λB reduces them", () => {
  const CALL = "EXPAND COLLAPSE NEW-SEAL GENERALISE WRAP WRAP β";
  test.each([
    [5, "x", `${CALL} COLLAPSE REVEAL PRINT`, undefined],
    [6, "2", `${CALL} CONFLICT`, "blame l"],
    [7, '(+ (ann x Int "m") 1)', `${CALL} CONFLICT`, "blame m"],
  ])("Example %i", (_, body, rules, end) => {
    const streams = memoryStreams();
    const untyped = `(ann (lambda (x) : Dyn ${body}) Dyn "o")`;
    traceProgram(programOf(`((inst (ann ${untyped} (All (X) (X -> X)) "l") Int) 1)`), "B", streams, 100);
    const lines = streams.text().out.trimEnd().split("\n").slice(2);
    const steps = lines.filter((line) => /^ *\d/.test(line));
    expect(steps.map((line) => line.trim().split(/ +/)[1]).join(" ")).toMatch(new RegExp(`^${rules}`));
    expect(lines.join("\n")).toContain(end ?? 'output             "1\\n"');
  });
});

test.each([
  ["(All (X) (X -> X))", "(Dyn -> Dyn)", { positive: true, negative: true }],
  ["(All (X) (X -> X))", "(Int -> Int)", { positive: false, negative: true }],
  ["(Dyn -> Dyn)", "(All (X) (X -> X))", { positive: false, negative: true }],
  ["(Dyn -> Int)", "(All (X) (X -> Int))", { positive: true, negative: true }],
  ["(All (X) (X Int -> X))", "(All (X) (X Dyn -> X))", { positive: true, negative: false }],
  ["(Exists (X) (X -> Int))", "Dyn", { positive: true, negative: false }],
])("Figure 4 on %s ⇒ %s", (from, to, safe) => {
  expect(check(`(lambda ([f : ${from}]) (ann f ${to}))`).casts).toMatchObject([{ safe }]);
});

test("typed polymorphic code has no key, no seal and no Dyn, even unoptimised", async () => {
  const program = programOf("(foldl fl+ 0.0 (sort (map int->float (range 0 (read-int))) fl>))");
  expect(await showStage(program, "closures", { ...DEFAULT_OPTIONS, optimize: false })).not.toMatch(/key|Dyn|coerce/i);
});

describe("the library", () => {
  test("adds nothing to a module that does not use it", async () => {
    const own = "(define (sum [l : (List Int)]) : Int (match l [(Nil) 0] [(Cons x r) (+ x (sum r))]))";
    expect(programOf(`${own} (sum (list 1))`).term.steps).toHaveLength(2);
    expect(programOf("(length (list 1))").term.steps).toHaveLength(2);
    const unreached = await compile('(define (unused) (string-split "a" "b")) (print-int 1)');
    expect(unreached.length).toBe((await compile("(print-int 1)")).length);
  });

  const names = PRELUDE.flatMap(({ exports }) => exports).filter((name) => name !== "Map");

  test("has no cast of its own, so nothing in it can be blamed", () => {
    const { diagnostics, casts } = check(`(begin ${names.join(" ")} ())`);
    expect({ diagnostics, casts }).toEqual({ diagnostics: [], casts: [] });
  });

  test("is all in the manual and in the tests", () => {
    const folder = "test/programs/library";
    const tested = fs.readdirSync(folder).map((name) => fs.readFileSync(`${folder}/${name}`, "utf8"));
    const missingFrom = (text) => names.filter((name) => !text.split(/[\s()`]+/).includes(name));
    expect([fs.readFileSync("docs/library.md", "utf8"), tested.join("")].map(missingFrom)).toEqual([[], []]);
  });

  test.each([
    ["(rest (Nil))", "rest: the list is empty"],
    ["(last (Nil))", "last: the list is empty"],
    ["(list-ref (list 1) -1)", "index -1 is out of range for a list of length 1"],
    ["(option-get (None))", "option-get: the option is (None)"],
    ["(vector-slice (vector 2 0) 1 3)", "the part from 1 to 3 is out of range for a vector of length 2"],
  ])("reports %s at the call", async (text, message) => {
    expect((await run(`\n${text}`)).err).toBe(`test.gtlc:2:2: run-time error: ${message}\n`);
  });
});

describe("a host", () => {
  const LIBRARY = `(module library (exports same through counter advance)
    (extern choose : (All (X) (X X -> X)))
    (define-type Counter (Exists (S) (Tuple S (S -> Int))))
    (define #:forall (X) (same [x : X]) : X x)
    (define (through [n : Int]) : Int (choose n (+ n 1)))
    (define counter : Counter (pack Int (tuple 5 (lambda ([n : Int]) (+ n 1))) Counter))
    (define (advance [c : Counter]) : Int (unpack (S s c) ((tuple-proj s 1) (tuple-proj s 0)))))`;
  const load = async (choose) => (await instantiate(await compile(LIBRARY), { imports: { choose } })).exports;

  test("uses a polymorphic export at any type, and passes a package back", async () => {
    const { same, counter, advance } = await load((a) => a);
    expect([same(1n), same("a"), advance(counter)]).toEqual([1n, "a", 6n]);
    expect(() => advance([5n, (n) => n])).toThrow(BlameError);
  });

  test("can pass a sealed value on, but cannot open, copy, forge or reuse one", async () => {
    let [kept, answer] = [undefined, (_, b) => b];
    const { through } = await load((a, b) => {
      kept ??= a;
      return answer(a, b);
    });
    expect(through(1n)).toBe(2n);
    expect([Object.getOwnPropertyNames(kept), Object.isFrozen(kept)]).toEqual([[], true]);
    for (answer of [() => 1n, (a) => Object.create(Object.getPrototypeOf(a)), () => kept])
      expect(() => through(1n)).toThrow(BlameError);
  });
});
