/** Each term that the checker makes has the place of its expression. */
import fs from "node:fs";
import { expect, test } from "vitest";
import { frontEnd } from "../compiler/compile.js";
import { checkProgram } from "../compiler/front/check/program.js";
import { loadProgram, NO_IMPORTS } from "../compiler/front/syntax/modules.js";
import { forEachTerm } from "../compiler/ir/calculi/walk.js";
import { DEFAULT_DIALECT } from "../compiler/options.js";
import { Diagnostics } from "../compiler/report/diagnostic.js";
import { Source, textOf } from "../compiler/report/source.js";

/** The terms of a program's steps, outermost first. */
function termsOf(program) {
  const terms = [];
  for (const { init } of program.steps) forEachTerm(init, (term) => terms.push(term));
  return terms;
}

function placesIn(text) {
  const placed = termsOf(frontEnd(new Source("main.gtlc", text)).term).filter(({ span }) => span);
  return placed.map(({ kind, operator, span }) => `${operator ?? kind} ${textOf(span)}`);
}

test("calls, lambdas, constants, branches and casts are where they were written", () => {
  expect(placesIn("(define f (lambda (x) (if x (f 1) 2)))")).toEqual([
    "lambda (lambda (x) (if x (f 1) 2))",
    "if (if x (f 1) 2)",
    "cast x",
    "variable x",
    "apply (f 1)",
    "variable f",
    "cast 1",
    "constant 1",
    "cast 2",
    "constant 2",
  ]);
});

test("what a form stands for has the place of the form", () => {
  expect(placesIn("(define a (and #t #f))")).toEqual([
    "if (and #t #f)",
    "constant #t",
    "constant #f",
    "constant (and #t #f)",
  ]);
  expect(placesIn("(define b (list 1))")).toEqual(["construct (list 1)", "constant 1", "construct (list 1)"]);
});

test("each use above a definition is cast at its own place", () => {
  expect(placesIn("(define (f) (tuple x x)) (define x 1)").slice(-5)).toEqual([
    "cast x",
    "variable x",
    "cast x",
    "variable x",
    "constant 1",
  ]);
});

test("in the test programs, only the reads of variables that the checker made up have no place", () => {
  const folder = new URL("programs/", import.meta.url);
  const unplaced = [];
  let count = 0;
  for (const name of fs.readdirSync(folder, { recursive: true }).filter((each) => each.endsWith(".gtlc"))) {
    const source = new Source(name, fs.readFileSync(new URL(name, folder), "utf8"));
    const diagnostics = new Diagnostics();
    const load = () => loadProgram(source, NO_IMPORTS, diagnostics, DEFAULT_DIALECT);
    const loaded = diagnostics.attempt(load, () => undefined);
    const checked = loaded && checkProgram(loaded, loaded.isLibrary, diagnostics);
    if (diagnostics.hasErrors) continue;
    count++;
    for (const { kind, span } of termsOf(checked.term))
      if (!span && kind !== "variable") unplaced.push(`${name}: ${kind}`);
  }
  expect(unplaced).toEqual([]);
  expect(count).toBeGreaterThan(100);
});
