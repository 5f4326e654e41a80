/** Reads a batch of builds of one project as JSON, runs them round-robin, and prints the runs. See projects.ts. */
import fs from "node:fs";
import { type Run, type RunPlan, runProject } from "./project-run.js";

export interface Batch extends RunPlan {
  readonly jobs: readonly { readonly file: string; readonly rounds: number }[];
}

const batch: Batch = JSON.parse(fs.readFileSync(0, "utf8"));
const modules = batch.jobs.map(({ file }) => new WebAssembly.Module(fs.readFileSync(file)));
const runs = modules.map((): Run[] => []);
// A driver's JavaScript would otherwise be cold for the first build alone.
if (batch.driver) await runProject(modules[0], batch);
for (let round = 0; batch.jobs.some(({ rounds }) => round < rounds); round++) {
  for (const [i, { rounds }] of batch.jobs.entries()) {
    if (round < rounds && !runs[i].includes("cut off")) runs[i].push(await runProject(modules[i], batch));
  }
}
console.log(JSON.stringify(runs));
