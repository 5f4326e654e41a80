/** The phases in order: source → λB → λC → λS → optimised λS → closed form → Wasm. */
import type { Cast } from "./calculi/blame.js";
import type { Canonical } from "./calculi/canonical.js";
import { NOTATION_B, NOTATION_C, NOTATION_S, NOTATION_T, TermPrinter } from "./calculi/print.js";
import type { Term } from "./calculi/term.js";
import { termToC, termToS, termToT } from "./calculi/translate.js";
import { checkProgram } from "./check/check.js";
import { type Lowered, lower } from "./lower/lower.js";
import { showLowered } from "./lower/print.js";
import { optimize } from "./optimize/optimize.js";
import type { Options, Stage } from "./options.js";
import type { Source } from "./report/source.js";
import { parseProgram } from "./syntax/parse.js";
import { read } from "./syntax/reader.js";

/** Throws a CompileError if the program is rejected. No later phase rejects one. */
export function toB(source: Source): Term<Cast> {
  return checkProgram(parseProgram(read(source)));
}

export function toS(source: Source): Term<Canonical> {
  return termToS(termToC(toB(source)));
}

export function toClosed(source: Source, options: Options): Lowered {
  return lower(optimize(toS(source), source, options.optimize));
}

/** Binaryen takes longer to load than most programs take to compile, so it waits until it is needed. */
function backEnd(): Promise<typeof import("./wasm/link.js")> {
  return import("./wasm/link.js");
}

export async function toWasm(source: Source, options: Options): Promise<Uint8Array<ArrayBuffer>> {
  const lowered = toClosed(source, options);
  return (await backEnd()).emitBinary(lowered, source.name, options);
}

export async function showStage(source: Source, stage: Stage, options: Options): Promise<string> {
  switch (stage) {
    case "B":
      return new TermPrinter(NOTATION_B).program(toB(source));
    case "C":
      return new TermPrinter(NOTATION_C).program(termToC(toB(source)));
    case "S":
      return new TermPrinter(NOTATION_S).program(toS(source));
    case "T":
      return new TermPrinter(NOTATION_T).program(termToT(toS(source)));
    case "closures":
      return showLowered(toClosed(source, options));
    case "wat": {
      const lowered = toClosed(source, options);
      return (await backEnd()).emitText(lowered, source.name, options);
    }
  }
}
