/** Reads a batch of jobs as JSON, runs them, and prints what each run printed. See hosts.ts. */
import fs from "node:fs";
import { runCommand } from "../compiler/host/command.js";
import { MemoryStreams } from "../compiler/host/memory-streams.js";
import type { Job, Sample } from "./hosts.js";

function sample(module: WebAssembly.Module, { kind, size }: Job): Sample {
  if (kind === "command") {
    const streams = new MemoryStreams(`${size}\n`);
    runCommand(module, streams);
    return streams.text();
  }
  const abort = (): never => {
    throw new Error("the AssemblyScript program aborted");
  };
  const main = new WebAssembly.Instance(module, { env: { abort } }).exports.main as (size: number) => bigint;
  const start = performance.now();
  const out = String(main(size));
  return { out, err: `time (sec): ${((performance.now() - start) / 1000).toFixed(6)}` };
}

const jobs: Job[] = JSON.parse(fs.readFileSync(0, "utf8"));
const modules = jobs.map(({ file }) => new WebAssembly.Module(fs.readFileSync(file)));
const samples = jobs.map((): Sample[] => []);
for (let round = 0; jobs.some(({ rounds }) => round < rounds); round++) {
  for (const [i, job] of jobs.entries()) if (round < job.rounds) samples[i].push(sample(modules[i], job));
}
console.log(JSON.stringify(samples));
