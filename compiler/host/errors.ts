/** What a program's failures are in JavaScript. Each message starts as the command line's would. */

export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A cast failed. */
export class BlameError extends Error implements Position {
  override readonly name = "BlameError";
  readonly file: string;
  readonly line: number;
  readonly column: number;

  /** @param label the name of the export or extern, or the text that an `ann` gave */
  constructor(
    message: string,
    { file, line, column }: Position,
    readonly polarity: "positive" | "negative",
    readonly label: string | undefined,
  ) {
    super(message);
    this.file = file;
    this.line = line;
    this.column = column;
  }
}

/** A run-time error, or the end of the stack or the memory. */
export class ProgramError extends Error {
  override readonly name = "ProgramError";

  /** @param position is missing when the stack or the memory ran out */
  constructor(
    message: string,
    readonly exitCode: number,
    readonly position?: Position,
  ) {
    super(message);
  }
}

/** A file that cannot be run as a built program. */
export class ModuleError extends Error {
  override readonly name = "ModuleError";
}
