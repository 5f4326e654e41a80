import { execFileSync } from "node:child_process";
import { setTimeout } from "node:timers/promises";
import v8 from "node:v8";
import vm from "node:vm";
import { describe, expect, test, vi } from "vitest";
import { BlameError, instantiate, ModuleError, ProgramError } from "../compiler/host/index.js";
import { compile } from "../compiler/index.js";

const LIBRARY = `(module lib
(exports add half flip upper nothing answer greeting same twice adder swap total names area grow counter bump
         squares sum-vector join divide deep lie guarded sum6 as-int call-dyn tuple-sum churn apply-to-text say
         from stream-head depth-of through)
(extern log : (String -> Unit))
(extern ask : (Int -> Int))
(define-data Shape (Dot) (Circle Float) (Pair-of Shape Shape))
(define (add [a : Int] [b : Int]) : Int (+ a b))
(define (half [x : Float]) : Float (fl/ x 2.0))
(define (flip [b : Bool]) : Bool (not b))
(define (upper [c : Char]) : Char (int->char (- (char->int c) 32)))
(define (nothing [u : Unit]) : Unit u)
(define answer : Int 42)
(define greeting : String "héllo")
(define (same x) x)
(define (twice [f : (Int -> Int)] [n : Int]) : Int (f (f n)))
(define (adder [a : Int]) : (Int -> Int) (lambda ([b : Int]) (+ a b)))
(define (swap [p : (Tuple Int String)]) : (Tuple String Int) (tuple (tuple-proj p 1) (tuple-proj p 0)))
(define (total [xs : (List Int)]) : Int (sum xs 0))
(define (sum [xs : (List Int)] [n : Int]) : Int (match xs [(Nil) n] [(Cons x rest) (sum rest (+ n x))]))
(define (names) : (List String) (Cons "a" (Cons "b" (Nil))))
(define (area [s : Shape]) : Float
  (match s [(Dot) 0.0] [(Circle r) (fl* r r)] [(Pair-of a b) (fl+ (area a) (area b))]))
(define (grow [s : Shape]) : Shape (Pair-of s (Dot)))
(define counter : (Ref Int) (box 0))
(define (bump [b : (Ref Int)]) : Int (begin (box-set! b (+ (unbox b) 1)) (unbox b)))
(define (squares [n : Int]) : (Vect Int)
  (let ([v : (Vect Int) (vector n 0)]) (begin (repeat (i 0 n) (vector-set! v i (* i i))) v)))
(define (sum-vector [v : (Vect Int)]) : Int (repeat (i 0 (vector-length v)) (s : Int 0) (+ s (vector-ref v i))))
(define (join [a : String] [b : String] [c : String]) : String (string-append a (string-append b c)))
(define (divide [a : Int] [b : Int]) : Int (%/ a b))
(define (deep [n : Int]) : Int (if (= n 0) 0 (%% (+ n (string-length (int->string (deep (- n 1))))) 7)))
(define (lie) : Int (ann (ann #t Dyn) Int "a lie"))
(define (guarded [n : Int]) : String
  (let ([kept (int->string n)]) (begin (log kept) (string-append kept (int->string (ask n))))))
(define (sum6 [a : Int] [b : Int] [c : Int] [d : Int] [e : Int] [f : Float]) : Float
  (fl+ f (int->float (+ a (+ b (+ c (+ d e)))))))
(define (as-int x) : Int x)
(define (call-dyn f x) (f x))
(define (tuple-sum p) (+ (tuple-proj p 0) (tuple-proj p 1)))
(define (churn [n : Int]) : Int (repeat (i 0 n) (s : Int 0) (+ s (string-length (int->string i)))))
(define (apply-to-text [f : ((String -> String) -> String)]) : String
  (f (lambda ([s : String]) (string-append s "!"))))
(define (say [s : String]) : Unit (display s))
(define (from [n : Int]) : (Rec S (Tuple Int (-> S))) (tuple n (lambda () (from (+ n 1)))))
(define (stream-head [s : (Rec S (Tuple Int (-> S)))]) : Int (tuple-proj ((tuple-proj s 1)) 0))
(define (depth-of [f : (Int -> Int)] [n : Int]) : Int (if (= n 0) 0 (+ 1 (f (- n 1)))))
(define (through [f : (Int -> Int)]) : (Dyn -> Dyn) f))`;

