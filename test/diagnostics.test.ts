/** How many errors and warnings a program gets, and what they name. messages.test.ts has whole reports. */
import { describe, expect, test } from "vitest";
import { check } from "../compiler/index.js";
import { PROGRAMS } from "./support/cases.js";
import { programOf } from "./support/in-process.js";
import { cli, scratch } from "./support/run.js";

const modules = {
  ages: `(module ages (exports Ages age ages)
    (define-type Age Int) (define-type Ages (List Age)) (define age : Age 3) (define (ages) : Ages (list 1)))`,
  own: "(module own (exports make age) (define-data T (A)) (define (make) : T (A)) (define age #t))",
  unclosed: "(module unclosed (exports f) (define (f x)",
  damaged: "(module damaged (exports T) (define-data T A (B Int)))",
  foreign: "(provide f) (define (f) 1)",
};

const diagnosticsOf = (text) => check(text, { modules }).diagnostics;
const messagesOf = (text) => diagnosticsOf(text).map(({ message }) => message);

function only(text) {
  const diagnostics = diagnosticsOf(text);
  expect(diagnostics).toHaveLength(1);
  return diagnostics[0];
}

describe("one mistake gives one error, and hides no other", () => {
  test.each([
    ["(defun f (x) (if x 1 (list))) (f 1) (f 2)", "defun is not defined"],
    ["(define (g) (f 1)) (defn f [x] (+ x 1))", "defn is not defined"],
    ["(defun length (list b) (first list)) (length 1 2)", "defun is not defined"],
    ["(proc (f x) (+ x 1)) (f 2)", "proc is not defined"],
    ["(global x 1) (+ x 1) x", "global is not defined"],
    ["(define (f) (var y 1) (+ y y))", "var is not defined"],
    ["(let-values ([(a b) (values 1 2)]) (+ a b))", "let-values is not defined"],
    ['(define x "s") (fn (x) (+ x 1))', "fn is not defined"],
    ["(for ([x (list 1)]) (display x))", "for is not defined"],
    ["(each (x (list 1)) (display x))", "each is not defined"],
    ["(do ((i 0 (+ i 1))) ((= i 9)) (display i))", "do is not defined"],
    ["(case 1 [(1) 2] [else 3])", "case is not defined"],
    ["(mach (Some 1) ((Some y) y) ((None) 0))", "mach is not defined"],
    ["(struct p (x y)) (lambda ([q : p]) (p-x q)) (p? (p 1 2)) (match 1 [(p a b) a])", "struct is not defined"],
    ["(define-dat T (A) (B Int)) (match (B 1) [(A) (ann 1 T)] [(B n) n])", "define-dat is not defined"],
    ["(define-data P (P x : Int y : Int)) (match (P 1 2) [(P a b) a])", "there is no type x"],
    ["(define (f x) -> Int x) (f 1)", "expected a colon before the result type"],
    ["(cast 1 Int)", "cast is not defined"],
    ["(define x) x", "expected a name, an optional"],
    ["(define ((f a) b) a) (f 1)", "expected a name"],
    ["(define (f [x Int] y) (+ x y)) (f 1 2)", "expected a parameter"],
    ["(define #:forall (A) (f [x A]) : A (ann x A)) (f 1)", "expected a parameter"],
    ["(define (f . args) (length args)) (f 1 2 3)", "no dotted pairs"],
    ['(define x 1) (define x "a") (+ x 1) (string-length x)', "x is defined twice"],
    ["(define (f) (define y 1) (+ y y))", "define is allowed only at top level"],
    ["(define (f) (define-data T (A)) (match (A) [(A) (ann 1 T)]))", "define-data is allowed only"],
    ["(let ([x 1] [y]) (+ x y))", "expected a name, an optional"],
    ["(match (Some 1) [(Som x) x] [(None) 0])", "Som is not a constructor"],
    ["(define (id [x : A]) : A x)", "there is no type A"],
    ["(define-type Age Int Int) (define-type Ages (List Age)) (ann 1 Age) (ann 1 Ages)", "expected a name and one"],
    ["(define-type F (Int -> Nat)) (extern f : F) (f 1) (pack Int 1 F)", "there is no type Nat"],
    ["(define-type A B) (define-type B A) (ann 1 A)", "must sit under"],
    ["(define-data T A (B Int)) (match (B 1) [(A) (is? 1 T)] [(B n) (ann n T)])", "expected a constructor"],
    ["(define-data List Nil (Cons Int List)) (ann (Cons 1 Nil) List)", "expected a constructor"],
    ["(define-data T (L) (N (T A) A)) (define-type U (T Int)) (ann (L) (T Int))", "there is no type A"],
    ["(define-data T (A)) (define-data T (B)) (ann (A) T) (ann (B) T)", "the type T is defined twice"],
    ["(define-data D #:like Int (A #:like Nil)) (define-type E D) (lambda ([e : E]) (match e [(Nil) (A)]))", "a base"],
    ["(define-data D #:like (List Int) (A #:like None)) (ann (A) D)", "List has no constructor None"],
    ["(define-data D #:from absent) (ann (D-Nil) D)", "cannot derive"],
    ["(define-data (D [n : Int]) #:like (List Int) (A #:like Nil)) (ann (A) (D 1 2))", "D takes 1 argument"],
    ["(extern f (Int -> Int)) (f 1) (f 2)", "expected (extern"],
    ["(extern f : Int) (f 1) (f 2)", "expected a function type"],
    ["(imports absent) (f (C 1)) (ann 1 T) (match 1 [(C x) x]) (first 1 2)", "cannot import absent"],
    ['(imports "ages") (ages) age', "expected a name"],
    ["(import ages) (ages) age", "import is not defined"],
    ["(imports unclosed) (f 1)", "never closed"],
    ["(imports damaged) (ann A T) (match (B 1) [(B x) x])", "expected a constructor"],
    ["(imports foreign) (f)", "provide is not defined"],
    ["(imports ages own) (+ age 1) (not age)", "age is imported from both"],
    ["(define (f [x : Float]) : Float (+ x 1.0))", "expected Int, got Float"],
  ])("%s", (text, message) => {
    expect(only(`(module m ${text})`).message).toContain(message);
    expect(messagesOf(`(module m ${text} (flabs #t))`)).toEqual([
      expect.stringContaining(message),
      "expected Float, got Bool",
    ]);
  });

  test.each([
    ["(defun f (x) (+ x absent))", ["defun", "absent"]],
    ["(for ([x (list 1)]) (display x) (display absent))", ["for", "absent"]],
    ["(fn (x) x) x", ["fn", "x is"]],
    ["(frob absent (not 1))", ["frob", "absent", "expected Bool"]],
    ["(struct p (x y)) absent", ["struct", "absent"]],
    ["(define (f [x Int]) (+ x absent))", ["a parameter", "absent"]],
    ["(match 1 [(Som x) absent] [_ (not 1)])", ["Som", "absent", "expected Bool"]],
    ["(define-data T (A Nat Int)) (A 1 #t)", ["Nat", "expected Int"]],
    ["(ann 1 (Nat -> Text))", ["Nat", "Text"]],
    ["(define (f [x : A]) x) (define (g [x : A]) x)", ["no type A", "no type A"]],
    ['(+ "a" #t)', ["got String", "got Bool"]],
    ["(+ (* 1.0 2.0) 3.0)", ["got Float", "got Float"]],
  ])("%s has each of its mistakes reported", (text, parts) => {
    expect(messagesOf(text)).toEqual(parts.map((part) => expect.stringContaining(part)));
  });
});

