/** What the design promises of the generated code, seen through the stages and the statistics. */

import { expect, test } from "vitest";
import { showStage } from "../compiler/apps/stages.js";
import { DEFAULT_OPTIONS } from "../compiler/options.js";
import { compile, programOf, run } from "./support/in-process.js";

function show(text, stage) {
  return showStage(programOf(text), stage, { ...DEFAULT_OPTIONS, optimize: false });
}

const ODD_EVEN = `(define (odd? [n : Int]) : Bool (if (= n 0) #f (even? (- n 1))))
(define (even? n) (if (= n 0) #t (odd? (- n 1))))
(odd? (read-int))`;

test.each([
  ["B", "(print ((1 : Int ⇒[p] Dyn) : Dyn ⇒[q] Bool))\n"],
  ["C", "(print 1⟨Int!⟩⟨Bool?[q]⟩)\n"],
  ["S", "(print 1⟨⊥[Int, q, Bool]⟩)\n"],
  ["T", "(print (1 : Int ⇒[⊥] Bool))\n"],
])("λ%s is printed in the paper's notation", async (stage, text) => {
  expect(await show('(ann (ann 1 Dyn "p") Bool "q")', stage)).toBe(text);
});

test("casts that cancel are gone in λS", async () => {
  expect(await show("(lambda ([f : (Int -> Int)]) (ann (ann f Dyn) (Int -> Int)))", "S")).not.toContain("⟨");
});

test("a closure captures only what it uses, and a known function is called directly", async () => {
  const text = await show("(define (f a b c) (let ([g (lambda () b)]) (g) g)) (f 1 2 3)", "closures");
  expect(text).toContain("g{b : Dyn}");
  expect(text).toMatch(/call @g(·\d)? g \(\)/);
});

test("only a cycle of tail calls through a cast passes a pending coercion", async () => {
  const text = await show(`${ODD_EVEN} (define (main) (odd? 3)) (main)`, "closures");
  expect(text.match(/@\S+(?= .* with a pending coercion)/g).sort()).toEqual(["@even?", "@odd?"]);
});

test("a self tail call is a loop, and any other is return_call", async () => {
  const loop = await show("(define (down [n : Int]) : Int (if (= n 0) 0 (down (- n 1)))) (down 1) (down 2)", "wat");
  expect(loop.match(/\(func \$down#[\s\S]*?\n \)/)[0]).toMatch(/^(?![\s\S]*call)[\s\S]*\(loop/);
  expect(await show(ODD_EVEN, "wat")).toMatch(/return_call \$even\?#/);
});

test("the mixed odd/even loop needs the same space for any number of rounds", async () => {
  const options = { optimize: false, countFrames: true };
  const [short, long] = [
    await run(ODD_EVEN, { ...options, input: "10" }),
    await run(ODD_EVEN, { ...options, input: "1000000" }),
  ];
  expect(long.statistics.compositions).toBeGreaterThan(400_000);
  expect({ ...long.statistics, compositions: 0 }).toEqual({ ...short.statistics, compositions: 0 });
  expect(long.statistics.peakFrames).toBe(2);
});

test("floats and ordinary Ints in a Dyn allocate nothing", async () => {
  const text = "(repeat (i 0 1000) (x : Dyn 0.5) (let ([n : Dyn (* i -1000000000)]) (fl+ x (int->float n))))";
  expect((await run(text, { optimize: false })).statistics.allocated).toBe(0);
});

test("a module has only the code and data that its program reaches", async () => {
  const [plain, withMaths] = [
    await compile("(print-int 1)"),
    await compile("(print-int (float->int (flexpt (read-float) 2.5)))"),
  ];
  expect(plain.length).toBeLessThan(3000);
  expect(withMaths.length).toBeGreaterThan(plain.length + 6000);
  expect(
    WebAssembly.Module.imports(new WebAssembly.Module(plain))
      .map(({ name }) => name)
      .sort(),
  ).toEqual(["fd_write", "proc_exit"]);
});
