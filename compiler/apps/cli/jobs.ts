/**
 * Work that needs a larger stack than Node's main thread has: compiling, because terms nest as deeply as the
 * program does, and running. Each job gets a worker of its own.
 */

import { Worker } from "node:worker_threads";
import type { ExplainedCast } from "../../front/check/casts.js";
import type { Outcome, RunSettings } from "../../host/command.js";
import { StreamError } from "../../host/wasi.js";
import type { CalculusName, Dialect, Options, Stage } from "../../options.js";
import type { EngineLimits, EngineOutcome } from "../../reference/engine.js";
import { CompileError, type Diagnostic } from "../../report/diagnostic.js";
import type { SourceFile } from "./files.js";
import type { Reads } from "./resolver.js";

/** What came of a program that the front end accepted. */
export interface Compiled<T> {
  readonly value: T;
  readonly warnings: readonly Diagnostic[];
  readonly reads: Reads;
}

/** Each job's input and result. */
export interface Jobs {
  check(input: { file: SourceFile; dialect: Dialect; listsCasts: boolean }): Compiled<ExplainedCast[]>;
  compile(input: { file: SourceFile; options: Options; exportsToHost: boolean }): Compiled<Uint8Array<ArrayBuffer>>;
  show(input: { file: SourceFile; options: Options; stage: Stage }): Compiled<string>;
  run(input: { wasm: Uint8Array<ArrayBuffer>; settings: RunSettings }): Outcome;
  evaluate(input: {
    file: SourceFile;
    dialect: Dialect;
    calculus: CalculusName;
    limits: EngineLimits;
  }): Compiled<EngineOutcome>;
  trace(input: { file: SourceFile; dialect: Dialect; calculus: CalculusName; steps: number }): Compiled<EngineOutcome>;
}

export type InputOf<Name extends keyof Jobs> = Parameters<Jobs[Name]>[0];

export type Reply =
  { readonly result: unknown } | { readonly diagnostics: readonly Diagnostic[] } | { readonly streamClosed: boolean };

const MEGABYTE = 2 ** 20;
const COMPILER_STACK = 1024 * MEGABYTE;
const COMPILER_HEAP = 4096 * MEGABYTE;
/** What Node itself takes of a worker's stack, and the least with which one starts. */
const NODE_STACK = MEGABYTE / 4;

export function inWorker<Name extends keyof Jobs>(
  name: Name,
  input: InputOf<Name>,
  { stack = COMPILER_STACK, heap = COMPILER_HEAP } = {},
): Promise<ReturnType<Jobs[Name]>> {
  return new Promise((resolve, reject) => {
    const stackSizeMb = (Math.max(stack, NODE_STACK) + NODE_STACK) / MEGABYTE;
    const workerData = { name, input };
    // Left to itself, a worker takes over the process's streams and may make them non-blocking.
    const options = {
      workerData,
      resourceLimits: { stackSizeMb, maxOldGenerationSizeMb: heap / MEGABYTE },
      stdout: true,
      stderr: true,
    };
    const worker = new Worker(new URL("./worker.js", import.meta.url), options);
    worker.on("error", reject);
    worker.on("exit", () => reject(new Error("a worker stopped without a result")));
    worker.on("message", (reply: Reply) => {
      if ("diagnostics" in reply) reject(new CompileError(reply.diagnostics));
      else if ("streamClosed" in reply) reject(new StreamError(reply.streamClosed));
      else resolve(reply.result as ReturnType<Jobs[Name]>);
    });
  });
}