describe("a warning", () => {
  test.each([
    ["(: f (Int -> Int)) (define (f x) x)", "not a signature"],
    ["(: f Dyn) (: g Dyn) (define (g) 1) (define (f) 2) (g)", "not a signature"],
    ["(lambda (s) (repeat (i 0 2) (display s) (newline)))", "display is not called"],
    ["(lambda (n) (repeat (i 0 2) (print-int n) (print-int i)))", "print-int is not called"],
    ["(define (show x) x) (repeat (i 0 2) (show 1) i)", "show is not called"],
    ["(lambda (f x) (repeat (i 0 2) (f x) (f i)))", "f is not called"],
    ["(define (f a &rest more) a)", "&rest here is an ordinary name"],
    ["(match (list 1) [(list x ...) x] [_ 0])", "... here is an ordinary name"],
  ])("is given for %s", (text, message) => {
    expect(diagnosticsOf(text)[0]).toMatchObject({ severity: "warning", message: expect.stringContaining(message) });
  });

  test.each([
    "(define (f x) x) (: f (Int -> Int))",
    '(: f Dyn "label") (ann f Dyn) (define (f x) x)',
    "(define (g) (: f Dyn)) (define (f x) x)",
    "(: not Dyn)",
    "(repeat (i 0 2) (count 0) (+ count 1))",
    "(repeat (i 0 2) (last 0) i)",
    "(repeat (i 0 2) (result 0) i)",
    "(repeat (i 0 2) [display 0] i)",
    "(repeat (i 0 2) (display : Int 0) i)",
    "(define x 1) (repeat (i 0 2) (x 0) i)",
    "(define (best a b) a) (repeat (i 0 2) (best 0) i)",
    "(define (f x) x) (repeat (i 0 2) (f (lambda (i) i)) (lambda (x) (f x)))",
  ])("is not given for %s", (text) => {
    expect(diagnosticsOf(text)).toEqual([]);
  });

  test("of a misreading is given for none of the test programs and examples", () => {
    const accepted = PROGRAMS.filter(({ exit, needsCli }) => exit !== 1 && !needsCli);
    const warnings = accepted.flatMap(({ text, file, dialect }) => programOf(text, file, dialect).warnings);
    expect(warnings.filter(({ message }) => /signature|accumulator|ordinary name/.test(message))).toEqual([]);
  });
});

