/** `onecast run` and `onecast trace`. Each gives the exit code. */

import tty from "node:tty";
import { EXIT_EXHAUSTED } from "../../../runtime-as/layout.js";
import { type Stamp, stampOf } from "../../host/abi.js";
import { verifyChecksum } from "../../host/checksum.js";
import type { Ending, Statistics } from "../../host/command.js";
import { ModuleError } from "../../host/errors.js";
import { canRaise, type Remedies, withRemedy } from "../../host/exhaustion.js";
import { StreamError } from "../../host/wasi.js";
import type { CalculusName, Dialect } from "../../options.js";
import { throughCache } from "./cache.js";
import { type CompileFlags, dialectOf, optionsOf } from "./compile.js";
import { isWasm, readFile, type SourceFile, UsageError } from "./files.js";
import { type Compiled, inWorker } from "./jobs.js";
import { compiling, explainFailure, printDiagnostics, readSource, requireSource } from "./source-file.js";
import { codeOf, printError } from "./streams.js";

export interface RunFlags extends CompileFlags {
  readonly engine: "wasm" | CalculusName;
  readonly stats?: boolean;
}

export interface TraceFlags extends Dialect {
  readonly calculus: CalculusName;
  readonly steps: number;
}

/** An evaluator's values are JavaScript objects, many times the size of a module's. It needs some memory to start. */
const EVALUATOR_HEAP = { perByte: 16, base: 2 ** 27, most: 2 ** 32 };

const RAISE_STACK = "--max-stack raises the limit";
const RAISE_HEAP = "--max-heap raises the limit, up to 4G";

/** A module or an evaluator knows for itself when a larger heap would not help. */
function remediesFor(maxStack: number): Remedies {
  return { stack: canRaise(maxStack) ? RAISE_STACK : undefined, memory: RAISE_HEAP };
}

function printLines(lines: readonly string[]): void {
  printError(`${lines.join("\n")}\n`);
}

function printStatistics(statistics: Statistics): void {
  const frames = statistics.peakFrames > 0 ? `${statistics.peakFrames} frames, ` : "";
  printLines([
    `peak heap: ${statistics.peakHeap} bytes`,
    `peak live after a collection: ${statistics.peakLive} bytes`,
    `allocated: ${statistics.allocated} bytes`,
    `peak stack: ${frames}${statistics.peakRoots} bytes of roots`,
    `collections: ${statistics.collections}`,
    `compositions: ${statistics.compositions}`,
    `interned coercions: ${statistics.interned}`,
  ]);
}

function readStamp(name: string, wasm: Uint8Array<ArrayBuffer>): Stamp {
  try {
    const stamp = stampOf(new WebAssembly.Module(wasm));
    verifyChecksum(wasm);
    return stamp;
  } catch (error) {
    throw new UsageError(
      `cannot run ${name}: ${error instanceof ModuleError ? error.message : "this module is damaged"}`,
    );
  }
}

/** Warnings come after the run, so that a failure keeps the first line of standard error. */
async function conclude<T extends Ending>(
  { value, warnings }: Compiled<T>,
  file: SourceFile,
  flags: Dialect,
): Promise<T> {
  await explainFailure(value, file, dialectOf(flags));
  printDiagnostics(warnings, file);
  return value;
}

async function runModule(file: SourceFile, flags: RunFlags): Promise<number> {
  const built = isWasm(file.bytes);
  // The limits are set as the module starts, so one module serves for all of them.
  const options = { ...optionsOf({ ...dialectOf(flags), O: flags.O }), countFrames: flags.stats ?? false };
  const defaults = built ? readStamp(file.name, file.bytes) : options;
  const maxStack = flags.maxStack ?? defaults.maxStack;
  const compiled = built
    ? undefined
    : await throughCache(file, options, () => inWorker("compile", { file, options, exportsToHost: false }));
  const wasm = compiled?.value ?? file.bytes;
  const settings = { maxHeap: flags.maxHeap, maxStack, remedies: remediesFor(maxStack), lineBuffered: tty.isatty(1) };
  const outcome = await inWorker("run", { wasm, settings }, { stack: maxStack }).catch((error) => {
    // A module from an earlier release has no checksum, and one that a tool has rewritten has none that counts.
    if (!built || error instanceof StreamError || codeOf(error) || /out of memory/i.test(error.message)) throw error;
    throw new UsageError(`cannot run ${file.name}: this module is damaged (${error.message})`);
  });
  if (compiled) await conclude({ ...compiled, value: outcome }, file, flags);
  if (flags.stats) printStatistics(outcome.statistics);
  return outcome.exitCode;
}

async function runEvaluator(file: SourceFile, calculus: CalculusName, flags: RunFlags): Promise<number> {
  const { maxHeap, maxStack } = optionsOf(flags);
  const heap = Math.min(EVALUATOR_HEAP.most, EVALUATOR_HEAP.base + EVALUATOR_HEAP.perByte * maxHeap);
  try {
    const outcome = await conclude(
      await inWorker(
        "evaluate",
        { file, dialect: dialectOf(flags), calculus, limits: { maxHeap, maxStack, remedies: remediesFor(maxStack) } },
        { heap },
      ),
      file,
      flags,
    );
    const { steps, peakFrames, peakPendingCasts } = outcome;
    if (flags.stats)
      printLines([`steps: ${steps}`, `peak stack: ${peakFrames} frames`, `peak pending casts: ${peakPendingCasts}`]);
    return outcome.exitCode;
  } catch (error) {
    if (codeOf(error) !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
    const memory = heap < EVALUATOR_HEAP.most ? RAISE_HEAP : undefined;
    printLines([withRemedy(`${file.name}: out of memory`, { memory })]);
    return EXIT_EXHAUSTED;
  }
}

export function run(name: string, flags: RunFlags): Promise<number> {
  const file = { name, bytes: readFile(name) };
  const { engine } = flags;
  return compiling(file, () =>
    engine === "wasm" ? runModule(file, flags) : runEvaluator(requireSource(file), engine, flags),
  );
}

export function trace(name: string, flags: TraceFlags): Promise<number> {
  const { calculus, steps } = flags;
  const file = readSource(name);
  return compiling(
    file,
    async () =>
      (await conclude(await inWorker("trace", { file, dialect: dialectOf(flags), calculus, steps }), file, flags))
        .exitCode,
  );
}
