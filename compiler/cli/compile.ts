/** `onecast check` and `onecast build`. Each gives the exit code. */

import path from "node:path";
import { declarationsOf } from "../boundary/declarations.js";
import type { CastReport } from "../check/casts.js";
import { stampOf } from "../host/abi.js";
import { DEFAULT_OPTIONS, type Options, type Stage } from "../options.js";
import type { Diagnostic } from "../report/diagnostic.js";
import { writeOutput } from "./files.js";
import { inWorker } from "./jobs.js";
import { compiling, printDiagnostics, readSource } from "./source-file.js";
import { print } from "./streams.js";

export interface CheckFlags {
  readonly casts?: boolean;
  readonly json?: boolean;
}

export interface CompileFlags {
  readonly O: "0" | "2";
  readonly maxHeap?: number;
  readonly maxStack?: number;
}

export interface BuildFlags extends CompileFlags {
  readonly output?: string;
  readonly emit?: Stage;
}

export function optionsOf(flags: CompileFlags): Options {
  const { maxHeap = DEFAULT_OPTIONS.maxHeap, maxStack = DEFAULT_OPTIONS.maxStack } = flags;
  return { ...DEFAULT_OPTIONS, optimize: flags.O !== "0", maxHeap, maxStack };
}

export function check(name: string, { casts: showsCasts = false, json = false }: CheckFlags): Promise<number> {
  const file = readSource(name);
  const printData = (diagnostics: readonly Diagnostic[], casts: readonly CastReport[] = []): void =>
    print(`${JSON.stringify({ diagnostics, casts }, undefined, 2)}\n`);
  const action = async (): Promise<number> => {
    const { value: casts, warnings } = await inWorker("check", { file, listsCasts: showsCasts || json });
    printDiagnostics(warnings, file);
    if (json) printData(warnings, casts);
    else if (showsCasts) print(casts.map((await import("../check/casts.js")).showCastReport).join(""));
    return 0;
  };
  return compiling(file, action, json ? printData : undefined);
}

export function build(name: string, flags: BuildFlags): Promise<number> {
  const file = readSource(name);
  const options = optionsOf(flags);
  return compiling(file, async () => {
    const { emit: stage, output } = flags;
    const {
      value: content,
      warnings,
      reads,
    } = await (stage
      ? inWorker("show", { file, options, stage })
      : inWorker("compile", { file, options, exportsToHost: true }));
    const { dir, name: stem } = path.parse(name);
    const [target, sources] = [output ?? path.join(dir, `${stem}.wasm`), [name, ...Object.keys(reads)]];
    if (typeof content === "string" && output === undefined) print(content);
    else writeOutput(target, content, sources);
    const boundary =
      typeof content !== "string" && target.endsWith(".wasm") && stampOf(new WebAssembly.Module(content)).boundary;
    if (boundary) writeOutput(target.replace(/wasm$/, "d.ts"), declarationsOf(boundary), sources);
    printDiagnostics(warnings, file);
    return 0;
  });
}
