/** The phases after the front end, in order: λB → λC → λS → optimised λS → closed form → Wasm. */
import { TermPrinter } from "./calculi/print.js";
import { termToC, termToS } from "./calculi/translate.js";
import type { Program } from "./front-end.js";
import { type Lowered, lower } from "./lower/lower.js";
import { optimize } from "./optimize/optimize.js";
import type { Options, Stage } from "./options.js";

function toClosed({ term, boundary }: Program, options: Options): Lowered {
  return lower(optimize(termToS(termToC(term)), options), options.optimize, boundary);
}

/** Binaryen takes longer to load than most programs take to compile, so it waits until it is needed. */
function backEnd(): Promise<typeof import("./wasm/link.js")> {
  return import("./wasm/link.js");
}

export async function toWasm(program: Program, options: Options): Promise<Uint8Array<ArrayBuffer>> {
  const lowered = toClosed(program, options);
  return (await backEnd()).emitBinary(lowered, program.file, options);
}

export async function showStage(program: Program, stage: Stage, options: Options): Promise<string> {
  if (stage !== "closures" && stage !== "wat") {
    const { notation, fromB } = (await import("./evaluate/calculus.js")).calculusNamed(stage);
    return new TermPrinter(notation).program(fromB(program.term));
  }
  const lowered = toClosed(program, options);
  if (stage === "closures") return (await import("./lower/print.js")).showLowered(lowered);
  return (await backEnd()).emitText(lowered, program.file, options);
}
