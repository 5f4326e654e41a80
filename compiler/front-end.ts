/** The phases that can reject a program. Checking needs no more than these. */
import type { Cast } from "./calculi/blame.js";
import type { Term } from "./calculi/term.js";
import { checkProgram } from "./check/check.js";
import type { Source } from "./report/source.js";
import { parseProgram } from "./syntax/parse.js";
import { read } from "./syntax/reader.js";

/** Throws a CompileError if the program is rejected. */
export function toB(source: Source): Term<Cast> {
  return checkProgram(parseProgram(read(source)));
}
