/** The compiler in a process that lives long. */
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { spawn } from "./support/run.js";

test("many checks in one turn of the event loop keep none of their programs", () => {
  const script = `
    import fs from "node:fs";
    import { check } from "${pathToFileURL(path.resolve("dist/compiler/index.js"))}";
    const text = fs.readFileSync("test/programs/contracts/lists-with-lengths.gtlc", "utf8");
    const usedAfter = (count) => {
      for (let i = 0; i < count; i++) check(text + \`\\n(define-data Own\${i} (Own Int)) (ann (Own 1) Dyn "\${i}")\`);
      gc();
      return process.memoryUsage().heapUsed;
    };
    const before = usedAfter(30);
    console.log(usedAfter(150) - before);`;
  const { out, err } = spawn(process.execPath, ["--expose-gc", "--input-type=module", "--eval", script]);
  expect(err).toBe("");
  // Each check makes half a megabyte.
  expect(Number.parseInt(out, 10)).toBeLessThan(5_000_000);
});
