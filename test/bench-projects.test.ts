/** The projects give right answers at a tiny size. Nothing here depends on how long anything takes. */
import { expect, test } from "vitest";
import { VERSIONS } from "../bench/hosts.js";
import { plotProjects } from "../bench/plot.js";
import { reportProjects } from "../bench/project-report.js";
import { runProject } from "../bench/project-run.js";
import { driverOf, PROJECTS, programOf, samplesOf, versionsOf } from "../bench/project-suite.js";
import { build, timePeers } from "../bench/projects.js";
import { compile } from "../bench/tools.js";

test.each(PROJECTS)("$name gives its answer typed, untyped and mixed", async (project) => {
  const { size, answer } = project.trials[0];
  const { typed, untyped, mixed } = versionsOf(project);
  const builds = [
    [typed, false],
    [untyped, false],
    [mixed[1], true],
    [mixed.at(-2), false],
  ];
  for (const [version, optimize] of builds) {
    const module = new WebAssembly.Module(await build(version, { optimize }));
    const run = await runProject(module, { driver: driverOf(project), size, limit: 60 });
    expect(run.out, `untyped: ${version.label}`).toBe(`${answer}\n`);
  }
});

test.each(PROJECTS)("every mix of $name is accepted", (project) => {
  const { typed, untyped, mixed } = versionsOf(project);
  expect(mixed.length).toBe(2 ** typed.modules.size - 2);
  for (const version of mixed) expect(programOf(version).warnings).toEqual([]);
  for (const text of untyped.modules.values())
    expect(text.replace(/^\(define-data[\s\S]*?\n\n/gm, "")).not.toMatch(/ : |#:forall|\(ann /);
});

test.each(PROJECTS)("the peers of $name give its answer", (project) => {
  const { javaScript, chez } = timePeers(project, project.trials[0], 1);
  expect(javaScript).toBeGreaterThanOrEqual(0);
  if (VERSIONS.chez || process.env.CI) expect(chez).toBeGreaterThanOrEqual(0);
});

test("a sample loosens annotations in every module", () => {
  const { typed } = versionsOf(PROJECTS[0]);
  const sample = samplesOf(typed, 2)[1];
  for (const [name, text] of typed.modules) {
    expect(sample.modules.get(name)).toContain(`(module ${name} `);
    expect(sample.modules.get(name)).not.toBe(text);
  }
});

test("a run that never ends is cut off", async () => {
  const module = new WebAssembly.Module(await compile("(define (spin) (spin)) (spin)", { optimize: false }));
  expect(await runProject(module, { size: 1, limit: 0.05 })).toBe("cut off");
});

test("the report marks what was cut off, and names the worst mix", () => {
  const at = (label, precision, seconds) => ({
    label,
    precision,
    seconds,
    isCutOff: seconds === 8,
    bytes: 2048,
    compileSeconds: 1,
  });
  const project = {
    name: "demo",
    typed: at("", 1, 1),
    untyped: at("heap, main", 0, 1.1),
    mixed: [at("main", 0.5, 2), at("heap", 0.5, 8)],
    sampled: [],
    skipped: 3,
    unrefined: [],
    javaScript: 2,
  };
  const text = reportProjects([project]);
  expect(text).toContain("| Mixed modules / typed, mean (projects) | >4.00 | 1.2: missed |");
  expect(text).toContain("| demo | 1000 ms | 1.10 | >4.00 (>8.00) | – | – | heap | 0 (3) |");
  expect(text).toContain("| demo | 0.50 | 0.55 | – | – | 2, 2, 2 |");
  expect(plotProjects([project])).toMatch(/share of its modules.*demo/s);
});
