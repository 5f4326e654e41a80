/** What each command does once its arguments are parsed. Each gives the exit code. */
import path from "node:path";
import tty from "node:tty";
import { EXIT_BLAME, EXIT_REJECTED } from "../../runtime-as/layout.js";
import { ModuleError, type Stamp, stampOf } from "../host/abi.js";
import type { Outcome, Statistics } from "../host/command.js";
import { DEFAULT_OPTIONS, type Options, type Stage } from "../options.js";
import { CompileError } from "../report/diagnostic.js";
import { excerpt, explainBlame, renderDiagnostic } from "../report/render.js";
import type { Source } from "../report/source.js";
import { decodeSource } from "../syntax/decode.js";
import { isWasm, readFile, UsageError, writeOutput } from "./files.js";
import { inWorker, type SourceFile } from "./jobs.js";
import { print, printError } from "./streams.js";

export interface CompileFlags {
  readonly O: "0" | "2";
  readonly maxHeap?: number;
  readonly maxStack?: number;
}

export interface RunFlags extends CompileFlags {
  readonly stats?: boolean;
}

export interface BuildFlags extends CompileFlags {
  readonly output?: string;
  readonly emit?: Stage;
}

function optionsOf(flags: CompileFlags): Options {
  const { maxHeap = DEFAULT_OPTIONS.maxHeap, maxStack = DEFAULT_OPTIONS.maxStack } = flags;
  return { ...DEFAULT_OPTIONS, optimize: flags.O !== "0", maxHeap, maxStack };
}

function readSource(name: string): SourceFile {
  const bytes = readFile(name);
  if (isWasm(bytes)) throw new UsageError(`${name} is a built module, and this command needs a source file`);
  return { name, bytes };
}

/** The text of a file, for an excerpt. There is none if the file cannot be decoded. */
function sourceOf({ name, bytes }: SourceFile): Source | undefined {
  try {
    return decodeSource(name, bytes);
  } catch {
    return undefined;
  }
}

/** Runs an action that compiles `file`, and reports if the program is rejected. */
async function compiling(file: SourceFile, action: () => Promise<number>): Promise<number> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    printError(error.diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, sourceOf(file))).join("\n"));
    return EXIT_REJECTED;
  }
}

export function check(name: string): Promise<number> {
  const file = readSource(name);
  return compiling(file, async () => (await inWorker("check", { file })) ?? 0);
}

export function build(name: string, flags: BuildFlags): Promise<number> {
  const file = readSource(name);
  const options = optionsOf(flags);
  return compiling(file, async () => {
    const { emit: stage, output } = flags;
    const content = await (stage ? inWorker("show", { file, options, stage }) : inWorker("compile", { file, options }));
    const { dir, name: stem } = path.parse(name);
    if (typeof content === "string" && output === undefined) print(content);
    else writeOutput(output ?? path.join(dir, `${stem}.wasm`), content, name);
    return 0;
  });
}

function showStatistics(statistics: Statistics): string {
  const frames = statistics.peakFrames > 0 ? `${statistics.peakFrames} frames, ` : "";
  return [
    `peak heap: ${statistics.peakHeap} bytes`,
    `peak live after a collection: ${statistics.peakLive} bytes`,
    `allocated: ${statistics.allocated} bytes`,
    `peak stack: ${frames}${statistics.peakRoots} bytes of roots`,
    `collections: ${statistics.collections}`,
    `compositions: ${statistics.compositions}`,
    `interned coercions: ${statistics.interned}\n`,
  ].join("\n");
}

/** What follows the first line of a failure, which the program has printed itself. */
function explainFailure({ site, exitCode }: Outcome, source: Source | undefined): string {
  if (!site || !source) return "";
  const { line, column, width } = site;
  const shown = excerpt(source, { file: source.name, line, column, end: { line, column: column + width } });
  return exitCode === EXIT_BLAME ? shown + explainBlame(site.positive) : shown;
}

function readStamp(name: string, wasm: Uint8Array<ArrayBuffer>): Stamp {
  try {
    return stampOf(new WebAssembly.Module(wasm));
  } catch (error) {
    throw new UsageError(`cannot run ${name}: ${error instanceof ModuleError ? error.message : "it is damaged"}`);
  }
}

export function run(name: string, flags: RunFlags): Promise<number> {
  const bytes = readFile(name);
  const file = { name, bytes };
  return compiling(file, async () => {
    const built = isWasm(bytes);
    const options = { ...optionsOf(flags), countFrames: flags.stats ?? false };
    const defaults = built ? readStamp(name, bytes) : options;
    const maxStack = flags.maxStack ?? defaults.maxStack;
    const wasm = built ? bytes : await inWorker("compile", { file, options });
    const settings = { maxHeap: flags.maxHeap, maxStack, lineBuffered: tty.isatty(1) };
    const outcome = await inWorker("run", { wasm, settings }, maxStack);
    if (outcome.site && !built) printError(explainFailure(outcome, sourceOf(file)));
    if (flags.stats) printError(showStatistics(outcome.statistics));
    return outcome.exitCode;
  });
}
