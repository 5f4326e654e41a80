/** Does one job. Each loads only the modules that it needs. */
import v8 from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import { StreamError } from "../host/wasi.js";
import { CompileError } from "../report/diagnostic.js";
import type { Source } from "../report/source.js";
import { decodeSource } from "../syntax/decode.js";
import type { InputOf, Jobs, Reply, SourceFile } from "./jobs.js";
import { STANDARD_STREAMS } from "./streams.js";

/** Below this size, V8 would take longer to optimise Binaryen's own code than the optimised code could save. */
const SMALL_SOURCE = 200_000;

function sourceOf({ name, bytes }: SourceFile): Source {
  return decodeSource(name, bytes);
}

async function compilerFor(file: SourceFile): Promise<typeof import("../pipeline.js")> {
  const pipeline = await import("../pipeline.js");
  if (file.bytes.length < SMALL_SOURCE) v8.setFlagsFromString("--no-wasm-dynamic-tiering --no-wasm-tier-up");
  return pipeline;
}

const JOBS: { [Name in keyof Jobs]: (input: InputOf<Name>) => Promise<ReturnType<Jobs[Name]>> } = {
  check: async ({ file, listsCasts }) => {
    const program = (await import("../front-end.js")).toB(sourceOf(file));
    return listsCasts ? (await import("../check/casts.js")).listCasts(program) : [];
  },
  compile: async ({ file, options }) => (await compilerFor(file)).toWasm(sourceOf(file), options),
  show: async ({ file, options, stage }) => (await compilerFor(file)).showStage(sourceOf(file), stage, options),
  run: async ({ wasm, settings }) => {
    const { runCommand } = await import("../host/command.js");
    // V8 cannot leave its baseline compiler in the middle of a loop, so a program skips that tier.
    v8.setFlagsFromString("--no-liftoff");
    return runCommand(new WebAssembly.Module(wasm), STANDARD_STREAMS, settings);
  },
  evaluate: async ({ file, calculus, limits }) =>
    (await import("../reference.js")).evaluate(sourceOf(file), calculus, STANDARD_STREAMS, limits),
  trace: async ({ file, calculus, steps }) =>
    (await import("../reference.js")).traceSource(sourceOf(file), calculus, STANDARD_STREAMS, steps),
};

async function reply(name: keyof Jobs, input: never): Promise<Reply> {
  try {
    return { result: await JOBS[name](input) };
  } catch (error) {
    if (error instanceof CompileError) return { diagnostics: error.diagnostics };
    if (error instanceof StreamError) return { streamClosed: error.closed };
    throw error;
  }
}

parentPort?.postMessage(await reply(workerData.name, workerData.input as never));