describe("a hint", () => {
  test.each([
    ["(lambda (x) (+ x 1.0))", "use fl+."],
    ["(lambda ([n : Int]) (- n 1.0))", "use fl-.\nint->float converts"],
    ["(%/ 1.0 2.0)", "use fl/."],
    ["(>= 1.0 2.0)", "use fl>=."],
    ["(fl* 1 2)", "use *."],
    ["(fl+ 1 2.0)", "Float.\nint->float converts"],
    ['(lambda (b) (= "a" b))', "use string=?."],
    ['(fl< "a" "b")', "use string<?."],
    ['(+ "a" "b" "c")', "use string-append."],
    ["(string=? 1 2)", "use =."],
    ["(string<? 1.0 2.0)", "use fl<."],
    ['(string-append "a" 1)', "String.\nint->string converts"],
    ["(= #\\a #\\b)", "char->int converts"],
    ["(print-int 1.0)", "use print-float."],
    ["(int->string 1.0)", "use float->string."],
    ["(string-length (list 1))", "use length."],
    ['(vector-length "a")', "use string-length."],
    ['(append "a" "b")', "use string-append."],
    ["(list-ref (vector 1 1) 0)", "use vector-ref."],
    ["(ann + (Float Float -> Float))", "fl+ has that type."],
    ['(string-ref "a" 1.0)', "float->int converts"],
    ["(define (f [x : A]) x)", "(define #:forall (A) (f ...) ...)"],
    ["(define #:forall (A) (f [x : B]) x)", "add it to the list after #:forall"],
    ["(define f : (A -> A) not)", "(All (A) T)"],
    ["(define-type P (Tuple A A))", "(define-type (P A) ...)"],
    ["lenght", "Did you mean length?"],
    ["fold", "Did you mean foldl?"],
    ["revarse", "Did you mean reverse?"],
    ["string_length", "Did you mean string-length?"],
    ["strng-lengh", "Did you mean string-length?"],
    ["(ann 1 int)", "Did you mean Int?"],
  ])("for %s says %j", (text, hint) => {
    expect(only(text).note).toContain(hint);
  });

  test("for arithmetic on a Float never drops its fraction", () => {
    expect(only("(+ 1 2.5)").note).not.toContain("float->int");
  });

  test("names no counterpart for a function of the program's own", () => {
    expect(only('(define (length [l : (List Int)]) 0) (length "a")').note).not.toContain("string-length");
  });

  test.each(["sqrt", "for", "catch", "then", "string>?", "string?", "list?", "print-list", "y"])(
    "offers nothing for %s",
    (name) => {
      expect(only(`(lambda (x) ${name})`).note).toBeUndefined();
    },
  );
});

