/** What every part of the benchmarks shares: compiling, running other programs, and averages. */

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { frontEnd, toWasm } from "../compiler/compile.js";
import { DEFAULT_OPTIONS, type Options } from "../compiler/options.js";
import { Source } from "../compiler/report/source.js";

export const SCRATCH = fs.mkdtempSync(path.join(os.tmpdir(), "onecast-bench-"));
process.on("exit", () => fs.rmSync(SCRATCH, { recursive: true, force: true }));

let files = 0;

/** Writes a file that lasts until the run ends. */
export function scratchFile(name: string, content: string | Uint8Array): string {
  const file = path.join(SCRATCH, `${files++}-${name}`);
  fs.writeFileSync(file, content);
  return file;
}

export function compile(text: string, options: Partial<Options> = {}): Promise<Uint8Array<ArrayBuffer>> {
  return toWasm(frontEnd(new Source("benchmark.gtlc", text), undefined, options), { ...DEFAULT_OPTIONS, ...options });
}

export function progress(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** Runs a program that must succeed. */
export function execute(command: string, args: readonly string[], input = "", env = {}): { out: string; err: string } {
  const { stdout, stderr, status, error } = spawnSync(command, args, {
    input,
    encoding: "utf8",
    env: { ...process.env, ...env },
  });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed: ${error?.message ?? stderr}`);
  return { out: stdout, err: stderr };
}

/** What a command prints, or nothing if it is not there or fails. */
export function probe(command: string, args: readonly string[]): string | undefined {
  const { stdout, stderr, status } = spawnSync(command, args, { input: "", encoding: "utf8" });
  return status === 0 ? `${stdout}${stderr}`.trim() : undefined;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
