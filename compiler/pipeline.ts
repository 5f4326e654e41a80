/** The phases in order: source → λB → λC → λS → optimised λS → closed form → Wasm. */
import { TermPrinter } from "./calculi/print.js";
import { termToC, termToS } from "./calculi/translate.js";
import { toB } from "./front-end.js";
import { type Lowered, lower } from "./lower/lower.js";
import { optimize } from "./optimize/optimize.js";
import type { Options, Stage } from "./options.js";
import type { Source } from "./report/source.js";

export function toClosed(source: Source, options: Options): Lowered {
  const spaceEfficient = termToS(termToC(toB(source)));
  return lower(optimize(spaceEfficient, options), options.optimize);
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
  if (stage !== "closures" && stage !== "wat") {
    const { notation, fromB } = (await import("./evaluate/calculus.js")).calculusNamed(stage);
    return new TermPrinter(notation).program(fromB(toB(source)));
  }
  const lowered = toClosed(source, options);
  if (stage === "closures") return (await import("./lower/print.js")).showLowered(lowered);
  return (await backEnd()).emitText(lowered, source.name, options);
}