/** Finalizers and weak references wait for a turn of the event loop. */
async function collectJavaScript() {
  v8.setFlagsFromString("--expose-gc");
  await setTimeout(1);
  vm.runInNewContext("gc")();
  await setTimeout(5);
}

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  return expect.unreachable();
}

describe.each([true, false])("a library, with optimize: %s", (optimize) => {
  let module: WebAssembly.Module;
  async function load({ imports, ...options } = {}) {
    module ??= new WebAssembly.Module(
      (await compile(LIBRARY, { filename: "lib.gtlc", optimize, maxHeap: 64 * 2 ** 20 })).wasm,
    );
    const program = await instantiate(module, { imports: { log: () => {}, ask: (n) => n, ...imports }, ...options });
    return { program, ...program.exports };
  }

  test("passes first-order values", async () => {
    const { add, half, flip, upper, nothing, answer, greeting, sum6 } = await load();
    expect([add(1n, 2), half(3), flip(true), upper("q"), nothing(undefined)]).toEqual([3n, 1.5, false, "Q", undefined]);
    expect(add(2n ** 63n - 2n, 1n)).toBe(2n ** 63n - 1n);
    expect([answer, greeting, sum6(1, 2, 3, 4, 5, 0.5)]).toEqual([42n, "héllo", 15.5]);
  });

  test("passes tuples, lists and datatypes", async () => {
    const { swap, total, names, area, grow } = await load();
    const circle = { tag: "Circle", fields: [3] };
    expect(swap([1, "𝔸b"])).toEqual(["𝔸b", 1n]);
    expect(total(Array(200_000).fill(2))).toBe(400_000n);
    expect(names()).toEqual(["a", "b"]);
    expect(grow(circle)).toEqual({ tag: "Pair-of", fields: [circle, { tag: "Dot", fields: [] }] });
    expect(area(grow(circle))).toBe(9);
  });

  test("gives back through Dyn what it was given", async () => {
    const { same } = await load();
    const list = { tag: "Cons", fields: [1n, { tag: "Nil", fields: [] }] };
    const numbers = [0n, -(2n ** 63n), 2n ** 63n - 1n, 1.5, -0, Number.NaN, Number.POSITIVE_INFINITY];
    for (const value of [...numbers, true, undefined, "", "a", "\0é𝔸", [1n, ["x", 2], 3, 4, 5, 6, 7], list])
      expect(same(value)).toEqual(value);
    const identity = (x) => x;
    expect(same(identity)).toBe(identity);
  });

  test("uses any value that arrives at Dyn, though the program itself makes none like it", async () => {
    const { "as-int": asInt, "call-dyn": callDyn, "tuple-sum": tupleSum, adder } = await load();
    expect([asInt(7n), callDyn((x) => [x, x], "a"), tupleSum([1n, 2n])]).toEqual([7n, ["a", "a"], 3n]);
    expect(callDyn(adder(1), 2n)).toBe(3n);
    expect(() => asInt(7)).toThrow(/blame.*expected Int, got Float/);
    expect(() => callDyn((_a, _b) => 1n, 1n)).toThrow(BlameError);
    expect(() => callDyn(adder(1), "a")).toThrow(BlameError);
    expect(() => tupleSum([1n, true])).toThrow(BlameError);
  });

  test("shares boxes and vectors, and checks what the host writes", async () => {
    const { program, counter, bump, squares, "sum-vector": sum } = await load();
    counter.set(4);
    expect([bump(counter), counter.get(), counter.length]).toEqual([5n, 5n, 1]);
    expect(() => counter.set("a")).toThrow(/blame \(negative\) "counter"/);
    const vector = squares(4);
    vector.set(0, 100n);
    expect([vector.length, vector.get(3), sum(vector), sum([1, 2])]).toEqual([4, 9n, 114n, 3n]);
    expect(() => vector.get(4)).toThrow(RangeError);
    const own = program.box(1n);
    expect([bump(own), own.get(), sum(program.vector([1n, 2n]))]).toEqual([2n, 2n, 3n]);
    own.set("a");
    expect(() => bump(own)).toThrow(/blame \(negative\) "bump": expected Int, got String/);
    expect(() => bump(vector)).toThrow(BlameError);
  });

  test("passes functions both ways, to any depth", async () => {
    const { twice, adder, "apply-to-text": applyToText, from, "stream-head": head, "depth-of": depthOf } = await load();
    expect([twice((n) => n + 1n, 40n), twice(adder(5), 1), adder(1)(2)]).toEqual([42n, 11n, 3n]);
    expect(applyToText((shout) => shout(shout("a")))).toBe("a!!");
    expect([from(1)[1]()[1]()[0], head(from(5)), head([1, () => from(9)])]).toEqual([3n, 6n, 9n]);
    const descend = (n) => depthOf(descend, n);
    expect(descend(200n)).toBe(200n);
  });

  test("adds no layer to a function that crosses a million times", async () => {
    const { program, through, adder } = await load();
    for (const first of [adder(1), (n) => n + 1n]) {
      let f = through(first);
      for (let i = 0; i < (optimize ? 1_000_000 : 20_000); i++) {
        const next = through(f);
        program.release(f);
        f = next;
      }
      expect(f(1n)).toBe(2n);
    }
  });

  test("keeps handles and string arguments intact across collections", async () => {
    const { join, adder, squares, churn } = await load();
    const [add7, vector] = [adder(7), squares(5)];
    for (let i = 0; i < 60; i++) {
      const parts = ["a", "é", "𝔸"].map((letter) => letter.repeat(20_000 + i * 101));
      expect(join(...parts) === parts.join("")).toBe(true);
    }
    churn(1_000_000);
    expect([add7(1), vector.get(4)]).toEqual([8n, 16n]);
  });

  test("frees what JavaScript releases, and what it drops", async () => {
    const { program, squares } = await load();
    const released = squares(1);
    program.release(released);
    expect(() => released.get(0)).toThrow("this value has been released");
    // Each round makes more than the heap may hold.
    for (let i = 0; i < 100; i++) program.release(squares(200_000));
    for (let i = 0; i < 100; i++) {
      expect(squares(200_000).length).toBe(200_000);
      if (i % 5 === 0) await collectJavaScript();
    }
  });

  test("is itself collected when only its own callbacks hold its values", async () => {
    const kept = await load().then(({ squares, twice }) => {
      const vector = squares(2);
      twice((n) => n + vector.get(1), 1);
      return new WeakRef(vector);
    });
    await collectJavaScript();
    expect(kept.deref()).toBeUndefined();
  });

  test("blames the host for a bad argument or result, at the export or extern", async () => {
    const { add, twice, guarded, swap, area, upper, join, same } = await load({ imports: { ask: () => "no" } });
    expect(thrownBy(() => add("1", 2))).toMatchObject({ label: "add", polarity: "negative", file: "lib.gtlc" });
    expect(thrownBy(() => twice(() => true, 1))).toMatchObject({ label: "twice", polarity: "negative" });
    expect(thrownBy(() => guarded(1))).toMatchObject({ label: "ask", polarity: "positive", line: 6 });
    const cycle = [];
    cycle.push(cycle);
    for (const [call, message] of [
      [() => add(1), "expected 2 arguments, got 1"],
      [() => swap(), "expected 1 argument, got 0"],
      [() => add(2n ** 63n, 0), "out of range"],
      [() => add(2 ** 53, 0), "use a bigint"],
      [() => add(0.5, 0), "expected Int, got the number 0.5"],
      [() => upper("ab"), "expected Char"],
      [() => join("\ud800", "", ""), "half a surrogate pair"],
      [() => swap([1]), "expected Tuple of 2, got an array of 1"],
      [() => area({ tag: "Cons", fields: [] }), "expected a constructor of Shape"],
      [() => area({ tag: "Circle", fields: [] }), "expected Circle with 1 field"],
      [() => same(null), "got null"],
      [() => same(cycle), "contains itself"],
    ]) {
      expect(thrownBy(call)).toBeInstanceOf(BlameError);
      expect(call).toThrow(message);
    }
  });

  test("still works after each kind of failure, also inside a callback", async () => {
    const oops = new RangeError("the host's own");
    let onAsk = () => 0n;
    const { lie, divide, deep, guarded, twice, churn } = await load({ imports: { ask: (n) => onAsk(n) } });
    const raise = () => {
      throw oops;
    };
    const failures = [
      [
        () => lie(),
        (error) => expect(error).toMatchObject({ name: "BlameError", label: "a lie", polarity: "positive" }),
      ],
      [() => divide(1, 0), (error) => expect(error).toMatchObject({ exitCode: 4, position: { line: 31 } })],
      [() => deep(10n ** 9n), (error) => expect(error).toMatchObject({ name: "ProgramError", exitCode: 5 })],
      [() => twice(raise, 1), (error) => expect(error).toBe(oops)],
    ];
    for (const [fail, inspect] of [...failures, ...failures]) {
      inspect(thrownBy(fail));
      onAsk = fail;
      inspect(thrownBy(() => guarded(1)));
      onAsk = () => {
        inspect(thrownBy(fail));
        return churn(300_000) - 1_688_890n;
      };
      expect(guarded(123)).toBe("1230");
    }
  });

  test("writes output before a call returns or calls back", async () => {
    const events = [];
    const stdout = (text) => events.push(text);
    const { say, guarded } = await load({ stdout, imports: { log: (text) => events.push(`log ${text}`) } });
    say("é");
    guarded(1);
    say("b");
    expect(events).toEqual(["é", "log 1", "b"]);
  });

  test("refuses every call once the heap has run out", async () => {
    const { squares, add } = await load();
    expect(thrownBy(() => squares(10 ** 8))).toMatchObject({ name: "ProgramError", exitCode: 5 });
    expect(() => add(1, 2)).toThrow("out of memory");
  });

  test("names a missing import, with its place and type", async () => {
    const failure = load({ imports: { ask: undefined } });
    await expect(failure).rejects.toThrow(ModuleError);
    await expect(failure).rejects.toThrow(/^lib.gtlc:6:\d+: missing import: ask .* \(Int -> Int\)$/);
  });
});

