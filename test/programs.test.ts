import { describe, expect, test } from "vitest";
import { expectOutcome, PROGRAMS, smallInput, visible } from "./support/cases.js";
import { cli, compile, orRejection, run, runInWasmtime } from "./support/run.js";

describe.each([
  ["-O2", true],
  ["-O0", false],
])("at %s", (flag, optimize) => {
  test.each(PROGRAMS)("$name", async (program) => {
    const { text, input, file, flags, limits, needsCli } = program;
    const got = needsCli
      ? cli(["run", flag, ...flags, file], { input })
      : await run(text, { input, optimize, ...limits });
    expectOutcome(program, got);
  });

  const finite = PROGRAMS.filter(({ name }) => !name.includes("endless"));
  test.each(finite)("$name, collecting at every allocation", async (program) => {
    const options = { input: smallInput(program), optimize };
    const usual = await run(program.text, options);
    expect(visible(await run(program.text, { ...options, collectAlways: true }))).toEqual(visible(usual));
  });
});

describe("in wasmtime", () => {
  test.each(PROGRAMS.filter(({ needsCli, exit }) => !needsCli && exit !== 1))("$name", async (program) => {
    const { text, limits, input } = program;
    expectOutcome(program, await orRejection(async () => runInWasmtime(await compile(text, limits), input)));
  });
});
