/** Untyped code that is used at several types becomes typed code for each, as the closed form shows. */
import { expect, test } from "vitest";
import { showStage } from "../compiler/apps/stages.js";
import { toClosed } from "../compiler/compile.js";
import { DEFAULT_OPTIONS } from "../compiler/options.js";
import { programOf, run } from "./support/in-process.js";

function closed(text) {
  return showStage(programOf(text), "closures", DEFAULT_OPTIONS);
}

const ANY_CAST = /⟨/;
const MAP = "(define (each f l) (match l [(Nil) (Nil)] [(Cons x r) (Cons (f x) (each f r))]))";
const FOLD = "(define (fold f z l) (match l [(Nil) z] [(Cons x r) (fold f (f x z) r)]))";

test.each([
  [
    "a recursive higher-order function, under another",
    `${MAP} (define (twice f l) (each f (each f l)))
     (twice flsqrt (list (read-float))) (twice not (list (read-bool))) (each int->string (range 0 (read-int)))`,
  ],
  [
    "functions that call each other",
    `(define (evens l) (match l [(Nil) (Nil)] [(Cons x r) (Cons x (odds r))]))
     (define (odds l) (match l [(Nil) (Nil)] [(Cons _ r) (evens r)]))
     (evens (range 0 (read-int))) (odds (list (read-float) 0.5))`,
  ],
  [
    "a local function",
    `(define (both n) (letrec ([copies (lambda (x k) (if (= k 0) (Nil) (Cons x (copies x (- k 1)))))])
       (tuple (copies "a" n) (copies 0.5 n))))
     (both (read-int))`,
  ],
  [
    "records and containers whose fields are Dyn",
    `(define-data Point (At Dyn Dyn)) (define-data Stack (Empty) (Top Dyn Stack))
     (define (pile x n) (if (= n 0) (Empty) (Top x (pile x (- n 1)))))
     (define (total f s) (match s [(Empty) 0] [(Top x below) (+ (f x) (total f below))]))
     (total (lambda (p) (match p [(At x _) x])) (pile (At 1 0.5) (read-int)))
     (total string-length (pile "a" (read-int)))`,
  ],
  [
    "a method that is never called",
    `(define (point [x : Int]) (tuple (lambda () x) (lambda ([d : Int]) (+ x d))))
     (define (gap p n) (if (> n 1) (+ 1 (gap p (- n 1))) ((tuple-proj p 0))))
     (define points : (Vect (Tuple (-> Int) (Int -> Int))) (build-vector 8 point))
     (gap (vector-ref points (read-int)) (read-int))`,
  ],
  [
    "a generic function over untyped helpers, whose seals nothing can notice",
    `${MAP} ${FOLD}
     (define #:forall (A) (backwards [l : (List A)]) : (List A) (fold (lambda (x r) (Cons x r)) (Nil) (each (lambda (x) x) l)))
     (backwards (range 0 (read-int))) (backwards (list (read-float))) (each not (list (read-bool)))`,
  ],
])("no cast is left of %s", async (_, text) => {
  expect(await closed(text)).not.toMatch(ANY_CAST);
});

test("code with no annotations needs no proxy, even where its data really is mixed", () => {
  const text = `${FOLD} (define (pick n) (if (< n 0) (lambda (x z) (= x 0)) (if (= n 0) + (lambda (x z) "s"))))
    (fold (pick (read-int)) 0 (range 0 (read-int)))`;
  expect([...toClosed(programOf(text), DEFAULT_OPTIONS).proxies.outer]).toEqual([]);
});

test("what a host can reach does not spoil the other uses of a function or a datatype", async () => {
  const form = await closed(`(module lib (exports wrap norm) (define-data Point (At Dyn Dyn)) ${MAP} ${FOLD}
    (define (wrap l) (each (lambda (x) (At x x)) l))
    (define (norm [n : Int]) : Float
      (fold (lambda (p z) (match p [(At x y) (fl+ z (fl* x y))])) 0.0 (each (lambda (i) (At (int->float i) 2.0)) (range 0 n)))))`);
  expect(form).toContain("(List (Point Float Float))");
  expect(form).not.toContain("Float?");
});

test("the copies stay within a budget where each function would double them", async () => {
  const levels = Array.from(
    { length: 30 },
    (_, i) =>
      `(define (f${i + 1} x n) (if (< n 0) (f${i + 1} x 0) (if (= n 0) (f${i} (tuple x 1) n) (f${i} (tuple x 0.5) n))))`,
  );
  const text = `(define (f0 x n) (if (< n 0) (f0 x 0) n)) ${levels.join("\n")} (f30 "a" (read-int))`;
  expect(toClosed(programOf(text), DEFAULT_OPTIONS).program.bodies.size).toBeLessThan(1000);
  expect((await run(text, { input: "7" })).out).toBe("7\n");
});

test("a type that doubles in size at each function does not slow the choice of copies", async () => {
  const levels = Array.from({ length: 14 }, (_, i) => `(define (f${i + 1} x) (f${i} (f${i} x)))`);
  const text = `(define (f0 x) (tuple x x)) ${levels.join(" ")} (is? (f14 1) Tuple) (is? (f14 "a") Tuple)`;
  expect((await run(text)).out).toBe("#t\n#t\n");
});
