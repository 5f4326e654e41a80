/** A program as text, at any of its stages. Each loads only the modules that it needs. */
import { toClosed } from "../compile.js";
import { TermPrinter } from "../ir/calculi/print.js";
import type { Program } from "../ir/program.js";
import type { Options, Stage } from "../options.js";

export async function showStage(program: Program, stage: Stage, options: Options): Promise<string> {
  if (stage === "data") return program.derived;
  if (stage !== "closures" && stage !== "wat") {
    const { calculusFor } = await import("../reference/calculus.js");
    const { notation, fromB } = calculusFor(program, stage);
    return new TermPrinter(notation).program(fromB(program.term));
  }
  const lowered = toClosed(program, options);
  if (stage === "closures") return (await import("../back/lower/print.js")).showLowered(lowered);
  const { emitText } = await import("../back/wasm/link.js");
  return emitText(lowered, program.file, { ...options, semantics: program.semantics });
}
