/** The phases that can reject a program. Checking needs no more than these. */

import type { Boundary } from "./boundary/boundary.js";
import type { Cast } from "./calculi/blame.js";
import { PRIMITIVES } from "./calculi/primitives.js";
import type { Term } from "./calculi/term.js";
import { checkProgram } from "./check/program.js";
import { type Diagnostic, Diagnostics } from "./report/diagnostic.js";
import type { Source } from "./report/source.js";
import type { Features } from "./syntax/features.js";
import { loadProgram, NO_IMPORTS, type Resolver } from "./syntax/modules.js";
import type { Datum } from "./syntax/reader.js";

/** A program that has been accepted. */
export interface Program {
  /** The name of its entry file. */
  readonly file: string;
  readonly term: Term<Cast>;
  readonly boundary: Boundary;
  readonly features: Features;
  /** The declaration that each `#:from` stands for. */
  readonly derived: readonly Datum[];
  readonly warnings: readonly Diagnostic[];
}

/**
 * Throws a CompileError, with all the errors found, if the program is rejected.
 * @param exportsToHost whether an entry module with exports is a library, rather than only run
 */
export function frontEnd(entry: Source, resolve: Resolver = NO_IMPORTS, exportsToHost = true): Program {
  const diagnostics = new Diagnostics();
  const loaded = loadProgram(entry, resolve, new Set(Object.keys(PRIMITIVES)), diagnostics);
  const { term, boundary } = checkProgram(loaded, exportsToHost && loaded.isLibrary, diagnostics);
  const { features, derived } = loaded;
  return { file: entry.name, term, boundary, features, derived, warnings: diagnostics.conclude() };
}
