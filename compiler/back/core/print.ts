/** The core as text, in the notation of λS. */
import { NOTATION_S, TermPrinter } from "../../ir/calculi/print.js";
import { block, UNIT_TERM } from "../../ir/calculi/term.js";
import type { CoreProgram } from "./term.js";

export function showCore(program: CoreProgram): string {
  return new TermPrinter(NOTATION_S).program(block(program, UNIT_TERM));
}
