/** One run of a built project, as a command or under its driver, with a limit on its time. */
import path from "node:path";
import { pathToFileURL } from "node:url";
import vm from "node:vm";
import { runCommand } from "../compiler/host/command.js";
import { BlameError, instantiate, ProgramError } from "../compiler/host/index.js";
import { MemoryStreams } from "../compiler/host/memory-streams.js";
import type { Sample } from "./hosts.js";

export interface RunPlan {
  readonly driver?: string;
  readonly size: number;
  /** In seconds. */
  readonly limit: number;
}

/** A run is cut off if it reaches the limit, or fills the memory before that. */
export type Run = Sample | "cut off";

type Drive = (library: unknown, size: number) => number;

function command(module: WebAssembly.Module, size: number): Sample {
  const streams = new MemoryStreams(`${size}\n`);
  runCommand(module, streams);
  return streams.text();
}

function driven(drive: Drive, library: unknown, size: number): Sample {
  const start = performance.now();
  const out = `${drive(library, size)}\n`;
  return { out, err: `time (sec): ${((performance.now() - start) / 1000).toFixed(6)}` };
}

/** A script's timeout also stops the Wasm that the script has called. */
function within(limit: number, action: () => Sample): Run {
  try {
    return vm.runInNewContext("action()", { action }, { timeout: Math.ceil(1000 * limit) });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return "cut off";
    throw error;
  }
}

/** Reports a failure as a command does, whether it is at the library's top level or in a call. */
async function runLibrary(module: WebAssembly.Module, driver: string, { size, limit }: RunPlan): Promise<Run> {
  const { drive }: { drive: Drive } = await import(pathToFileURL(path.resolve(driver)).href);
  try {
    const { exports } = await instantiate(module);
    return within(limit, () => driven(drive, exports, size));
  } catch (error) {
    if (error instanceof BlameError || error instanceof ProgramError) return { out: "", err: error.message };
    throw error;
  }
}

export async function runProject(module: WebAssembly.Module, plan: RunPlan): Promise<Run> {
  const { driver, size, limit } = plan;
  const run = driver ? await runLibrary(module, driver, plan) : within(limit, () => command(module, size));
  return run !== "cut off" && run.err.includes("out of memory") ? "cut off" : run;
}