describe("a command", () => {
  test("reads stdin and writes stdout when it is run", async () => {
    let out = "";
    const { wasm } = await compile("(print-int (* 2 (read-int)))");
    const program = await instantiate(wasm, { stdin: "21", stdout: (text) => (out += text) });
    expect(out).toBe("");
    program.run();
    expect(out).toBe("42");
    expect(() => program.run()).toThrow("only once");
  });

  test("writes whole lines to the console by default", async () => {
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    (await instantiate((await compile('(display "a\\nb") (display "c")')).wasm)).run();
    expect(log.mock.calls).toEqual([["a"], ["bc"]]);
    log.mockRestore();
  });

  test("may have externs", async () => {
    const seen = [];
    const { wasm } = await compile('(extern show : (Dyn -> Unit)) (show (tuple 1 "a"))');
    (await instantiate(wasm, { imports: { show: (value) => seen.push(value) } })).run();
    expect(seen).toEqual([[1n, "a"]]);
  });

  test.each([
    ["(ann (ann 1 Dyn) Bool)", BlameError, /^main.gtlc:1:\d+: blame \(positive\)/],
    ["(%/ 1 0)", ProgramError, /^main.gtlc:1:1: .*zero/],
    ["(define (f [n : Int]) : Int (%% (f (+ n 1)) n)) (f 1)", ProgramError, /stack/],
  ])("throws the failure of %s", async (source, kind, message) => {
    const program = await instantiate((await compile(source)).wasm);
    const error = thrownBy(program.run);
    expect(error).toBeInstanceOf(kind);
    expect(error.message).toMatch(message);
  });
});

