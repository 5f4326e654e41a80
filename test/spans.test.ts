/** The translations from λB to λB keep the places of terms, and do not depend on which terms have one. */
import { describe, expect, test } from "vitest";
import { toPlain } from "../compiler/compile.js";
import { withCopiedGenerics } from "../compiler/extensions/polymorphism/copy.js";
import { withDrops } from "../compiler/ir/calculi/drops.js";
import { NOTATION_B, TermPrinter } from "../compiler/ir/calculi/print.js";
import { findType } from "../compiler/ir/calculi/survey.js";
import { located } from "../compiler/ir/calculi/term.js";
import { termToC, termToS } from "../compiler/ir/calculi/translate.js";
import { forEachTerm, mapChildren } from "../compiler/ir/calculi/walk.js";
import { isQuantified } from "../compiler/ir/types/type.js";
import { toPlainForEvaluators } from "../compiler/reference/extension-dialects.js";
import { Source, textOf } from "../compiler/report/source.js";
import { programOf } from "./support/in-process.js";

const CONTROL = `(define (ask [n : Int]) : Int (shift k (k (k n))))
(define (twice f x) (f (f x)))
(define (same [n : Int]) : Int n)
(define (count [n : Int]) : Int (repeat (i 0 n) (sum : Int 0) (+ sum (ask i))))
(reset (+ (twice ask (same 1)) ((lambda ([y : Int]) (count y)) 2)))`;

const CASTS = `(define (add [n : Int]) : Int (+ n 1))
(define (twice f x) (f (f x)))
(define (bump b) (box-set! b (add (unbox b))))
(define (maybe [n : Int]) (when (> n 0) (twice add n)))
(define cell : (Ref Int) (box (twice add 1)))
(bump cell)
(maybe (vector-ref (ann (vector 1 (ann 2 Dyn)) (Vect Int)) 0))`;

const GENERICS = `(define same (tlambda (A) (lambda ([x : A]) : A x)))
(define again (tlambda (A) (lambda ([x : A]) : A ((inst same A) x))))
((inst again Int) 1)
((inst again Bool) #t)`;

const plain = (program) => toPlain(program).term;

const PASSES = [
  ["CPS", CONTROL, {}, plain],
  ["transient checks", CASTS, { semantics: "transient" }, plain],
  ["all transient checks", CASTS, { semantics: "transient" }, (program) => toPlainForEvaluators(program).term],
  ["monotonic references", CASTS, { references: "monotonic" }, plain],
  ["copying generics", GENERICS, {}, ({ term }) => withCopiedGenerics(term)],
  ["drops", CASTS, {}, ({ term }) => withDrops(term)],
];

const NOWHERE = { source: new Source("nowhere", "?"), start: 0, end: 1 };

function withEverySpan(term) {
  return located(mapChildren(term, withEverySpan), NOWHERE);
}

function spansOf(root, kind) {
  const spans = [];
  forEachTerm(root, (term) => {
    if (term.kind === kind) spans.push(term.span);
  });
  return spans;
}

function callsIn(root) {
  return spansOf(root, "apply").filter(Boolean).map(textOf);
}

function show(term) {
  return new TermPrinter(NOTATION_B).program(term);
}

describe.each(PASSES)("%s", (_, text, dialect, pass) => {
  const program = programOf(text, undefined, dialect);
  const placed = { ...program, term: withEverySpan(program.term) };

  test("keeps the place of each call", () => {
    const written = callsIn(program.term);
    expect(written.length).toBeGreaterThan(2);
    expect(callsIn(pass(program))).toEqual(expect.arrayContaining(written));
  });

  test("gives a place to each call that it makes up", () => {
    expect(spansOf(pass(placed), "apply")).not.toContain(undefined);
  });

  test("gives the same terms whichever have places", () => {
    expect(show(pass(placed))).toBe(show(pass(program)));
  });
});

test("a cast keeps its place in λS", () => {
  const spans = spansOf(termToS(termToC(withEverySpan(programOf(CASTS).term))), "cast");
  expect(spans.length).toBeGreaterThan(0);
  expect(spans).not.toContain(undefined);
});

test("a message about a type does not move when more terms have places", () => {
  const { term } = programOf(
    "(define same (tlambda (A) (lambda ([x : A]) : A x)))\n(tuple (if #t same same) 1)\n(tuple (tlambda (A) 1))",
  );
  expect(textOf(findType(withEverySpan(term), isQuantified).span)).toBe("same");
});
