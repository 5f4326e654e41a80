/** Every pass, in order. Each line says what tree its pass gives. */

import { type Lowered, lower } from "./back/lower/lower.js";
import { optimize } from "./back/optimize/optimize.js";
import { admit } from "./extensions/admit.js";
import { withoutControl } from "./extensions/control/cps.js";
import { withoutMonotonic } from "./extensions/monotonic/translate.js";
import { specialise } from "./extensions/polymorphism/specialise.js";
import { withEveryTransientCheck, withTransientChecks } from "./extensions/transient/checks.js";
import { checkProgram } from "./front/check/program.js";
import { docOf } from "./front/syntax/datum.js";
import { loadProgram, NO_IMPORTS, type Resolver } from "./front/syntax/modules.js";
import type { Boundary } from "./ir/boundary/boundary.js";
import type { Canonical } from "./ir/calculi/canonical.js";
import { withDrops } from "./ir/calculi/drops.js";
import { PRIMITIVES } from "./ir/calculi/primitives.js";
import type { Term } from "./ir/calculi/term.js";
import { termToC, termToS } from "./ir/calculi/translate.js";
import type { Program } from "./ir/program.js";
import { DEFAULT_DIALECT, type Dialect, type Options } from "./options.js";
import { Diagnostics } from "./report/diagnostic.js";
import type { Source } from "./report/source.js";
import { render } from "./support/pretty.js";

export interface FrontEndOptions extends Partial<Dialect> {
  /** Whether an entry module with exports is a library, rather than only run. By default, true. */
  readonly exportsToHost?: boolean;
}

/** Text to λB. Throws a CompileError, with all the errors found, if the program is rejected. */
export function frontEnd(entry: Source, resolve: Resolver = NO_IMPORTS, options: FrontEndOptions = {}): Program {
  const {
    exportsToHost = true,
    semantics = DEFAULT_DIALECT.semantics,
    references = DEFAULT_DIALECT.references,
  } = options;
  const diagnostics = new Diagnostics();
  const loaded = loadProgram(entry, resolve, new Set(Object.keys(PRIMITIVES)), diagnostics, { semantics, references });
  const { term, boundary } = checkProgram(loaded, exportsToHost && loaded.isLibrary, diagnostics);
  const derived = loaded.derived.map((declaration) => `${render(docOf(declaration))}\n`).join("");
  const warnings = diagnostics.conclude();
  const checked = { term, boundary, features: loaded.features, semantics };
  return { ...checked, term: admit(checked), file: entry.name, derived, warnings };
}

// What follows takes any dialect to λB with guarded casts and nothing else.

function withoutControlOrCells(program: Program): Program {
  const { boundary, features } = program;
  let { term } = program;
  if (boundary.hasControl) term = withoutControl(term, boundary); // λB without `shift` and `reset`
  if (features.firstUse("monotonic references")) term = withoutMonotonic(term); // λB in which a cast of a cell is a guard
  return { ...program, term };
}

export function toPlain(program: Program): Program {
  if (program.semantics === "guarded") return withoutControlOrCells(program);
  return { ...program, ...withTransientChecks(program.term, program.boundary) }; // λB whose casts wrap nothing
}

/** The same, but with even those transient checks that cannot fail, as the paper has them. */
export function toPlainForEvaluators(program: Program): Program {
  if (program.semantics === "guarded") return withoutControlOrCells(program);
  return { ...program, ...withEveryTransientCheck(program.term, program.boundary) };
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
