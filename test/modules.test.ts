import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { frontEnd } from "../compiler/compile.js";
import { evaluate } from "../compiler/reference/run.js";
import { Source } from "../compiler/report/source.js";
import { memoryStreams } from "./support/in-process.js";
import { cli, scratch } from "./support/run.js";

/** Runs `main` with the other modules supplied from memory. */
function run(texts) {
  const sources = new Map(Object.entries(texts).map(([name, text]) => [name, new Source(name, text)]));
  const streams = memoryStreams();
  evaluate(
    frontEnd(sources.get("main"), (name) => sources.get(name) ?? { failure: "" }),
    "S",
    streams,
  );
  return streams.text().out;
}

const BASE =
  '(module base (exports x Pair T) (define x 1) (define-type (Pair A) (Tuple A A)) (define-data T (A) (B)) "base")';

test("a module runs once, before its importers, and may pass on what it imports", () => {
  const left = '(module left (imports base) (exports x) "left")';
  const main = "(module main (imports left base) (ann (tuple x x) (Pair Int)) (B))";
  expect(run({ base: BASE, left, main })).toBe('"base"\n"left"\n(tuple 1 1)\n(B)\n');
});

test("a module's own definition hides an import", () => {
  expect(run({ base: BASE, main: "(module main (imports base) (define x 2) (define-type T Int) (ann x T))" })).toBe(
    '"base"\n2\n',
  );
});

test.each([
  [{ other: "(module other (exports x) (define x 2))" }, "main:1:28: error: x is imported from both base and other"],
  [
    { other: "(module other (exports T) (define-type T Int))" },
    "main:1:28: error: T is imported from both base and other",
  ],
  [{ other: "(define y 2)" }, "main:1:35: error: y is not exported by other"],
  [
    { other: "(module other (imports main))" },
    "other:1:24: error: modules import each other in a cycle: main → other → main",
  ],
  [{ other: "(module other (exports y) (define y (not 1)))" }, "other:1:42: error: expected Bool, got Int"],
])("%j is rejected", (others, message) => {
  expect(() => run({ base: BASE, main: "(module main (imports base other) y)", ...others })).toThrow(message);
});

test("the command line finds modules beside the importer, quotes the right file, and sees them change", () => {
  const cwd = scratch();
  const write = (name, text) => fs.writeFileSync(path.join(cwd, "my code", name), text);
  fs.mkdirSync(path.join(cwd, "my code"));
  write("main.gtlc", "(module main (imports größe) (f 1))");
  write("größe.grift", "(module größe (exports f)\n  (define (f x) (not x)))");
  const run = () => cli(["run", "my code/main.gtlc"], { cwd });
  expect(run().err).toMatch(/^my code.größe.grift:2:22: blame \(positive\).*\n.*\n 2 \| {3}\(define \(f x\)/);
  write("größe.grift", "(module größe (exports f) (define (f x) x))");
  expect(run().out).toBe("1\n");
  write("größe.gtlc", "(module größe (exports f) (define (f x) (+ x 1)))");
  expect(run().out).toBe("2\n");
  expect(cli(["build", "my code/main.gtlc", "-o", "my code/größe.gtlc"], { cwd }).exit).toBe(2);
});
