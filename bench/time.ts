/** Each program typed, untyped and across its lattice, beside its peers. */
import fs from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "binaryen";
import { readModule } from "../compiler/back/wasm/features.js";
import type { Options } from "../compiler/options.js";
import { type HostName, type Job, timeChez, timeModules, VERSIONS } from "./hosts.js";
import { type Configuration, mixes, untyped } from "./lattice.js";
import type { Benchmark, Trial } from "./suite.js";
import { compile, scratchFile } from "./tools.js";

/** No accessor of an array is larger than this, in Binaryen's nodes. */
const ACCESSOR_SIZE = 60;

export interface Effort {
  /** Runs of the typed and untyped programs and of the peers. */
  readonly rounds: number;
  readonly mixes: number;
  readonly mixRounds: number;
  /** How many of the mixes are also run without flow analysis, and in wasmtime. */
  readonly fewMixes: number;
}

export interface Point {
  readonly precision: number;
  readonly seconds: number;
}

/** Times are median seconds. */
export interface HostTimes {
  readonly assemblyScript: number;
  readonly typed: number;
  readonly untyped: number;
  readonly mixed: readonly Point[];
  /** With flow analysis off: the untyped program first, and then some mixes. */
  readonly unrefined: readonly Point[];
}

export interface ProgramTimes {
  readonly name: string;
  readonly allocates: boolean;
  readonly size: number;
  readonly node: HostTimes;
  readonly wasmtime?: HostTimes;
  readonly chez?: number;
}

/**
 * The fastest checked build that we could get from AssemblyScript. A program that makes no garbage goes without
 * the collector, and the array accessors that `asc -O3` leaves as calls are inlined afterwards.
 */
async function compilePeer({ name, allocates }: Benchmark): Promise<string> {
  const file = scratchFile(`${name}.wasm`, "");
  const runtime = allocates ? ["incremental", "--stackSize", String(2 ** 20)] : ["stub"];
  const args = ["--config", "bench/assemblyscript/asconfig.json", "--runtime", ...runtime, "--outFile", file];
  const { error, stderr } = await asc.main([`bench/assemblyscript/${name}.ts`, ...args]);
  if (error) throw new Error(`asc failed: ${stderr.toString()}`);
  const module = readModule(fs.readFileSync(file));
  binaryen.setOptimizeLevel(3);
  binaryen.setAlwaysInlineMaxSize(ACCESSOR_SIZE);
  module.optimize();
  fs.writeFileSync(file, module.emitBinary());
  module.dispose();
  return file;
}

interface Built {
  readonly precision: number;
  readonly file: string;
}

async function buildAll(
  name: string,
  configurations: readonly Configuration[],
  options?: Partial<Options>,
): Promise<Built[]> {
  const built: Built[] = [];
  for (const { text, precision } of configurations) {
    built.push({ precision, file: scratchFile(`${name}.wasm`, await compile(text, options)) });
  }
  return built;
}

export function spread<T>(items: readonly T[], count: number): T[] {
  return Array.from(
    { length: Math.min(count, items.length) },
    (_, i) => items[Math.floor((i * items.length) / Math.min(count, items.length))],
  );
}

export async function timeProgram(benchmark: Benchmark, trial: Trial, effort: Effort): Promise<ProgramTimes> {
  const { name, allocates } = benchmark;
  const { size, answer } = trial;
  const text = fs.readFileSync(`bench/programs/${name}.gtlc`, "utf8");
  const bare = { text: untyped(text), precision: 0 };
  const sample = mixes(text, effort.mixes);
  const peer = await compilePeer(benchmark);
  const ends = await buildAll(name, [{ text, precision: 1 }, bare]);
  const mixed = await buildAll(name, sample);
  const unrefined = await buildAll(name, [bare, ...spread(sample, effort.fewMixes)], { recoverTypes: false });

  const timeIn = (host: HostName, points: readonly Built[], others: readonly Built[]): HostTimes => {
    const jobs = (built: readonly Built[], rounds: number): Job[] =>
      built.map(({ file }) => ({ file, kind: "command", size, rounds }));
    const batch = [
      { file: peer, kind: "export", size, rounds: effort.rounds } as const,
      ...jobs(ends, effort.rounds),
      ...jobs([...points, ...others], effort.mixRounds),
    ];
    const [assemblyScript, typed, loose, ...rest] = timeModules(host, batch, answer);
    const all = [...points, ...others].map(({ precision }, i) => ({ precision, seconds: rest[i] }));
    return {
      assemblyScript,
      typed,
      untyped: loose,
      mixed: all.slice(0, points.length),
      unrefined: all.slice(points.length),
    };
  };
  return {
    name,
    allocates,
    size,
    node: timeIn("node", mixed, unrefined),
    wasmtime: VERSIONS.wasmtime ? timeIn("wasmtime", spread(mixed, effort.fewMixes), []) : undefined,
    chez: timeChez(text, trial, effort.rounds),
  };
}
