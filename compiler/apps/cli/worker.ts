/** Does one job. Each loads only the modules that it needs. */
import v8 from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import type { FrontEndOptions } from "../../compile.js";
import { StreamError } from "../../host/wasi.js";
import type { Program } from "../../ir/program.js";
import { CompileError } from "../../report/diagnostic.js";
import type { SourceFile } from "./files.js";
import type { Compiled, InputOf, Jobs, Reply } from "./jobs.js";
import { STANDARD_STREAMS } from "./streams.js";

/** Below this size, V8 would take longer to optimise Binaryen's own code than the optimised code could save. */
const SMALL_SOURCE = 200_000;

async function withProgram<T>(
  file: SourceFile,
  options: FrontEndOptions,
  use: (program: Program) => Promise<T>,
): Promise<Compiled<T>> {
  const [{ frontEnd }, { openProgram }] = await Promise.all([import("../../compile.js"), import("./resolver.js")]);
  const { entry, resolve, reads } = openProgram(file);
  const program = frontEnd(entry, resolve, options);
  return { value: await use(program), warnings: program.warnings, reads };
}

function tuneEngineFor(file: SourceFile): void {
  if (file.bytes.length < SMALL_SOURCE) v8.setFlagsFromString("--no-wasm-dynamic-tiering --no-wasm-tier-up");
}

const JOBS: { [Name in keyof Jobs]: (input: InputOf<Name>) => Promise<ReturnType<Jobs[Name]>> } = {
  check: ({ file, dialect, listsCasts }) =>
    withProgram(file, dialect, async ({ term }) =>
      listsCasts ? (await import("../../front/check/casts.js")).explainCasts(term) : [],
    ),
  compile: ({ file, options, exportsToHost }) =>
    withProgram(file, { ...options, exportsToHost }, async (program) => {
      tuneEngineFor(file);
      return (await import("../../compile.js")).toWasm(program, options);
    }),
  show: ({ file, options, stage }) =>
    withProgram(file, options, async (program) => {
      tuneEngineFor(file);
      return (await import("../stages.js")).showStage(program, stage, options);
    }),
  run: async ({ wasm, settings }) => {
    const { runCommand } = await import("../../host/command.js");
    // V8 cannot leave its baseline compiler in the middle of a loop, so a program skips that tier.
    v8.setFlagsFromString("--no-liftoff");
    return runCommand(new WebAssembly.Module(wasm), STANDARD_STREAMS, settings);
  },
  evaluate: ({ file, dialect, calculus, limits }) =>
    withProgram(file, { ...dialect, exportsToHost: false }, async (program) =>
      (await import("../../reference/run.js")).evaluate(program, calculus, STANDARD_STREAMS, limits),
    ),
  trace: ({ file, dialect, calculus, steps }) =>
    withProgram(file, { ...dialect, exportsToHost: false }, async (program) =>
      (await import("../../reference/run.js")).traceProgram(program, calculus, STANDARD_STREAMS, steps),
    ),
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
