/** What is claimed of contracts, besides the outcomes of the programs in programs/. */
import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { showStage } from "../compiler/apps/stages.js";
import { showCastReport } from "../compiler/front/check/casts.js";
import { BlameError, instantiate } from "../compiler/host/index.js";
import { check } from "../compiler/index.js";
import { DEFAULT_OPTIONS } from "../compiler/options.js";
import { traceProgram } from "../compiler/reference/run.js";
import { compile, memoryStreams, programOf, runOn } from "./support/in-process.js";

const POS = "(define-type Pos (Refine [n : Int] (> n 0))) (define (even? [n : Int]) : Bool (= 0 (%% n 2)))";

function checksIn(text) {
  const { casts, diagnostics } = check(`${POS} ${text}`);
  expect(diagnostics).toEqual([]);
  return casts.filter(({ to }) => to.includes("Refine"));
}

describe("hybrid checking", () => {
  test.each([
    "(ann 5 Pos)",
    "(ann (* 2 21) (Refine [n : Pos] (even? n)))",
    "(lambda ([a : Pos]) (ann a (Refine [other : Int] (< 0 other))))",
    "(lambda ([f : (Pos -> Pos)]) (ann f ((Refine [k : Int] (> k 0)) -> Pos)))",
    "(lambda ([a : Pos]) (ann a (Refine [n : Int] (not (= n 0)))))",
    "(lambda (a) (if (> a 0) (ann (ann a Int) Int) 0))",
    "(lambda ([a : Int]) : Pos (if (> a 0) a 1))",
    "(lambda ([a : Int]) : Pos (cond [(< a -5) 1] [(<= a 3) 2] [else a]))",
    "(lambda ([a : Int] [b : Int]) (when (and (even? a) (< a b)) (ann a (Refine [n : Int] (and (> b n) (even? n))))))",
    "(define (next [n : Int]) : (Refine [m : Int] (> m n)) (next n)) (ann (next 0) Pos)",
  ])("drops the check in %s", (text) => {
    expect(checksIn(text)).toEqual([]);
  });

  test.each([
    "(ann 0 Pos)",
    "(lambda ([a : Int]) : Pos (if (> a 0) 1 a))",
    "(lambda ([a : Int]) : Pos (if (>= a 0) a 1))",
    "(lambda ([a : Int] [b : Int]) : Pos (if (> a 0) b 1))",
    "(lambda ([a : Int]) : Pos (if (or (> a 0) (even? a)) a 1))",
    "(lambda ([a : Int]) : Pos (if (> a 0) (let ([a (- a 1)]) a) 1))",
    "(define (get) : Int (read-int)) (lambda () : Pos (if (> (get) 0) (get) 1))",
    `(define (on? [b : (Ref Bool)]) : Bool (unbox b))
     (lambda ([b : (Ref Bool)]) (when (on? b) (box-set! b #f) (ann b (Refine [c : (Ref Bool)] (on? c)))))`,
  ])("keeps the check in %s", (text) => {
    expect(checksIn(text)).toHaveLength(1);
  });
});

test("check --casts marks the casts that capture values, and says which side is safe", () => {
  const casts = checksIn(`(lambda ([low : Int] x)
    (ann x Pos) (ann x (Int -> Pos)) (ann x (Refine [n : Int] (> n low))) (ann x ([a : Int] -> (Refine [b : Int] (> b a)))))`);
  expect(casts.map((cast) => showCastReport(cast).replace(/^.*⇒ /, "").trim())).toEqual([
    "(Refine [n : Int] (> n 0)): never blamed negatively",
    "(Int -> (Refine [n : Int] (> n 0))): never blamed negatively",
    "(Refine [n : Int] (> n low)): never blamed negatively; captures values",
    "([a : Int] -> (Refine [b : Int] (> b a))): never blamed negatively; captures values",
  ]);
});

test.each(["B", "S"])("a trace of λ%s shows each check", (calculus) => {
  const streams = memoryStreams();
  traceProgram(programOf(`${POS} (ann (ann -1 Dyn) Pos "p")`), calculus, streams, 100);
  expect(streams.text().out).toMatch(
    /CHECK .*\n[\s\S]*\(> n(·\d)? 0\)|CHECK[\s\S]*\(> -1 0\)[\s\S]*BLAME +0 +blame p\n$/,
  );
});

