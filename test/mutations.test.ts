/** Damaged input gets a result or a diagnostic. `npm run fuzz -- --mutations N` tries more programs. */
import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { instantiate, ModuleError } from "../compiler/host/index.js";
import { FromChoices } from "./fuzz/choices.js";
import { checkSource, mutatedModule, mutatedSources } from "./fuzz/mutations.js";
import { compile } from "./support/in-process.js";
import { cli, scratch } from "./support/run.js";

test("a mutated program is rejected with a message, or gets through every phase", () => {
  let accepted = 0;
  const property = fc.property(mutatedSources(), ({ bytes, dialect }) => {
    accepted += Number(checkSource(bytes, dialect));
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
  expect(accepted).toBeGreaterThan(100);
});

test("a damaged module is refused, unless it runs as before", async () => {
  const wasm = await compile(fs.readFileSync("examples/queens.gtlc", "utf8"));
  const outputOf = async (bytes) => {
    let text = "";
    (await instantiate(bytes, { stdout: (more) => (text += more) })).run();
    return text;
  };
  const sound = await outputOf(wasm);
  const modules = new FromChoices(
    (choices) => mutatedModule(choices, wasm),
    () => 0,
  );
  const property = fc.asyncProperty(modules, async (bytes) => {
    const got = await outputOf(bytes).catch((error) => error);
    if (!(got instanceof ModuleError)) expect(got).toBe(sound);
  });
  await fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("the command line says that a module is damaged, with a checksum or without", async () => {
  const [wasm, old] = [await compile("(+ 1 2)"), fs.readFileSync("test/released/command-1.wasm")];
  const renamed = Buffer.from(old.toString("latin1").replace("_start", "_stork"), "latin1");
  const cwd = scratch({
    "a.wasm": wasm.with(-200, wasm.at(-200) ^ 1),
    "b.wasm": wasm.slice(0, 500),
    "c.wasm": renamed,
  });
  for (const name of ["a.wasm", "b.wasm", "c.wasm"]) {
    expect(cli(["run", name], { cwd })).toMatchObject({
      exit: 2,
      err: expect.stringContaining(`onecast: cannot run ${name}: this module is damaged`),
    });
  }
});
