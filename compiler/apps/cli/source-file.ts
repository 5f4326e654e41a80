/** The program that a command was given, and the reports that quote it. */

import tty from "node:tty";
import { EXIT_BLAME, EXIT_REJECTED } from "../../../runtime-as/layout.js";
import { decodeSource } from "../../front/syntax/decode.js";
import type { Ending } from "../../host/command.js";
import { StreamError } from "../../host/wasi.js";
import type { Dialect } from "../../options.js";
import { explainBlame } from "../../report/blame.js";
import { CompileError, type Diagnostic } from "../../report/diagnostic.js";
import { Renderer } from "../../report/render.js";
import type { Source } from "../../report/source.js";
import { cached } from "../../support/collections.js";
import { isWasm, readFile, type SourceFile, UsageError } from "./files.js";
import { inWorker } from "./jobs.js";
import { printError } from "./streams.js";

export function requireSource(file: SourceFile): SourceFile {
  if (isWasm(file.bytes)) throw new UsageError(`${file.name} is a built module, and this needs a source file`);
  return file;
}

export function readSource(name: string): SourceFile {
  return requireSource({ name, bytes: readFile(name) });
}

/** A file that can no longer be read or decoded is reported without an excerpt. */
function rendererFor(entry: SourceFile): Renderer {
  const sources = new Map<string, Source>();
  const sourceOf = (name: string): Source | undefined => {
    try {
      return cached(sources, name, () => decodeSource(name, name === entry.name ? entry.bytes : readFile(name)));
    } catch {
      return undefined;
    }
  };
  return new Renderer(sourceOf, tty.isatty(2) && !process.env.NO_COLOR && process.env.TERM !== "dumb");
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], file: SourceFile): void {
  if (diagnostics.length > 0) printError(rendererFor(file).diagnostics(diagnostics));
}

/** Runs an action that compiles `file`, and reports if the program is rejected. */
export async function compiling(
  file: SourceFile,
  action: () => Promise<number>,
  rejected?: (diagnostics: readonly Diagnostic[]) => void,
): Promise<number> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    printDiagnostics(error.diagnostics, file);
    try {
      rejected?.(error.diagnostics);
    } catch (failure) {
      // The rejection keeps its code, whatever has happened to standard output.
      if (!(failure instanceof StreamError)) throw failure;
    }
    return EXIT_REJECTED;
  }
}

/** Follows up what a failed program has printed itself. A module knows no types, so for blame the checker is asked again. */
export async function explainFailure({ site, exitCode }: Ending, entry: SourceFile, dialect: Dialect): Promise<void> {
  if (!site) return;
  const { file, line, column, width, positive } = site;
  printError(rendererFor(entry).excerpt({ file, line, column, end: { line, column: column + width } }));
  // A transient failure has listed its casts itself.
  if (exitCode !== EXIT_BLAME || dialect.semantics === "transient") return;
  const casts = await inWorker("check", { file: entry, dialect, listsCasts: true }).then(
    ({ value }) => value,
    () => [],
  );
  const here = casts.filter((cast) => cast.file === file && cast.line === line && cast.column === column);
  printError(explainBlame(positive, here));
}