test("a check that no tail call needs is no coercion at run time", async () => {
  const program = programOf(`${POS} (define (f [n : Pos]) : Pos (- n 1)) (f (read-int))`);
  expect(await showStage(program, "closures", { ...DEFAULT_OPTIONS, optimize: false })).not.toContain("⟨");
});

test("--emit data shows a derived declaration, which means the same when it is written out", async () => {
  const predicate = `(define (above? [low : Int] [l : (List Int)]) : Bool
    (match l [(Nil) #t] [(Cons x rest) (if (> x low) (above? x rest) #f)]))`;
  const shown = await showStage(programOf(`${predicate} (define-data Rising #:from above?)`), "data", DEFAULT_OPTIONS);
  expect(shown.replace(/\s+/g, " ").trim()).toBe(
    "(define-data (Rising [low : Int]) #:like (List Int) (Rising-Nil #:like Nil) " +
      "(Rising-Cons #:like Cons #:when (> x low) [x : _] [rest : (Rising x)]))",
  );
  expect((await runOn("S", `${shown} (ann (list 1) (Rising 0))`)).out).toBe("(Rising-Cons 1 (Rising-Nil))\n");
});

describe("a derived datatype accepts exactly what its predicate does (Theorems 11 and 12)", () => {
  const number = (names) => fc.constantFrom(...names, "0", "2", ...names.map((name) => `(+ ${name} 1)`));
  function body(names, fields, depth) {
    const call = fc.tuple(number(names), fc.constantFrom(...fields)).map(([n, field]) => `(ok? ${n} ${field})`);
    const test = fc
      .tuple(fc.constantFrom("<", "<=", "="), number(names), number(names))
      .map((parts) => `(${parts.join(" ")})`);
    const leaf = fc.oneof(call, call, test, fc.constantFrom("#t", "#t", "#f"));
    if (depth === 0) return leaf;
    const inner = body(names, fields, depth - 1);
    return fc.oneof(
      leaf,
      fc.tuple(fc.constantFrom("and", "or"), inner, inner).map((parts) => `(${parts.join(" ")})`),
      fc.tuple(leaf, inner, inner).map((parts) => `(if ${parts.join(" ")})`),
      fc.tuple(test, inner, inner).map(([a, b, c]) => `(cond [${a} ${b}] [else ${c}])`),
      fc.tuple(number(names), inner).map(([n, rest]) => `(let ([k ${n}]) ${rest})`),
      fc.tuple(inner, inner).map(([a, b]) => `(match x [1 ${a}] [k ${b}])`),
      inner.map((rest) => `(not ${rest})`),
    );
  }
  const element = fc.integer({ min: 0, max: 3 });
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      fc.constant("(Leaf)"),
      fc.tuple(tie("tree"), element, tie("tree")).map((parts) => `(Node ${parts.join(" ")})`),
    ),
  }));
  const list = fc.array(element, { maxLength: 4 }).map((items) => `(list ${items.join(" ")})`);

  test.each([
    ["(List Int)", "(Nil)", "(Cons x rest)", ["rest"], list],
    ["Tree", "(Leaf)", "(Node l x r)", ["l", "r"], tree],
  ])("on %s", async (base, empty, full, fields, value) => {
    const answers = new Set();
    const program = fc.tuple(
      fc.constantFrom("#t", "#t", "(< k 2)"),
      body(["k", "x"], fields, 2),
      fc.array(fc.tuple(element, value), { minLength: 6, maxLength: 6 }),
    );
    const property = fc.asyncProperty(program, async ([atEnd, atNode, values]) => {
      const text = `(define-data Tree (Leaf) (Node Tree Int Tree))
        (define (ok? [k : Int] [v : ${base}]) : Bool (match v [${empty} ${atEnd}] [${full} ${atNode}]))
        (define-data Ok #:from ok?)
        (define-data (Probe [k : Int]) #:like (Option ${base}) (Yes #:like Some (Ok k)) (No #:like Some _))
        (define (both [k : Int] [v : ${base}])
          (display (tuple (ok? k v) v)) (newline)
          (match (ann (Some v) (Probe k)) [(Yes d) (tuple #t (ann d ${base}))] [(No _) (tuple #f v)]))
        ${values.map(([k, v]) => `(both ${k} ${v})`).join(" ")}`;
      const { out, err, exit } = await runOn("S", text);
      expect(exit, err).toBe(0);
      const lines = out.trimEnd().split("\n");
      expect(lines.filter((_, i) => i % 2 === 1)).toEqual(lines.filter((_, i) => i % 2 === 0));
      for (const line of lines) answers.add(line.slice(7, 9));
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
    expect([...answers].sort()).toEqual(["#f", "#t"]);
  });
});

