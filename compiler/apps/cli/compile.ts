/** `onecast check` and `onecast build`. Each gives the exit code. */

import fs from "node:fs";
import path from "node:path";
import type { CastReport } from "../../front/check/casts.js";
import { type Description, stampOf } from "../../host/abi.js";
import { declarationsOf, SIGNATURE } from "../../ir/boundary/declarations.js";
import { DEFAULT_OPTIONS, type Dialect, type Options, type Stage } from "../../options.js";
import type { Diagnostic } from "../../report/diagnostic.js";
import { readFile, writeOutput } from "./files.js";
import { inWorker } from "./jobs.js";
import { compiling, printDiagnostics, readSource } from "./source-file.js";
import { print, printError } from "./streams.js";

export interface CheckFlags extends Dialect {
  readonly casts?: boolean;
  readonly json?: boolean;
}

export interface CompileFlags extends Dialect {
  readonly O: "0" | "2";
  readonly maxHeap?: number;
  readonly maxStack?: number;
}

export interface BuildFlags extends CompileFlags {
  readonly output?: string;
  readonly emit?: Stage;
}

export function dialectOf({ semantics, references }: Dialect): Dialect {
  return { semantics, references };
}

export function optionsOf(flags: CompileFlags): Options {
  const { maxHeap = DEFAULT_OPTIONS.maxHeap, maxStack = DEFAULT_OPTIONS.maxStack } = flags;
  return { ...DEFAULT_OPTIONS, ...dialectOf(flags), optimize: flags.O !== "0", maxHeap, maxStack };
}

export function check(name: string, flags: CheckFlags): Promise<number> {
  const { casts: showsCasts = false, json = false } = flags;
  const file = readSource(name);
  const printData = (diagnostics: readonly Diagnostic[], casts: readonly CastReport[] = []): void =>
    print(`${JSON.stringify({ diagnostics, casts }, undefined, 2)}\n`);
  const action = async (): Promise<number> => {
    const { value: casts, warnings } = await inWorker("check", {
      file,
      dialect: dialectOf(flags),
      listsCasts: showsCasts || json,
    });
    printDiagnostics(warnings, file);
    if (json) printData(warnings, casts.map((await import("../../front/check/casts.js")).withoutAliases));
    else if (showsCasts) print(casts.map((await import("../../front/check/casts.js")).showCastReport).join(""));
    return 0;
  };
  return compiling(file, action, json ? printData : undefined);
}

/** The user did not name this file, so one of their own with its name is kept. */
function writeDeclarations(file: string, boundary: Description): void {
  if (fs.existsSync(file) && !new TextDecoder().decode(readFile(file)).startsWith(SIGNATURE))
    printError(`onecast: warning: ${file} is left as it is, because onecast did not write it\n`);
  else writeOutput(file, declarationsOf(boundary), []);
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
    const target = output ?? path.join(dir, `${stem}.wasm`);
    const sources = [name, ...Object.keys(reads)];
    if (typeof content === "string" && output === undefined) print(content);
    else writeOutput(target, content, sources);
    const boundary =
      typeof content !== "string" && target.endsWith(".wasm") && stampOf(new WebAssembly.Module(content)).boundary;
    if (boundary) writeDeclarations(target.replace(/wasm$/, "d.ts"), boundary);
    printDiagnostics(warnings, file);
    return 0;
  });
}
