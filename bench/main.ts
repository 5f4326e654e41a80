/** npm run bench -- [NAME ...] [--full] [--out FOLDER] */

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Argument, Command } from "commander";
import { timeCalls } from "./calls.js";
import { type DialectTimes, timeDialects } from "./dialects.js";
import { VERSIONS } from "./hosts.js";
import { PAIRS, type PairTimes, timePair } from "./pairs.js";
import { plotDialects, plotLattice, plotProjects, plotSpace } from "./plot.js";
import { PROJECTS } from "./project-suite.js";
import { type ProjectEffort, type ProjectTimes, timeProject } from "./projects.js";
import { type Results, report } from "./report.js";
import { measureSpace, SPACE_PROGRAMS, type SpaceResult, timeOddEven } from "./space.js";
import { measureStartup } from "./startup.js";
import { SUITE } from "./suite.js";
import { type Effort, type ProgramTimes, timeProgram } from "./time.js";
import { progress } from "./tools.js";

const QUICK: Effort & ProjectEffort = {
  rounds: 5,
  mixes: 20,
  mixRounds: 3,
  fewMixes: 4,
  samples: 3,
  unrefinedMixes: 4,
  limit: 2,
};
const FULL: Effort & ProjectEffort = {
  rounds: 9,
  mixes: 40,
  mixRounds: 5,
  fewMixes: 20,
  samples: 10,
  unrefinedMixes: Number.POSITIVE_INFINITY,
  limit: 20,
};

const PROJECT_NAMES = PROJECTS.map(({ name }) => name);
const PARTS = [...PROJECT_NAMES, ...SUITE.map(({ name }) => name), "dialects", "features", "space", "startup", "calls"];
const command = new Command("npm run bench --")
  .addArgument(new Argument("[names...]", "what to measure; by default, everything").choices(["projects", ...PARTS]))
  .option("--full", "larger sizes, more mixes and more runs")
  .option("--out <folder>", "where the JSON, the tables and the plots go", "build/results")
  .parse();
const { full, out } = command.opts<{ full?: boolean; out: string }>();
const named = command.args.flatMap((name) => (name === "projects" ? PROJECT_NAMES : [name]));
const wanted = PARTS.filter((name) => named.length === 0 || named.includes(name));
const effort = full ? FULL : QUICK;

function begins(name: string): boolean {
  if (wanted.includes(name)) progress(`[${wanted.indexOf(name) + 1}/${wanted.length}] ${name}`);
  return wanted.includes(name);
}

if (!VERSIONS.chez) progress("Chez Scheme is not installed (Debian: chezscheme), so it is left out.");
if (!VERSIONS.wasmtime) progress("wasmtime is not installed (`npm test` sets it up), so it is left out.");

const projects: ProjectTimes[] = [];
for (const project of PROJECTS) {
  if (begins(project.name)) projects.push(await timeProject(project, project.trials[full ? 2 : 1], effort));
}
const programs: ProgramTimes[] = [];
for (const benchmark of SUITE) {
  if (begins(benchmark.name)) programs.push(await timeProgram(benchmark, benchmark.trials[full ? 2 : 1], effort));
}
const dialects: DialectTimes[] = [];
const unrefinedDialects: DialectTimes[] = [];
for (const benchmark of begins("dialects") ? SUITE : []) {
  const trial = benchmark.trials[full ? 2 : 1];
  dialects.push(await timeDialects(benchmark, trial, effort, true));
  unrefinedDialects.push(await timeDialects(benchmark, trial, effort, false));
}
const pairs: PairTimes[] = [];
for (const pair of begins("features") ? PAIRS : []) pairs.push(await timePair(pair, 2 * effort.rounds - 1));
const space: SpaceResult[] = [];
for (const name of begins("space") ? SPACE_PROGRAMS : []) space.push(await measureSpace(name, 8, full ? 6 : 5));

const results: Results = {
  projects,
  programs,
  dialects,
  unrefinedDialects,
  pairs,
  space,
  oddEven: space.length > 0 ? await timeOddEven(10 ** 8, effort.rounds) : undefined,
  startup: begins("startup") ? await measureStartup(effort.mixRounds) : undefined,
  calls: begins("calls") ? await timeCalls(effort.rounds) : undefined,
  machine: {
    processor: os.cpus()[0]?.model,
    cores: os.availableParallelism(),
    ...VERSIONS,
    mode: full ? "full" : "quick",
  },
};

const files = {
  "results.json": JSON.stringify(results, undefined, 1),
  "results.md": report(results),
  "projects.svg": projects.length > 0 && plotProjects(projects),
  "lattice.svg": programs.length > 0 && plotLattice(programs),
  "dialects.svg": dialects.length > 0 && plotDialects(dialects),
  "space.svg": space.length > 0 && plotSpace(space),
};
fs.mkdirSync(out, { recursive: true });
for (const [name, content] of Object.entries(files)) {
  if (content) fs.writeFileSync(path.join(out, name), content);
  else fs.rmSync(path.join(out, name), { force: true });
}
console.log(files["results.md"]);
progress(`The results are in ${out}.`);
