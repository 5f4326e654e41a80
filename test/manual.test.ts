/** Every program in the README and the manual does what it says. */
import fs from "node:fs";
import { expect, test } from "vitest";
import { caseOf, expectOutcome } from "./support/cases.js";
import { run } from "./support/in-process.js";
import { cli, scratch } from "./support/run.js";

const PAGES = [
  "README.md",
  ...fs
    .readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

function programsIn(page) {
  const blocks = fs.readFileSync(page, "utf8").matchAll(/^```scheme\n([\s\S]*?)^```/gm);
  return Array.from(blocks, ([, text], i) => caseOf(`${page}, program ${i + 1}`, text));
}

test.each(PAGES.flatMap(programsIn))("$name", async (program) => {
  expectOutcome(program, await run(program.text, { input: program.input, ...program.dialect }));
});

test.each([[["trace", "--calculus", "C"]], [["check", "--casts"]]])("the manual shows what %j prints", (args) => {
  const cwd = scratch({ "a.gtlc": programsIn("docs/calculi.md")[0].text });
  expect(fs.readFileSync("docs/calculi.md", "utf8")).toContain(
    `\`\`\`\n${cli([...args, "a.gtlc"], { cwd }).out}\`\`\``,
  );
});
