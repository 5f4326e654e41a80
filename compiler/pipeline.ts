/** The phases after the front end, in order: λB → plain λB → λC → λS → specialised and optimised λS → closed form → Wasm. */
import type { Boundary } from "./boundary/boundary.js";
import type { Canonical } from "./calculi/canonical.js";
import { withDrops } from "./calculi/drops.js";
import { TermPrinter } from "./calculi/print.js";
import type { Term } from "./calculi/term.js";
import { termToC, termToS } from "./calculi/translate.js";
import { toPlain } from "./dialects/plain.js";
import type { Program } from "./front-end.js";
import { type Lowered, lower } from "./lower/lower.js";
import { optimize } from "./optimize/optimize.js";
import type { Options, Stage } from "./options.js";
import { specialise } from "./specialise/specialise.js";
import { render } from "./support/pretty.js";
import { docOf } from "./syntax/datum.js";

/** λS as the optimiser takes it. */
export function toMonomorphic(program: Program): { readonly term: Term<Canonical>; readonly boundary: Boundary } {
  const { term, boundary } = toPlain({ ...program, term: withDrops(program.term) });
  const inS = termToS(termToC(term));
  return { term: program.features.firstUse("polymorphism") ? specialise(inS) : inS, boundary };
}

function toClosed(program: Program, options: Options): Lowered {
  const { term, boundary } = toMonomorphic(program);
  return lower(optimize(term, options), options.optimize, boundary);
}

/** Binaryen takes longer to load than most programs take to compile, so it waits until it is needed. */
function backEnd(): Promise<typeof import("./wasm/link.js")> {
  return import("./wasm/link.js");
}

export async function toWasm(program: Program, options: Options): Promise<Uint8Array<ArrayBuffer>> {
  const lowered = toClosed(program, options);
  return (await backEnd()).emitBinary(lowered, program.file, { ...options, semantics: program.semantics });
}

export async function showStage(program: Program, stage: Stage, options: Options): Promise<string> {
  if (stage === "data") return program.derived.map((declaration) => `${render(docOf(declaration))}\n`).join("");
  if (stage !== "closures" && stage !== "wat") {
    const { notation, fromB } = (await import("./evaluate/calculus.js")).calculusFor(program, stage);
    return new TermPrinter(notation).program(fromB(program.term));
  }
  const lowered = toClosed(program, options);
  if (stage === "closures") return (await import("./lower/print.js")).showLowered(lowered);
  return (await backEnd()).emitText(lowered, program.file, { ...options, semantics: program.semantics });
}
