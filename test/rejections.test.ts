import { describe, expect, test } from "vitest";
import { frontEnd } from "../compiler/compile.js";
import { decodeSource } from "../compiler/front/syntax/decode.js";
import { Source } from "../compiler/report/source.js";
import { run } from "./support/in-process.js";

test.each([
  ["(+ 1\n  (* 2 3]", "2:9: error: expected ) to close the ( at 2:3, got ]"],
  ["(f (g 1)", "1:1: error: this ( is never closed"],
  ["1)", "1:2: error: this ) closes nothing"],
  ["#| a #| b |#", "1:1: error: this #| comment is never closed"],
  ["(1 #;)", "1:4: error: this #; has nothing after it"],
  ['(ann 1 Int "a', "1:12: error: this string is never closed"],
  ['(ann 1 Int "\\q")', "1:13: error: there is no escape \\q"],
  ["#\\spade", "1:1: error: there is no character #\\spade"],
  ["#\\ud800", "1:1: error: #\\ud800 is not a Unicode scalar value"],
  ["#\\", "1:1: error: there is no character"],
  ["#x8000000000000000", "1:1: error: this number does not fit in an Int"],
  ["'a", "1:1: error: the language has no quotation"],
  ["#lang racket", "1:1: error: a program has no #lang line"],
  ["(let ([😀 1]) y)", "1:14: error: y is not defined"],
  ["constructor", "1:1: error: constructor is not defined"],
  ["(if #t 1)", "1:1: error: expected (if TEST THEN ELSE)"],
  ["(lambda x x)", "1:9: error: expected a list of parameters"],
  ["(lambda (x x) x)", "1:12: error: x is defined twice"],
  ["(lambda (x) : Int)", "1:1: error: expected a body"],
  ["(let ([x]) x)", "1:7: error: expected a name, an optional : T, and one expression"],
  ["(cond [#t 1])", "1:1: error: expected a last clause [else E ...+]"],
  ["(switch 1 [(a) 1] [else 2])", "1:13: error: expected an Int constant"],
  ["(define x 1) (define x 2)", "1:22: error: x is defined twice"],
  ["(let () (define x 1) x)", "1:9: error: define is allowed only at top level"],
  ["(define)", "1:1: error: expected a name"],
  ["box", "1:1: error: box is a form, not a value"],
  ["(ann 1 Integer)", "1:8: error: there is no type Integer"],
  ["(ann 1 (Int -> Int -> Int))", "1:8: error: a function type has one ->"],
  ["(ann 1 (Rec X (Rec Y X)))", "1:22: error: X must sit under a type constructor"],
  ["(ann (tuple 1) (Tuple Int Int))", "1:6: error: expected (Tuple Int Int), got (Tuple Int)"],
  ["(ann 1 (Rec S (Tuple Int (-> S))))", "1:6: error: expected (Rec X (Tuple Int (-> X))), got Int"],
  ["(if #t 1 #f)", "1:10: error: this branch has type Bool, but the ones before it have type Int"],
  ["(define (f) : Int (cond [#t 1] [else (begin 1 #f)]))", "1:47: error: expected Int, got Bool"],
  ["(1 2)", "1:2: error: expected a function, got Int"],
  ["(- 1)", "1:1: error: - takes 2 arguments, but is given 1"],
  ["(define (f x) x) (f)", "1:18: error: f takes 1 argument, but is given 0"],
  ["(tuple-proj (tuple 1) 1)", "1:13: error: expected a tuple of at least 2 fields"],
  ["(unbox (vector 1 1))", "1:8: error: expected a box, got (Vect Int)"],
  ["(define-type A B) (define-type B A)", "1:16: error: B must sit under a type constructor"],
  ["(define-type (T A) (-> (T (Ref A))))", "1:24: error: a recursive use of T must repeat its parameters unchanged"],
  ["(define-data (N A) (Z) (S (N (Tuple A A))))", "1:27: error: a recursive use of N must repeat its parameters"],
  ["(define-data T (A)) (define-type T Int)", "1:34: error: the type T is defined twice"],
  ["(define-data T (A) (A Int))", "1:21: error: A is defined twice"],
  ["(define-data T A)", "1:16: error: expected a constructor in brackets"],
  ["(ann (Nil) List)", "1:12: error: List takes 1 type argument, but is given 0"],
  ["(Some 1 2)", "1:1: error: Some has 1 field, but is given 2"],
  ["(match (Some 1) [(Some) 1] [_ 2])", "1:18: error: Some has 1 field, but this pattern has 0"],
  ["(match (Some 1) [(Nil) 1] [_ 2])", "1:18: error: this pattern is for List, but the value has type (Option Int)"],
  ["(match (tuple 1 2) [(tuple x x) 1])", "1:30: error: x is defined twice"],
  ["(match 1 [0 1])", "1:1: error: this match has no clause for other values"],
  ["(match (tuple #t (ann 1 Dyn)) [(tuple #t 1) 1])", "1:1: error: this match has no clause for (tuple #f _)"],
  ["(is? 1 Dyn)", "1:8: error: expected a base type"],
  ["(module m (exports x))", "1:20: error: x is exported but not defined"],
  ["(module m (imports x))", "1:20: error: cannot import x"],
  ["1 (module m)", "1:3: error: module is allowed only around a whole file"],
  ["(repeat (i 0 1) (a 0) #t)", "1:23: error: expected Int, got Bool"],
  ["(define (f . args) args)", "1:12: error: the language has no dotted pairs"],
  ["(define (f a . more) a)", "1:14: error: the language has no dotted pairs"],
  ["(lambda (. args) args)", "1:10: error: the language has no dotted pairs"],
  ["(define #:forall (A) (f . args) 1)", "1:25: error: the language has no dotted pairs"],
  ["(let ([a . 1]) a)", "1:10: error: the language has no dotted pairs"],
  ["(let loop ([a 1] . more) a)", "1:18: error: the language has no dotted pairs"],
  ["(let ([(a . b) 1]) a)", "1:11: error: the language has no dotted pairs"],
  ["(match 1 [(a . b) a])", "1:14: error: the language has no dotted pairs"],
  ["(match (list 1) [(list a . more) a] [_ 0])", "1:26: error: the language has no dotted pairs"],
  ["(match 1 [(tuple a (Cons . b)) a])", "1:26: error: the language has no dotted pairs"],
  ["(define-type (T . A) A)", "1:17: error: the language has no dotted pairs"],
  ["(define-data (T A . B) (C))", "1:19: error: the language has no dotted pairs"],
  ["(define-data T (C Int . T))", "1:23: error: the language has no dotted pairs"],
  ["(ann 1 (Tuple Int . Int))", "1:19: error: the language has no dotted pairs"],
  ["(tlambda (A . B) 1)", "1:13: error: the language has no dotted pairs"],
  ["(unpack (X . p) 1)", "1:12: error: the language has no dotted pairs"],
  ["(list 1 . 2)", "1:9: error: the language has no dotted pairs"],
  ["(repeat (i 0 2) (print-int i) (newline))", "1:17: error: this statement is in the place of the accumulator"],
  ["(repeat (i 0 2) (newline) (newline))", "1:17: error: this statement is in the place of the accumulator"],
  ["(tlambda (X) (lambda ([x : X]) (+ x 1)))", "1:35: error: expected Int, got X"],
  ["(tlambda (X X) 1)", "1:13: error: the type variable X is bound twice"],
  ["(tlambda () 1)", "1:10: error: expected a list of one or more type variables"],
  ["(inst 1 Int)", "1:7: error: expected a polymorphic value, got Int"],
  ["(inst map Int)", "1:1: error: this takes 2 type arguments, but is given 1"],
  ["(map not)", "1:1: error: map takes 2 arguments, but is given 1"],
  ["(define #:forall (X) x 1)", "1:22: error: expected a function's name and parameters"],
  ["(ann not (All (X) (X -> X)))", "1:6: error: expected (All (X) (X -> X)), got (Bool -> Bool)"],
  ["(ann 1 (Rec T (All (X) T)))", "1:8: error: a recursive type must come round through a constructor"],
  ["(ann 1 (Exists (X Y) X))", "1:16: error: an Exists has one variable"],
  ["(pack Int 1 Int)", "1:13: error: expected an existential type"],
  ["(unpack (X x 1) 1)", "1:14: error: expected a package, got Int"],
  ["(unpack (X x (pack Int 1 (Exists (X) X))) x)", "1:43: error: the abstract type X would leave its unpack"],
  ["(+ #:forall 1)", "1:4: error: #:forall has no meaning here"],
  ["(ann 1 (Refine n #t))", "1:8: error: expected (Refine [x : T] E)"],
  ["(define-type T (Refine [n : Int] (+ n 1)))", "1:34: error: expected Bool, got Int"],
  ["(lambda ([x : (Refine [n : Int] (> n y))] y) x)", "1:38: error: y is not defined"],
  ["(ann #t (Refine [n : Int] #t))", "1:6: error: expected"],
  ["(define-type T (Refine [t : T] #t))", "1:16: error: a recursive type must come round through a constructor"],
  ["(ann 1 (List [x : Int]))", "1:14: error: only a parameter of a function type, or a field"],
  ["(define-data (D [n : Int]) (A))", "1:17: error: only a #:like datatype has term parameters"],
  ["(define-data D #:like Int)", "1:23: error: a base must be a plain datatype, and this is Int"],
  ["(define-data D #:like (List Int) (A))", "1:34: error: A must say which constructor it is like"],
  ["(define-data D #:like (List Int) (A #:like None))", "1:44: error: List has no constructor None"],
  ["(define-data D #:like (List Int) (A #:like Cons Int))", "1:35: error: Cons has 2 fields, but A has 1"],
  [
    "(define-data D #:like (List Int) (A #:like Cons Bool D))",
    "1:49: error: this field has type Bool, but that of Cons has type Int",
  ],
  [
    "(define-data (D [n : Int]) #:like (List Int) (A #:like Nil)) (A)",
    "1:62: error: nothing here gives the arguments of D",
  ],
  ["(define-data (D [n : Int]) #:like (List Int)) (lambda ([d : (D #t)]) d)", "1:64: error: expected Int, got Bool"],
  ["(define-data D #:from f)", "1:23: error: cannot derive a datatype from f: this file does not define it"],
  [
    "(define (f l) #t) (define-data D #:from f)",
    "1:15: error: cannot derive a datatype from f: its body must be one match",
  ],
  [
    "(define (f n) (match n [0 #t] [_ #f])) (define-data D #:from f)",
    "1:12: error: cannot derive a datatype from f: its last parameter must be",
  ],
  [
    "(define (f l) (match l [(Nil) (f l)])) (define-data D #:from f)",
    "1:31: error: cannot derive a datatype from f: a clause may use the fields",
  ],
  ["(shift 1 2)", "1:8: error: expected a name"],
  ["(ann 1 (-> Int #:answer Int))", "1:16: error: expected #:answer and two types after the result"],
  ['(ann (reset (shift k "a")) Int)', "1:22: error: expected the answer type Int, got String"],
  [
    "(ann (lambda () (+ 1 (shift k 5))) (-> Int #:answer Int Bool))",
    "1:31: error: expected the answer type Bool, got Int",
  ],
  ["(lambda ([f : (-> Int #:answer Bool Int)]) (reset (f)))", "1:51: error: expected the answer type Bool, got Int"],
  ["(lambda ([f : (-> Int #:answer Bool Int)]) (f) (f))", "1:48: error: expected the answer type Bool, got Int"],
  [
    "(lambda ([f : (-> Int #:answer Bool Int)]) (ann f (-> Int #:answer Int Int)))",
    "1:49: error: expected (-> Int #:answer Int Int)",
  ],
  [`${"(".repeat(5000)}`, "1:4001: error: brackets are nested past the limit of 4000"],
])("%.40s", (text, message) => {
  expect(() => frontEnd(new Source("f", text))).toThrow(`f:${message}`);
});

describe("a file", () => {
  const text = "#!/usr/bin/env onecast\n(tuple #\\λ\n\t1)";
  const utf16 = Buffer.from(`\uFEFF${text}`, "utf16le");
  test.each([
    ["with a byte-order mark", Buffer.from(`\uFEFF${text}`)],
    ["with CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["with CR", Buffer.from(text.replaceAll("\n", "\r"))],
    ["in UTF-16LE", utf16],
    ["in UTF-16BE", Buffer.from(utf16).swap16()],
  ])("%s reads as the plain one", (_, bytes) => {
    expect(decodeSource("f", bytes).text).toBe(text);
  });

  test("in a legacy encoding is rejected at the first bad byte", () => {
    expect(() => decodeSource("f", Buffer.from("1\n #\\é ", "latin1"))).toThrow(
      "f:2:4: error: this file is not valid UTF-8",
    );
  });

  test("in UTF-16 without a mark is told apart", () => {
    expect(() => decodeSource("f", utf16.subarray(2))).toThrow("UTF-16 without a byte-order mark");
  });

  test("that is empty does nothing", async () => {
    expect(await run("")).toMatchObject({ out: "", err: "", exit: 0 });
  });
});
