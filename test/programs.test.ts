import { describe, expect, test } from "vitest";
import { expectOutcome, PROGRAMS, smallCounts } from "./support/cases.js";
import { compile, orRejection, programOf, runOn, runWasm, visible } from "./support/in-process.js";
import { cli, runInWasmtime } from "./support/run.js";

const builds = new Map();

/** Each module is built once, for all the ways in which it is run. */
function built({ file, dialect, limits }, text, optimize = true) {
  const key = `${file} ${optimize} ${text}`;
  if (!builds.has(key)) builds.set(key, (async () => compile(text, { file, optimize, ...dialect, ...limits }))());
  return builds.get(key);
}

function run(program, text, optimize, settings) {
  return orRejection(async () => runWasm(await built(program, text, optimize), settings));
}

/** With its large counts cut down, for the slow ways of running. */
function runSmall(program, optimize, collectAlways) {
  const settings = { input: smallCounts(program.input), collectAlways, maxHeap: 2 ** 30, maxStack: 2 ** 30 };
  return run(program, smallCounts(program.text), optimize, settings).then(visible);
}

/** Those that the slow ways of running can get through. */
const finite = PROGRAMS.filter(({ name }) => !/endless|million/.test(name));

describe.each([
  ["-O2", true],
  ["-O0", false],
])("at %s", (flag, optimize) => {
  test.each(PROGRAMS)("$name", async (program) => {
    const { text, input, file, flags, needsCli } = program;
    expectOutcome(
      program,
      needsCli ? cli(["run", flag, ...flags, file], { input }) : await run(program, text, optimize, { input }),
    );
  });

  test.each(finite)("$name, collecting at every allocation", async (program) => {
    expect(await runSmall(program, optimize, true)).toEqual(await runSmall(program, optimize, false));
  });
});

describe("in wasmtime", () => {
  test.each(PROGRAMS.filter(({ needsCli, exit }) => !needsCli && exit !== 1))("$name", async (program) => {
    expectOutcome(program, runInWasmtime(await built(program, program.text), program.input));
  });
});

describe.each(["B", "C", "S", "T"])("λ%s agrees with Wasm", (calculus) => {
  test.each(finite)("$name", async (program) => {
    const { file, dialect } = program;
    const [text, input] = [smallCounts(program.text), smallCounts(program.input)];
    const [wasm, reference] = [
      await runSmall(program),
      visible(await runOn(calculus, text, { input, file, ...dialect })),
    ];
    if ("CT".includes(calculus) && reference.exit === 1 && wasm.exit !== 1) {
      const { features } = programOf(text, file, dialect);
      expect(["polymorphism", "contracts", "monotonic references"].some((feature) => features.firstUse(feature))).toBe(
        true,
      );
      return expect(reference.report).toContain(`error: λ${calculus} has no `);
    }
    if (calculus === "T" && wasm.exit === 3) wasm.report = `${file}: blame: a cast failed (threesomes have no labels)`;
    expect(reference).toEqual(wasm);
  });
});