describe.each([true, false])("a host, with optimize: %s", (optimize) => {
  const LIBRARY = `(module library (exports half sorted smallest widen width guarded ask-twice)
    ${POS}
    (extern ask : (Int -> Pos))
    (define-data Sorted #:like (List Int) (SNil #:like Nil)
      (SCons #:like Cons [x : Int] (Refine [r : Sorted] (match r [(SNil) #t] [(SCons y _) (<= x y)]))))
    (define-data Range (Range [low : Int] (Refine [high : Int] (<= low high)) Sorted))
    (define (half [n : Pos]) : Pos (%/ n 2))
    (define (sorted [l : Sorted]) : Sorted l)
    (define (smallest [l : Sorted]) : Int (match l [(SCons x _) x] [(SNil) 0]))
    (define (widen [r : Range]) : Range (match r [(Range a b l) (Range a (+ b 1) l)]))
    (define (width r) (match r [(Range a b _) (- b a)]))
    (define (guarded [low : Int] [f : (Int -> (Refine [n : Int] (> n low)))]) : Int (f low))
    (define (ask-twice [n : Int]) : Int (ask (ask n))))`;
  const load = async () =>
    (await instantiate(await compile(LIBRARY, { optimize }), { imports: { ask: (n) => n - 1n } })).exports;
  const range = (...fields) => ({ tag: "Range", fields });

  test("sees each contract as its base", async () => {
    const lib = await load();
    expect([lib.half(4), lib.sorted([1, 2]), lib.smallest([3, 4]), lib["ask-twice"](3)]).toEqual([
      2n,
      [1n, 2n],
      3n,
      1n,
    ]);
    expect([lib.widen(range(1, 2, [5])), lib.guarded(1, (n) => n + 1n)]).toEqual([range(1n, 3n, [5n]), 2n]);
  });

  test("is blamed for breaking one", async () => {
    const lib = await load();
    const blamed = (action) => {
      try {
        return action();
      } catch (error) {
        return error instanceof BlameError && `${error.polarity} ${error.label}`;
      }
    };
    const empty = { tag: "Nil", fields: [] };
    const actions = [
      () => lib.half(0),
      () => lib.half(1),
      () => lib.sorted([2, 1]),
      () => lib.widen(range(2, 1, [])),
      () => lib.widen(range(1, 2, [2, 1])),
      () => lib.width(range(2n, 1n, empty)),
      () => lib.smallest({ tag: "SNil", fields: [] }),
      () => lib.guarded(1, (n) => n),
      () => lib["ask-twice"](2),
    ];
    expect(actions.map(blamed)).toEqual([
      "negative half",
      "positive undefined",
      "negative sorted",
      "negative widen",
      "negative widen",
      "negative width",
      "negative smallest",
      "negative guarded",
      "positive ask",
    ]);
  });
});

test("inserting takes quadratic work under a refinement of the whole list, and linear with refined constructors", async () => {
  const growth = async (name) => {
    const text = fs.readFileSync(`bench/pairs/insert-${name}.gtlc`, "utf8").replace(/\(i 0 \d+\)/, "(i 0 1)");
    const [short, long] = [await runOn("S", text, { input: "20" }), await runOn("S", text, { input: "80" })];
    return long.steps / short.steps;
  };
  expect(await growth("refined-list")).toBeGreaterThan(10);
  expect(await growth("refined-constructors")).toBeLessThan(4.5);
});
