/**
 * Times programs in each host. Every program times its own work, so start-up and compilation are left out.
 * A batch runs in a fresh process, round-robin, so that a slow spell of the machine falls on all of it alike.
 */
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { asScheme } from "./lattice.js";
import type { Trial } from "./suite.js";
import { execute, median, probe, scratchFile } from "./tools.js";

/** One of our modules, or an AssemblyScript one that exports `main`. */
export interface Job {
  readonly file: string;
  readonly kind: "command" | "export";
  readonly size: number;
  readonly rounds: number;
}

/** What one run printed. */
export interface Sample {
  readonly out: string;
  readonly err: string;
}

export type HostName = "node" | "wasmtime";

const PYTHON = [".venv/bin/python", ".venv/Scripts/python.exe"].find((file) => fs.existsSync(file)) ?? "python3";

type CommandLine = readonly [command: string, ...args: string[]];

/** Runs a script of this folder, with all Wasm optimised before it starts. */
export function nodeTimer(script: string): CommandLine {
  const file = fileURLToPath(new URL(script, import.meta.url));
  return [process.execPath, "--no-liftoff", "--no-wasm-lazy-compilation", file];
}

const TIMERS: Record<HostName, CommandLine> = {
  node: nodeTimer("time-node.js"),
  wasmtime: [PYTHON, "bench/time_wasmtime.py"],
};

const CHEZ = ["chezscheme", "chez", "scheme"].find((name) => /^\d+\.\d+/.test(probe(name, ["--version"]) ?? ""));

/** The version of each, if it is installed. */
export const VERSIONS = {
  node: process.versions.node,
  wasmtime: probe(PYTHON, ["-c", "import importlib.metadata as m; print(m.version('wasmtime'))"]),
  chez: CHEZ && probe(CHEZ, ["--version"]),
};

export function medianSeconds(samples: readonly Sample[], answer: string, what: string): number {
  const times = samples.map(({ out, err }) => {
    const seconds = /^time \(sec\): ([\d.]+)$/m.exec(err)?.[1];
    if (out.trim() !== answer || !seconds) throw new Error(`${what} gave ${out.trim()} instead of ${answer}: ${err}`);
    return Number(seconds);
  });
  return median(times);
}

/** The median seconds of each job. Throws if any gives a wrong answer. */
export function timeModules(host: HostName, jobs: readonly Job[], answer: string): number[] {
  const [command, ...args] = TIMERS[host];
  const samples: Sample[][] = JSON.parse(execute(command, args, JSON.stringify(jobs)).out);
  return samples.map((each, i) => medianSeconds(each, answer, `${jobs[i].file} in ${host}`));
}

export function timeChez(typed: string, trial: Trial, rounds: number): number | undefined {
  return timeScheme("bench/prelude.ss", asScheme(typed), trial, rounds);
}

/** @param prelude the file of definitions that `text` needs */
export function timeScheme(prelude: string, text: string, { size, answer }: Trial, rounds: number): number | undefined {
  if (!CHEZ) return undefined;
  const script = scratchFile("program.ss", `${fs.readFileSync(prelude, "utf8")}\n(let ()\n${text})`);
  const samples = Array.from({ length: rounds }, () =>
    execute(CHEZ, ["--optimize-level", "2", "--script", script], `${size}\n`),
  );
  return medianSeconds(samples, answer, "Chez Scheme");
}

export function timeScript(file: string, { size, answer }: Trial, rounds: number): number {
  return medianSeconds(
    Array.from({ length: rounds }, () => execute(process.execPath, [file], `${size}`)),
    answer,
    file,
  );
}
