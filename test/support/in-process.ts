/** Ways to run a program in this process. Each gives { out, err, exit }. */
import { openProgram } from "../../compiler/apps/cli/resolver.js";
import { frontEnd, toWasm } from "../../compiler/compile.js";
import { runCommand } from "../../compiler/host/command.js";
import { MemoryStreams } from "../../compiler/host/memory-streams.js";
import { DEFAULT_OPTIONS } from "../../compiler/options.js";
import { evaluate } from "../../compiler/reference/run.js";
import { CompileError } from "../../compiler/report/diagnostic.js";
import { Source } from "../../compiler/report/source.js";
import { checkEveryPass } from "./every-pass.js";

/** @param file where the program's imports are, if it has any */
export function programOf(text, file, dialect) {
  if (!file) return frontEnd(new Source("test.gtlc", text), undefined, dialect);
  const { entry, resolve } = openProgram({ name: file, bytes: Buffer.from(text) });
  return frontEnd(entry, resolve, dialect);
}

export function compile(text, { file, ...options } = {}) {
  return toWasm(programOf(text, file, options), { ...DEFAULT_OPTIONS, ...options }, checkEveryPass());
}

/** `chunk` is the most that one read gives. */
export function memoryStreams(input = "", chunk = Number.POSITIVE_INFINITY) {
  const streams = new MemoryStreams(input);
  const read = streams.read.bind(streams);
  return Object.assign(streams, { read: (buffer) => read(buffer.subarray(0, chunk)) });
}

export function runWasm(wasm, { input, chunk, ...settings } = {}) {
  const streams = memoryStreams(input, chunk);
  const { exitCode, statistics } = runCommand(
    wasm instanceof WebAssembly.Module ? wasm : new WebAssembly.Module(wasm),
    streams,
    settings,
  );
  return { ...streams.text(), exit: exitCode, statistics };
}

/** Gives what the command line would for a program that is rejected. */
export async function orRejection(action) {
  try {
    return await action();
  } catch (error) {
    if (error instanceof CompileError) return { out: "", err: `${error.message}\n`, exit: 1 };
    throw error;
  }
}

export function run(text, { input, collectAlways, ...options } = {}) {
  return orRejection(async () => runWasm(await compile(text, options), { input, collectAlways }));
}

export function runOn(calculus, text, { input, file, semantics, references, ...limits } = {}) {
  return orRejection(() => {
    const streams = memoryStreams(input);
    const { exitCode, ...counts } = evaluate(
      programOf(text, file, { semantics, references }),
      calculus,
      streams,
      limits,
    );
    return { ...streams.text(), exit: exitCode, ...counts };
  });
}

/** What two runs of one program must agree on. */
export function visible({ out, err, exit }) {
  return { out, exit, report: err.replace(/^time \(sec\).*\n/gm, "").trimEnd() };
}
