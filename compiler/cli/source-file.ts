/** The program that a command was given, and the reports that quote it. */
import { EXIT_BLAME, EXIT_REJECTED } from "../../runtime-as/layout.js";
import type { Ending } from "../host/command.js";
import { CompileError, type Diagnostic } from "../report/diagnostic.js";
import { excerpt, explainBlame, renderDiagnostic } from "../report/render.js";
import type { Source } from "../report/source.js";
import { decodeSource } from "../syntax/decode.js";
import { isWasm, readFile, UsageError } from "./files.js";
import type { SourceFile } from "./jobs.js";
import { printError } from "./streams.js";

export function requireSource(file: SourceFile): SourceFile {
  if (isWasm(file.bytes)) throw new UsageError(`${file.name} is a built module, and this needs a source file`);
  return file;
}

export function readSource(name: string): SourceFile {
  return requireSource({ name, bytes: readFile(name) });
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
export async function compiling(
  file: SourceFile,
  action: () => Promise<number>,
  rejected?: (diagnostics: readonly Diagnostic[]) => void,
): Promise<number> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    printError(error.diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, sourceOf(file))).join("\n"));
    rejected?.(error.diagnostics);
    return EXIT_REJECTED;
  }
}

/** Follows up the first line of a failure, which the program has printed itself. */
export function explainFailure({ site, exitCode }: Ending, file: SourceFile): void {
  const source = site && sourceOf(file);
  if (!site || !source) return;
  const { line, column, width } = site;
  printError(excerpt(source, { file: source.name, line, column, end: { line, column: column + width } }));
  if (exitCode === EXIT_BLAME) printError(explainBlame(site.positive));
}
