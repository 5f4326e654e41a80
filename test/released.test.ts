/** Modules that released versions built. They are never rebuilt: a new ABI version adds its own beside them. */
import fs from "node:fs";
import { expect, test } from "vitest";
import { instantiate } from "../compiler/host/index.js";
import { cli } from "./support/run.js";

// Built from examples/blame.gtlc.
test("a command of ABI version 1 runs", () => {
  const { exit, err } = cli(["run", "test/released/command-1.wasm", "--max-heap", "8M"]);
  expect(exit).toBe(3);
  expect(err).toMatch(/^examples\/blame.gtlc:\d+:\d+: blame \(negative\) "double": expected Int, got Bool\n/);
});

// Built from examples/hosts/library.gtlc.
test("a library of ABI version 1 loads", async () => {
  const logged = [];
  const imports = { log: (n) => logged.push(n) };
  const { add, greet, twice } = (await instantiate(fs.readFileSync("test/released/library-1.wasm"), { imports }))
    .exports;
  expect(() => twice(String, 1)).toThrow('blame (negative) "twice"');
  expect([add(1, 2), logged, greet("λ"), twice((n) => n * 3n, 1)]).toEqual([3n, [1n], "Hello, λ", 9n]);
});
