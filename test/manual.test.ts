/** Every program in the README and the manual does what it says. */
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { caseOf, expectOutcome } from "./support/cases.js";
import { run } from "./support/in-process.js";
import { cli, runInWasmtime, scratch } from "./support/run.js";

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

test("the tutorial shows the whole of its blame message", () => {
  const cwd = scratch({ "bill.gtlc": programsIn("docs/tutorial.md")[1].text });
  expect(fs.readFileSync("docs/tutorial.md", "utf8")).toContain(
    `text\n${cli(["run", "bill.gtlc"], { cwd }).err}\`\`\``,
  );
});

test("the manual shows what check --json prints", () => {
  const cwd = scratch({ "a.gtlc": '(ann (ann (ann not Dyn "f") Dyn) Dyn)' });
  const [, shown] = /```json\n(.*?)```/s.exec(fs.readFileSync("docs/command-line.md", "utf8"));
  expect(JSON.parse(cli(["check", "--json", "a.gtlc"], { cwd }).out)).toEqual(JSON.parse(shown));
});

test("the README's commands on examples do what they say", () => {
  const cwd = scratch();
  fs.cpSync("examples", path.join(cwd, "examples"), { recursive: true });
  const commands = PAGES.flatMap((page) => [
    ...fs.readFileSync(page, "utf8").matchAll(/^onecast ((?:run|build) examples.*?) *(?:#|$)/gm),
  ]);
  expect(commands.map(([, line]) => cli(line.split(" "), { cwd }).exit)).toEqual([3, 0, 0]);
  expect(runInWasmtime(fs.readFileSync(path.join(cwd, "primes.wasm")), "10").exit).toBe(0);
});

test.each(PAGES)("every link in %s leads somewhere", (page) => {
  const anchorsIn = (file) =>
    Array.from(fs.readFileSync(file, "utf8").matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, "")
        .replaceAll(" ", "-"),
    );
  const links = [
    ...fs
      .readFileSync(page, "utf8")
      .replace(/```.*?```|`.*?`/gs, "")
      .matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g),
  ];
  const broken = links.filter(([, name, anchor]) => {
    const file = name ? path.join(path.dirname(page), name) : page;
    return !fs.existsSync(file) || (anchor && !anchorsIn(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test.each(PAGES)("every source file that %s names exists", (page) => {
  const sources = ["compiler", "runtime-as", "tools", "test", "bench"].flatMap((root) =>
    fs.readdirSync(root, { recursive: true }).map((name) => `/${root}/${name.replaceAll(path.sep, "/")}`),
  );
  const named = Array.from(fs.readFileSync(page, "utf8").matchAll(/`([\w/-]+\.ts)`/g), ([, name]) => name);
  expect(named.filter((name) => !sources.some((source) => source.endsWith(`/${name}`)))).toEqual([]);
});
