/** Every pass, in order. Each line says what tree its pass gives. */

import { type Lowered, lower } from "./back/lower/lower.js";
import { optimize } from "./back/optimize/optimize.js";
import { admit } from "./extensions/admit.js";
import { checkWrittenContracts } from "./extensions/contracts/check/written.js";
import { withBridges } from "./extensions/contracts/enforce/bridges.js";
import { withContractsEnforced } from "./extensions/contracts/enforce/enforce.js";
import { withAnswersThreaded } from "./extensions/control/answers.js";
import { withoutControl } from "./extensions/control/cps.js";
import { withoutMonotonic } from "./extensions/monotonic/translate.js";
import { specialise } from "./extensions/polymorphism/specialise.js";
import { withTransientChecks } from "./extensions/transient/checks.js";
import { checkProgram } from "./front/check/program.js";
import { docOf } from "./front/syntax/datum.js";
import type { Resolver } from "./front/syntax/modules.js";
import { loadProgram, NO_IMPORTS } from "./front/syntax/modules.js";
import type { Boundary } from "./ir/boundary/boundary.js";
import type { Canonical } from "./ir/calculi/canonical.js";
import { withDrops } from "./ir/calculi/drops.js";
import { PRIMITIVES } from "./ir/calculi/primitives.js";
import type { Term } from "./ir/calculi/term.js";
import { termToC, termToS } from "./ir/calculi/translate.js";
import type { Program } from "./ir/program.js";
import type { Dialect, Options } from "./options.js";
import { DEFAULT_DIALECT } from "./options.js";
import { Diagnostics } from "./report/diagnostic.js";
import type { Source } from "./report/source.js";
import { render } from "./support/pretty.js";

export interface FrontEndOptions extends Partial<Dialect> {
  /** Whether an entry module with exports is a library, rather than only run. By default, true. */
  readonly exportsToHost?: boolean;
}

/** Text to λB. Throws a CompileError, with all the errors found, if the program is rejected. */
export function frontEnd(entry: Source, resolve: Resolver = NO_IMPORTS, options: FrontEndOptions = {}): Program {
  const { semantics = DEFAULT_DIALECT.semantics, references = DEFAULT_DIALECT.references } = options;
  const diagnostics = new Diagnostics();
  const primitives = new Set(Object.keys(PRIMITIVES));
  const loaded = loadProgram(entry, resolve, primitives, diagnostics, { semantics, references }); // syntax trees
  const isLibrary = loaded.isLibrary && options.exportsToHost !== false;
  const checked = checkProgram(loaded, isLibrary, diagnostics); // λB, with contracts in its types
  const bridged = withBridges(checked); // the same, with the functions by which a host builds and reads data
  checkWrittenContracts(loaded, checked.checker); // no tree, only diagnostics
  diagnostics.conclude(); // Each pass from here on takes only a program that is right so far.
  const threaded = withAnswersThreaded(bridged); // λB whose answer types agree exactly
  diagnostics.conclude();
  const { term, boundary } = withContractsEnforced(threaded); // λB with contracts only in casts
  const warnings = diagnostics.conclude();
  const program = { term, boundary, features: loaded.features, semantics };
  const admitted = admit(program); // λB that transient checks or monotonic references can give a meaning to
  const derived = loaded.derived.map((declaration) => `${render(docOf(declaration))}\n`).join("");
  return { ...program, term: admitted, file: entry.name, derived, warnings };
}

// What follows takes any dialect to λB with guarded casts and nothing else.

/** @param isNaive keeps every transient check, as the reference evaluators do */
export function toPlain(program: Program, isNaive = false): Program {
  const { term, boundary, features, semantics } = program;
  if (semantics === "transient") return { ...program, ...withTransientChecks(term, boundary, isNaive) };
  const direct = withoutControl(program);
  return { ...program, term: features.firstUse("monotonic references") ? withoutMonotonic(direct) : direct };
}

// What follows takes λB to a module.

/** λS as the optimiser takes it. */
export function toMonomorphic(program: Program): { readonly term: Term<Canonical>; readonly boundary: Boundary } {
  const { term, boundary } = toPlain({ ...program, term: withDrops(program.term) });
  const inS = termToS(termToC(term));
  return { term: program.features.firstUse("polymorphism") ? specialise(inS) : inS, boundary };
}

export function toClosed(program: Program, options: Options): Lowered {
  const { term, boundary } = toMonomorphic(program);
  return lower(optimize(term, options), options.optimize, boundary);
}

export async function toWasm(program: Program, options: Options): Promise<Uint8Array<ArrayBuffer>> {
  const lowered = toClosed(program, options);
  // Binaryen takes longer to load than most programs take to compile, so it waits until it is needed.
  const { emitBinary } = await import("./back/wasm/link.js");
  return emitBinary(lowered, program.file, { ...options, semantics: program.semantics });
}
