import fc from "fast-check";
import { expect, test } from "vitest";
import { crossingPrograms } from "./fuzz/crossing.js";
import { OPTIMISATIONS } from "./fuzz/engines.js";
import { programs } from "./fuzz/generator.js";
import { checkProgram, Mix } from "./fuzz/properties.js";

test("every engine agrees on generated programs, which are rich in blame and composition", () => {
  const mix = new Mix();
  fc.assert(
    fc.property(programs, (program) => mix.add(checkProgram(program))),
    { seed: 1, numRuns: 150 },
  );
  expect(mix.counts.passedOver).toBeLessThan(15);
  expect(mix.share("blame")).toBeGreaterThanOrEqual(0.2);
  expect(mix.share("composes")).toBeGreaterThanOrEqual(0.2);
  expect(Math.min(mix.counts.transient, mix.counts.refines)).toBeGreaterThan(20);
  expect(Math.min(mix.counts.positive, mix.counts.negative)).toBeGreaterThan(0);
  expect(Object.keys(OPTIMISATIONS).filter((name) => mix.counts[name] === 0)).toEqual([]);
}, 300_000);

test("every engine agrees where generic functions and large shared values cross many times", () => {
  const mix = new Mix();
  fc.assert(
    fc.property(crossingPrograms, (program) => mix.add(checkProgram(program))),
    { seed: 1, numRuns: 40 },
  );
  expect(mix.counts.passedOver).toBeLessThan(10);
  expect(Math.min(mix.counts.blame, mix.counts.seals, mix.counts["a datatype value's proxy"])).toBeGreaterThan(2);
}, 300_000);

test("a failing program shrinks to a small one", () => {
  const result = fc.check(
    fc.property(programs, ({ text }) => !text.includes("vector-set!")),
    { seed: 1 },
  );
  expect(result.counterexample[0].text).toContain("vector-set!");
  expect(result.counterexample[0].text.length).toBeLessThan(400);
});
