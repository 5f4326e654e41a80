/** What is wrong with a program, as data. */
import { type Place, placeOf, Source, type Span } from "./source.js";

export interface Diagnostic extends Place {
  /** An error rejects the program, and a warning does not. */
  readonly severity: "error" | "warning";
  readonly message: string;
  /** The reason behind the message, or a way to mend the program. */
  readonly note?: string;
  /** A second place that the note speaks of. */
  readonly related?: Place;
}

function firstLineOf({ file, line, column, severity, message }: Diagnostic): string {
  return `${file}:${line}:${column}: ${severity}: ${message}`;
}

export class CompileError extends Error {
  override readonly name = "CompileError";

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(firstLineOf).join("\n"));
  }
}

/** @param lines those of the note. It may be empty, or start with a line end. */
export function errorAt(span: Span, message: string, lines?: string, related?: Span): Diagnostic {
  const note = lines?.trimStart() || undefined;
  return { ...placeOf(span), severity: "error", message, note, related: related && placeOf(related) };
}

export function reject(span: Span, message: string, note?: string, related?: Span): never {
  throw new CompileError([errorAt(span, message, note, related)]);
}

/** Rejects with nothing more to say, where the cause is an error that is reported at its own place. */
export function giveUp(): never {
  throw new CompileError([]);
}

/** For what is wrong with a file as a whole. */
export function rejectFile(file: string, message: string, note?: string): never {
  return reject({ source: new Source(file, ""), start: 0, end: 0 }, message, note);
}

/** More errors than this are unlikely to be read, and likely to be echoes of the first. */
const MOST_ERRORS = 50;

/** Gathers the diagnostics of one compilation, so that an error need not hide the next. */
export class Diagnostics {
  /** By their first lines, since some code is checked more than once. */
  private readonly found = new Map<string, Diagnostic>();
  private errors = 0;
  private hasGivenUp = false;

  get hasErrors(): boolean {
    return this.errors > 0;
  }

  private add(diagnostic: Diagnostic): void {
    const line = firstLineOf(diagnostic);
    if (this.found.has(line)) return;
    if (diagnostic.severity === "warning" || this.errors++ < MOST_ERRORS) this.found.set(line, diagnostic);
  }

  /** Runs `action`. If it rejects the program, notes why and carries on with a stand-in. */
  attempt<T>(action: () => T, standIn: () => T): T {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      this.hasGivenUp = true;
      for (const diagnostic of error.diagnostics) this.add(diagnostic);
      return standIn();
    }
  }

  /** As `attempt`, for an action that has no result. */
  succeeds(action: () => void): boolean {
    const run = (): boolean => {
      action();
      return true;
    };
    return this.attempt(run, () => false);
  }

  error(span: Span, message: string, note?: string, related?: Span): void {
    this.succeeds(() => reject(span, message, note, related));
  }

  warn(span: Span, message: string, note?: string): void {
    this.add({ ...placeOf(span), severity: "warning", message, note });
  }

  /** Gives the warnings, or throws if there was an error. Errors come first, each file's in the order of its text. */
  conclude(): Diagnostic[] {
    const distinct = [...this.found.values()];
    const files = [...new Set(distinct.map(({ file }) => file))];
    const rank = (d: Diagnostic): number => files.indexOf(d.file) + (d.severity === "warning" ? files.length : 0);
    distinct.sort((a, b) => rank(a) - rank(b) || a.line - b.line || a.column - b.column);
    if (this.hasErrors) throw new CompileError(distinct);
    if (this.hasGivenUp) throw new Error("part of the program was given up, but there is no error");
    return distinct;
  }
}