describe("a type is shown", () => {
  const context = `
    (define-type Age Int) (define-type (Pair A) (Tuple A A)) (define-type Stream (Tuple Age (-> Stream)))
    (define-type Positive (Refine [n : Int] (> n 0)))
    (define-data (Entry A) (Entry [age : Age] (Pair A)))
    (define #:forall (A) (twice [x : A]) : (Pair A) (tuple x x))
    (define (older [a : Age] [years : Int]) : Age (+ a years))
    (define (plain [a : Age]) : Int a)`;
  const params = "[a : Age] [n : Int] [s : Stream] [p : Positive] [e : (Entry Age)] [v : (Vect Age)] [c : Bool]";

  test.each([
    ["a", "Age"],
    ["n", "Int"],
    ["(+ a 1)", "Int"],
    ["(plain a)", "Int"],
    ["(ann a Int)", "Int"],
    ["(ann n Age)", "Age"],
    ["(let ([x : Int a]) x)", "Int"],
    ["(older n a)", "Age"],
    ["older", "(Age Int -> Age)"],
    ["(lambda ([x : Age]) (box x))", "(Age -> (Ref Age))"],
    ["(tuple a n)", "(Tuple Age Int)"],
    ["(list a 1)", "(List Age)"],
    ["(list a n)", "(List Int)"],
    ["(Cons a (Nil))", "(List Age)"],
    ["(if c a 0)", "Age"],
    ["(if c a n)", "Int"],
    ["(vector-ref v 0)", "Age"],
    ["(first (vector->list v))", "Age"],
    ["(map plain (list a))", "(List Int)"],
    ["twice", "(All (X) (X -> (Pair X)))"],
    ["(twice a)", "(Pair Age)"],
    ["(twice n)", "(Pair Int)"],
    ["(inst twice Age)", "(Age -> (Pair Age))"],
    ["(match e [(Entry x _) x])", "Age"],
    ["(match e [(Entry _ x) x])", "(Pair Age)"],
    ["(tuple-proj s 1)", "(-> Stream)"],
    ["(repeat (i 0 1) [x a] x)", "Age"],
    ["p", "Positive"],
    ["(if c p 0)", "Int"],
  ])("for %s as %s", (expression, type) => {
    const text = `${context} (lambda (${params}) (let ([result ${expression}]) (ann result Unit)))`;
    expect(only(text).message).toBe(`expected Unit, got ${type}`);
  });

  test.each([
    ["(older #t 1)", "Age"],
    ["(older 1 #t)", "Int"],
    ["(Entry #t (tuple 1 1))", "Age"],
    ["(ann (list #t) (List Age))", "Age"],
    ["(vector-set! v 0 #t)", "Age"],
    ["(lambda () : (Pair Positive) #t)", "(Pair Positive)"],
  ])("for what %s expects as %s", (expression, type) => {
    expect(only(`${context} (lambda (${params}) ${expression})`).message).toBe(`expected ${type}, got Bool`);
  });

  test.each([
    ["(inst a Int)", "expected a polymorphic value, got Age"],
    ["(unpack (X x a) 1)", "expected a package, got Age"],
    ["(pack Int #t (Exists (X) Age))", "expected Age, got Bool"],
    ["(unpack (X x (pack Int 1 (Exists (X) Age))) (not x))", "expected Bool, got Age"],
  ])("with its alias in %s", (expression, message) => {
    expect(only(`${context} (lambda (${params}) ${expression})`).message).toBe(message);
  });

  test("with the aliases of another module, and what they stand for", () => {
    expect(only("(module m (imports ages) (ann (ages) Unit))")).toMatchObject({
      message: "expected Unit, got Ages",
      note: expect.stringContaining("Ages stands for (List Age).\nAge stands for Int."),
    });
  });

  test.each([
    ["(imports own) (define-data T (B)) (ann (make) T)", "expected T@main.gtlc:1:38, got T@own.gtlc:1:45"],
    [
      "(imports own) (define-data T (B)) (if #t (make) (B))",
      "T@main.gtlc:1:38, but the ones before it have type T@own",
    ],
    ["(imports own) (define-data T (B)) (match (make) [(B) 1])", "T@main.gtlc:1:38, but the value has type T@own"],
    ["(imports ages) (define-type Age Bool) (ann age Age)", "expected Age@main.gtlc:1:39, got Age@ages.gtlc:2:18"],
    ["(imports own) (define-data T (B)) (not (make))", /got T$/],
  ])("with its place only if its name is ambiguous in %s", (text, message) => {
    expect(only(`(module m ${text})`).message).toMatch(message);
  });

  test("with its alias in the list of casts, and spelt out as data", () => {
    const text = "(define-type Age Int) (lambda ([a : Age]) (ann a Dyn))";
    const cwd = scratch({ "main.gtlc": text });
    const { casts } = JSON.parse(cli(["check", "--json", "main.gtlc"], { cwd }).out);
    expect(cli(["check", "--casts", "main.gtlc"], { cwd }).out).toContain("Age ⇒ Dyn");
    expect(Object.keys(casts[0])).toEqual(["file", "line", "column", "end", "from", "to", "safe"]);
    expect(casts).toMatchObject([{ from: "Int", to: "Dyn" }]);
    expect(check(text).casts).toEqual(casts);
  });
});