test("a module from elsewhere, or from another ABI version, is refused", async () => {
  const wasm = Buffer.from((await compile("1")).wasm);
  wasm.write('"abi":9', wasm.indexOf('"abi":1'));
  await expect(instantiate(wasm)).rejects.toThrow("needs ABI version 9");
  await expect(instantiate(wasm.subarray(0, 8))).rejects.toThrow("not one that onecast built");
  await expect(instantiate(Buffer.from("text"))).rejects.toThrow(ModuleError);
});

test("first-order exports of every arity get their arguments in order, and check each", async () => {
  const arities = Array.from({ length: 11 }, (_, n) => Array.from({ length: n }, (_, i) => i));
  const definitions = arities.map((params, n) => {
    const digits = params.reduce((sum, i) => `(+ (* 10 ${sum}) a${i})`, "1");
    return `(define (f${n} ${params.map((i) => `[a${i} : Int]`).join(" ")}) : Int ${digits})`;
  });
  const source = `(module m (exports ${arities.map((_, n) => `f${n}`).join(" ")}) ${definitions.join(" ")})`;
  const { exports } = await instantiate((await compile(source)).wasm);
  for (const [n, args] of arities.entries()) {
    expect(exports[`f${n}`](...args)).toBe(BigInt(`1${args.join("")}`));
    for (const i of args) expect(() => exports[`f${n}`](...args.with(i, "1"))).toThrow(BlameError);
  }
});

