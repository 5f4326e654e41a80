/** The back end's own tree: what it holds, the places that it keeps, and its checker. */
import { describe, expect, test } from "vitest";
import { checkCore } from "../compiler/back/core/check.js";
import { showCore } from "../compiler/back/core/print.js";
import { apply, constant, define, lambda, use } from "../compiler/back/core/term.js";
import { BOOL, coreType, INT } from "../compiler/back/core/types.js";
import { forEachTerm } from "../compiler/back/core/walk.js";
import { callsIn, operationsIn } from "../compiler/back/lower/closed.js";
import { toClosed } from "../compiler/compile.js";
import { ANY_PACKAGE } from "../compiler/extensions/polymorphism/types-keys.js";
import { BOTTOM, functionType } from "../compiler/ir/types/type.js";
import { DEFAULT_OPTIONS } from "../compiler/options.js";
import { Source, textOf } from "../compiler/report/source.js";
import { checkEveryPass } from "./support/every-pass.js";
import { programOf } from "./support/in-process.js";

/** Each pass with the tree that it gave. */
function passesOver(text, options = {}) {
  const passes = { core: [], closed: [] };
  const inspector = {
    core: (name, tree) => passes.core.push({ name, tree }),
    closed: (name, tree) => passes.closed.push({ name, tree }),
  };
  toClosed(programOf(text), { ...DEFAULT_OPTIONS, ...options }, inspector);
  return passes;
}

function distinctTexts(items) {
  return [...new Set(items.map(({ span }) => textOf(span)))].sort();
}

function callsInCore(program) {
  const calls = [];
  forEachTerm(program, (term) => {
    if (term.kind === "apply") calls.push(term);
  });
  return distinctTexts(calls);
}

function callsInClosed({ bodies }) {
  return distinctTexts([...bodies.values()].flatMap(callsIn));
}

describe("places", () => {
  const FIB = `
    (define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
    (define (half-of-fib k) (quotient (fib k) 2))
    (half-of-fib (read-int))`;
  const IN_BODIES = ["(fib (- n 1))", "(fib (- n 2))", "(fib k)"];

  test("without optimisation, every call is where it was written", () => {
    const { core, closed } = passesOver(FIB, { optimize: false });
    const written = [...IN_BODIES, "(half-of-fib (read-int))"];
    for (const { tree } of core) expect(callsInCore(tree)).toEqual(written);
    for (const { tree } of closed) expect(callsInClosed(tree)).toEqual(written);
  });

  test("an inlined and retyped body keeps its own", () => {
    const { core, closed } = passesOver(FIB);
    expect(showCore(core.at(-1).tree)).not.toMatch(/half-of-fib|Dyn/);
    expect(callsInCore(core.at(-1).tree)).toEqual(IN_BODIES);
    expect(callsInClosed(closed.at(-1).tree)).toEqual(IN_BODIES);
    expect(distinctTexts(operationsIn(closed.at(-1).tree))).toContain("(quotient (fib k) 2)");
  });

  test("a copy of a polymorphic function has those of the original", () => {
    const { core, closed } = passesOver(`
      (define #:forall (X) (again [n : Int] [x : X]) : X (if (= n 0) x (again (- n 1) x)))
      (again (read-int) 1.5)
      (again (read-int) #t)`);
    const written = ["(again (- n 1) x)", "(again (read-int) #t)", "(again (read-int) 1.5)"];
    expect(callsInCore(core.at(-1).tree)).toEqual(written);
    expect(callsInClosed(closed.at(-1).tree)).toEqual(written);
  });

  test("a call through a proxy that is made in sight keeps its own", () => {
    const { core } = passesOver(`
      (define (down [n : Int]) : Int (if (= n 0) 0 (+ 1 (down (- n 1)))))
      ((ann down (Dyn -> Dyn)) (read-int))`);
    expect(callsInCore(core.at(-1).tree)).toEqual(["((ann down (Dyn -> Dyn)) (read-int))", "(down (- n 1))"]);
  });

  test("the calls in a function that is cut up keep theirs", () => {
    const calls = Array.from({ length: 900 }, (_, i) => `(f ${i})`);
    const { core } = passesOver(`(define (g [f : (Int -> Int)]) ${calls.join(" ")}) g`, { optimize: false });
    expect(showCore(core.at(-1).tree)).toContain("part");
    expect(callsInCore(core.at(-1).tree)).toEqual(expect.arrayContaining(calls));
  });
});

describe("the checker", () => {
  const span = { source: new Source("test.gtlc", "x"), start: 0, end: 1 };
  const x = { name: "x", type: INT };
  const one = constant(INT, 1n, span);
  const identity = lambda([x], use(x, span), span);

  test("accepts a sound program", () => {
    expect(() => checkCore([define(undefined, apply(identity, [one], span))])).not.toThrow();
  });

  test.each([
    ["ill-typed apply", [define(undefined, apply(identity, [constant(BOOL, true, span)], span))]],
    ["x is used outside its scope", [define(undefined, use(x, span)), define(x, one)]],
    ["x is bound twice", [define(x, one), define(x, one)]],
    ["a constant has no span", [define(x, { ...one, span: undefined })]],
    ["has no layout", [define(undefined, { ...one, type: BOTTOM })]],
  ])("finds: %s", (message, program) => {
    expect(() => checkCore(program)).toThrow(message);
  });

  test("looks for a layout in every part of a type", () => {
    expect(() => coreType(functionType([INT], ANY_PACKAGE))).toThrow("has no layout");
  });

  test("names the pass at fault", () => {
    expect(() => checkEveryPass().core("prune", [define(undefined, use(x, span))])).toThrow(/^after prune: x is used/);
  });
});

test("an inspector sees every pass, in order", () => {
  const { core, closed } = passesOver("(+ 1 2)");
  expect([...core, ...closed].map(({ name }) => name).join(" ")).toBe(
    "toCore openGuards splitFunctions withoutIdleSeals outlineLarge simplify prune recoverTypes simplify prune " +
      "wrapKnownFunctions sinkLoops " +
      "convertClosures releaseGlobals unboxLocals settleTailCalls spillLongLived",
  );
});
