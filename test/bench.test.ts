/** The benchmarks give right answers at a tiny size. Nothing here depends on how long anything takes. */
import fs from "node:fs";
import { expect, test } from "vitest";
import { DIALECTS } from "../bench/dialects.js";
import { timeChez, timeScript, VERSIONS } from "../bench/hosts.js";
import { asScheme, mixes, untyped } from "../bench/lattice.js";
import { isJavaScript, PAIRS, textOfSide } from "../bench/pairs.js";
import { plotDialects, plotLattice, plotSpace } from "../bench/plot.js";
import { report } from "../bench/report.js";
import { measureSpace } from "../bench/space.js";
import { SUITE } from "../bench/suite.js";
import { run } from "./support/in-process.js";

const textOf = (name) => fs.readFileSync(`bench/programs/${name}.gtlc`, "utf8");

test.each(SUITE)("$name gives its answer across the lattice", async ({ name, trials: [{ size, answer }] }) => {
  const typed = textOf(name);
  const sample = mixes(typed, 20);
  expect(new Set(sample.map(({ text }) => text)).size).toBe(20);
  expect(untyped(typed)).not.toMatch(/: (?!Dyn)[A-Z(]/);
  const runs = [
    [typed],
    [untyped(typed)],
    [sample[3].text],
    [sample[3].text, { optimize: false }],
    [sample[10].text, { recoverTypes: false }],
    [sample[10].text, DIALECTS.transient],
    [sample[10].text, DIALECTS.monotonic],
  ];
  for (const [text, options] of runs)
    expect((await run(text, { input: `${size}`, ...options })).out).toBe(`${answer}\n`);
});

test.skipIf(!VERSIONS.chez && !process.env.CI).each(SUITE)(
  "$name gives its answer in Chez Scheme",
  ({ name, trials: [tiny] }) => {
    expect(timeChez(textOf(name), tiny, 1)).toBeGreaterThanOrEqual(0);
  },
);

test.each(PAIRS)("both sides give one answer in: $what", async ({ sides, trials: [{ size, answer }] }) => {
  for (const side of sides) {
    if (isJavaScript(side)) expect(timeScript(`bench/${side.file}`, { size, answer }, 1)).toBeGreaterThanOrEqual(0);
    else expect((await run(textOfSide(side), { input: `${size}`, ...side.options })).out).toBe(`${answer}\n`);
  }
});

test("a mix can loosen part of an annotation", () => {
  const texts = mixes("(lambda ([f : (Int -> Bool)]) f)", 3).map(({ text }) => text);
  expect(texts).toContain("(lambda ([f : (Dyn -> Bool)]) f)");
});

test("Scheme gets no annotations", () => {
  expect(asScheme("(define (f [x : Int]) : Unit (let ([y : Int x]) ()))")).toBe("(define (f x) (let ((y x)) (void)))");
});

test("space is flat in Wasm and grows in λB, and the report says what was measured", async () => {
  const space = await measureSpace("continuation", 4, 4);
  expect(space.levels.O0[1].peakFrames).toBe(space.levels.O0[0].peakFrames);
  expect(space.blameCalculus[1].peakFrames).toBeGreaterThan(9 * space.blameCalculus[0].peakFrames);
  const node = { assemblyScript: 1, typed: 2, untyped: 3, mixed: [{ precision: 0.5, seconds: 4 }], unrefined: [] };
  const programs = [{ name: "a<b", allocates: false, size: 1, node }];
  expect(report({ machine: { chez: undefined }, programs, space: [space] })).toMatch(
    /AssemblyScript, mean \(node\) \| 2.00 \| 1.1: missed[\s\S]*chez: not installed/,
  );
  expect(plotLattice(programs)).toContain("a&lt;b");
  expect(plotSpace([space])).not.toContain("NaN");
});

test("the three designs share one plot, and their targets are in the report", () => {
  const at = (...times) => times.map((seconds, i) => ({ precision: [1, 0, 0.5][i], seconds }));
  const dialects = [
    { name: "fft", hasVectors: true, points: { guarded: at(1, 2, 3), transient: at(2, 2, 4), monotonic: at(1, 5, 1) } },
  ];
  expect(report({ machine: {}, programs: [], space: [], dialects })).toContain(
    "typed programs, worst | 2.00 | 1.5: missed",
  );
  expect(report({ machine: {}, programs: [], space: [], unrefinedDialects: dialects })).toMatch(
    /No analysis.*\| fft \| 2.00 \| 3.00 \(3.00\) \| 2.00 /s,
  );
  expect(plotDialects(dialects)).toMatch(/guarded<.*transient<.*monotonic</s);
});
