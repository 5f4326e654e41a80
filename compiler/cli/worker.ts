/** Does one job. Each loads only the modules that it needs. */
import v8 from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import { CompileError } from "../report/diagnostic.js";
import { decodeSource } from "../syntax/decode.js";
import type { InputOf, Jobs, Reply, SourceFile } from "./jobs.js";
import { STANDARD_STREAMS } from "./streams.js";

/** Below this size, V8 would take longer to optimise Binaryen's own code than the optimised code could save. */
const SMALL_SOURCE = 200_000;

async function compilerFor(file: SourceFile): Promise<typeof import("../pipeline.js")> {
  const pipeline = await import("../pipeline.js");
  if (file.bytes.length < SMALL_SOURCE) v8.setFlagsFromString("--no-wasm-dynamic-tiering --no-wasm-tier-up");
  return pipeline;
}

const JOBS: { [Name in keyof Jobs]: (input: InputOf<Name>) => Promise<ReturnType<Jobs[Name]>> } = {
  check: async ({ file }) => {
    (await import("../pipeline.js")).toB(decodeSource(file.name, file.bytes));
    return undefined;
  },
  compile: async ({ file, options }) => (await compilerFor(file)).toWasm(decodeSource(file.name, file.bytes), options),
  show: async ({ file, options, stage }) =>
    (await compilerFor(file)).showStage(decodeSource(file.name, file.bytes), stage, options),
  run: async ({ wasm, settings }) => {
    const { runCommand } = await import("../host/command.js");
    // V8 cannot leave its baseline compiler in the middle of a loop, so a program skips that tier.
    v8.setFlagsFromString("--no-liftoff");
    return runCommand(new WebAssembly.Module(wasm), STANDARD_STREAMS, settings);
  },
};

async function reply(name: keyof Jobs, input: never): Promise<Reply> {
  try {
    return { result: await JOBS[name](input) };
  } catch (error) {
    if (error instanceof CompileError) return { diagnostics: error.diagnostics };
    throw error;
  }
}

parentPort?.postMessage(await reply(workerData.name, workerData.input as never));