describe("a library with references in a datatype", async () => {
  const source = `(module m (exports first use use-extern make apply say)
    (define-data D (Mk (Ref Int)))
    (extern supply : (-> D))
    (define (first) : Int 1)
    (define (use [d : D]) : Int (match d [(Mk b) (unbox b)]))
    (define (use-extern) : Int (use (supply)))
    (define (make) : D (Mk (box 1)))
    (define (apply [f : (Int -> Int)]) : Int (f 1))
    (define (say [text : String] [fails : Bool]) : Unit (display text) (when fails (error "no"))))`;
  const { wasm } = await compile(source);
  const load = (options = {}) => instantiate(wasm, { imports: { supply: () => {} }, ...options });

  test("blames the port that a field crossed at", async () => {
    const bad = () => ({ tag: "Mk", fields: [program.box("s")] });
    const program = await load({ imports: { supply: bad } });
    const { use, make, "use-extern": useExtern } = program.exports;
    expect(thrownBy(() => use(bad()))).toMatchObject({ label: "use", polarity: "negative" });
    expect(thrownBy(() => useExtern())).toMatchObject({ label: "supply", polarity: "positive" });
    expect(thrownBy(() => make().fields[0].set(program.box(1n)))).toMatchObject({
      label: "make",
      polarity: "negative",
    });
  });

  test("lets go of callbacks that it no longer has", async () => {
    const { apply } = (await load()).exports;
    const callbacks = Array.from({ length: 10_000 }, (_, i) => {
      const callback = () => i;
      apply(callback);
      return new WeakRef(callback);
    });
    await collectJavaScript();
    expect(callbacks.filter((callback) => callback.deref()).length).toBeLessThan(2000);
    expect(apply((n) => n)).toBe(1n);
  });

  test("loses no unfinished line on the console", async () => {
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    const { say } = (await load()).exports;
    expect(() => say("before", true)).toThrow(ProgramError);
    say("a", false);
    say("b", false);
    await null;
    expect(log.mock.calls).toEqual([["before"], ["ab"]]);
    log.mockRestore();
  });

  test("gives stdout each text once, even if it throws", async () => {
    const texts = [];
    const stdout = (text) => {
      if (texts.push(text) === 1) throw new RangeError("mine");
    };
    const { say } = (await load({ stdout })).exports;
    expect(() => say("\ufeffa", false)).toThrow("mine");
    say("b", false);
    expect(texts).toEqual(["\ufeffa", "b"]);
  });

  test("passes on a RangeError that the host's own data throws", async () => {
    const { use } = (await load()).exports;
    expect(() => use(Object.defineProperty({}, "tag", { get: () => Array(-1) }))).toThrow(RangeError);
  });
});

// In a process of its own, so that nothing else keeps the first instance alive.
test("dropped values are still freed after an instance is collected with some waiting", async () => {
  const { wasm } = await compile("(module m (exports make) (define (make [n : Int]) : (Vect Int) (vector n 0)))", {
    maxHeap: 64 * 2 ** 20,
  });
  const script = `
    import fs from "node:fs";
    import { setTimeout } from "node:timers/promises";
    import { instantiate } from "onecast/host";
    const module = new WebAssembly.Module(fs.readFileSync(0));
    const others = [];
    async function start() {
      others.push(await instantiate(module));
      others[0].exports.make(1);
    }
    await start();
    await setTimeout(1);
    gc();
    others.length = 0;
    gc();
    const { make } = (await instantiate(module)).exports;
    let total = 0;
    for (let i = 0; i < 60; i++) {
      total += make(200_000).length;
      gc();
      await setTimeout(2);
    }
    console.log(total);`;
  const args = ["--expose-gc", "--input-type=module", "--eval", script];
  expect(execFileSync(process.execPath, args, { input: wasm, encoding: "utf8" })).toMatch("12000000");
});
