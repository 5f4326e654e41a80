/** Why a program is rejected, as data. */
import { type Place, placeOf, type Span } from "./source.js";

export interface Diagnostic extends Place {
  readonly message: string;
  /** The reason behind the message, or a way to mend the program. */
  readonly note?: string;
}

export class CompileError extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((d) => `${d.file}:${d.line}:${d.column}: error: ${d.message}`).join("\n"));
    this.name = "CompileError";
  }
}

export function reject(span: Span, message: string, note?: string): never {
  throw new CompileError([{ ...placeOf(span), message, note }]);
}
