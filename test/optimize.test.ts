/** What -O2 achieves, seen in the closed form. That it changes no outcome is for the generated programs to show. */
import { expect, test } from "vitest";
import { showStage } from "../compiler/apps/stages.js";
import { DEFAULT_OPTIONS } from "../compiler/options.js";
import { programOf, run } from "./support/in-process.js";

function closed(text) {
  return showStage(programOf(text), "closures", DEFAULT_OPTIONS);
}

test("untyped code gets the types of its values, through calls, tuples, vectors and closures", async () => {
  const text = `(define (fill v f i) (when (< i (vector-length v)) (vector-set! v i (f i)) (fill v f (+ i 1))))
    (define pairs (vector (read-int) (tuple 0 0.0)))
    (fill pairs (lambda (i) (tuple i (int->float i))) 0)
    pairs`;
  expect(await closed(text)).not.toMatch(/Dyn|⟨/);
});

test("the mixed odd/even loop composes and allocates nothing", async () => {
  const text = `(define (odd? [n : Int]) : Bool (if (= n 0) #f (even? (- n 1))))
    (define (even? n) (if (= n 0) #t (odd? (- n 1)))) (odd? (read-int))`;
  expect((await run(text, { input: "1000" })).statistics).toMatchObject({ compositions: 0, allocated: 0 });
});

test("a small generic function is inlined, so that each use has its own types", async () => {
  expect(
    await closed("(define (twice f x) (f (f x))) (twice flsqrt (read-float)) (twice not (read-bool))"),
  ).not.toMatch(/Dyn|call/);
});

test("a vector in a mixed list needs no proxy", async () => {
  const text = `(define (build n) (if (= n 0) () (tuple (vector n 0.5) (build (- n 1)))))
    (fl+ 1.0 (vector-ref (tuple-proj (build (read-int)) 0) 0))`;
  expect(await closed(text)).toContain("(Tuple (Vect Float) Dyn)!");
  expect((await run(text, { input: "1" })).statistics.allocated).toBe(32);
});

test("a check that has passed is not made again", async () => {
  const form = await closed(
    "(define x (if (read-bool) (ann 1 Dyn) (ann #t Dyn))) (let ([y x]) (if (< y 0) (* y y) (+ y 1)))",
  );
  expect(form.match(/Int\?/g)).toHaveLength(1);
});

test("tuples and boxes that do not escape are not allocated", async () => {
  const text = `(define (swap p) (tuple (tuple-proj p 1) (tuple-proj p 0)))
    (let ([total (box 0)])
      (repeat (i 0 (read-int)) (box-set! total (+ (unbox total) (tuple-proj (swap (tuple 0 i)) 0))))
      (unbox total))`;
  expect(await run(text, { input: "100" })).toMatchObject({ out: "4950\n", statistics: { allocated: 0 } });
});

test("a function that applies itself for ever does not keep the inliner going", async () => {
  expect((await run("(define (w x) (x x)) (if (read-bool) (w w) 1)", { input: "#f" })).out).toBe("1\n");
});
