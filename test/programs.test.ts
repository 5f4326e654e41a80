import { describe, expect, test } from "vitest";
import { expectOutcome, PROGRAMS, smallCounts } from "./support/cases.js";
import { compile, orRejection, programOf, run, runOn, visible } from "./support/in-process.js";
import { cli, runInWasmtime } from "./support/run.js";

/** Those that the slow ways of running can get through. */
const finite = PROGRAMS.filter(({ name }) => !/endless|million/.test(name));

describe.each([
  ["-O2", true],
  ["-O0", false],
])("at %s", (flag, optimize) => {
  test.each(PROGRAMS)("$name", async (program) => {
    const { text, input, file, flags, limits, needsCli } = program;
    const got = needsCli
      ? cli(["run", flag, ...flags, file], { input })
      : await run(text, { input, file, optimize, ...limits });
    expectOutcome(program, got);
  });

  test.each(finite)("$name, collecting at every allocation", async (program) => {
    const options = { input: smallCounts(program.input), file: program.file, optimize };
    const text = smallCounts(program.text);
    const usual = await run(text, options);
    expect(visible(await run(text, { ...options, collectAlways: true }))).toEqual(visible(usual));
  });
});

describe("in wasmtime", () => {
  test.each(PROGRAMS.filter(({ needsCli, exit }) => !needsCli && exit !== 1))("$name", async (program) => {
    const { text, limits, input, file } = program;
    expectOutcome(
      program,
      await orRejection(async () => runInWasmtime(await compile(text, { file, ...limits }), input)),
    );
  });
});

describe.each(["B", "C", "S", "T"])("λ%s agrees with Wasm", (calculus) => {
  test.each(finite)("$name", async (program) => {
    const [text, input] = [smallCounts(program.text), smallCounts(program.input)];
    const [wasm, reference] = [
      visible(await run(text, { input, file: program.file })),
      visible(await runOn(calculus, text, { input, file: program.file })),
    ];
    if ("CT".includes(calculus) && reference.exit === 1 && wasm.exit !== 1) {
      const { features } = programOf(text, program.file);
      expect(features.firstUse("polymorphism") ?? features.firstUse("contracts")).toBeDefined();
      return expect(reference.report).toContain(`error: λ${calculus} has no `);
    }
    if (calculus === "T" && wasm.exit === 3)
      wasm.report = `${program.file}: blame: a cast failed (threesomes have no labels)`;
    expect(reference).toEqual(wasm);
  });
});
