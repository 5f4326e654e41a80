/** Does one job. Each loads only the modules that it needs. */
import v8 from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import { CompileError } from "../report/diagnostic.js";
import { decodeSource } from "../syntax/decode.js";
import type { InputOf, Jobs, Reply } from "./jobs.js";
import { STANDARD_STREAMS } from "./streams.js";

const JOBS: { [Name in keyof Jobs]: (input: InputOf<Name>) => Promise<ReturnType<Jobs[Name]>> } = {
  check: async ({ file }) => {
    (await import("../pipeline.js")).toB(decodeSource(file.name, file.bytes));
    return undefined;
  },
  compile: async ({ file, options }) => (await import("../pipeline.js")).toWasm(decodeSource(file.name, file.bytes), options),
  show: async ({ file, options, stage }) =>
    (await import("../pipeline.js")).showStage(decodeSource(file.name, file.bytes), stage, options),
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
