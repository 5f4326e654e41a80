/** The phases that can reject a program. Checking needs no more than these. */

import type { Boundary } from "./boundary/boundary.js";
import type { Cast } from "./calculi/blame.js";
import { PRIMITIVES } from "./calculi/primitives.js";
import type { Term } from "./calculi/term.js";
import { admit } from "./dialects/admit.js";
import { checkProgram } from "./elaborate.js";
import { DEFAULT_DIALECT, type Dialect } from "./options.js";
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
  readonly semantics: Dialect["semantics"];
  /** The declaration that each `#:from` stands for. */
  readonly derived: readonly Datum[];
  readonly warnings: readonly Diagnostic[];
}

export interface FrontEndOptions extends Partial<Dialect> {
  /** Whether an entry module with exports is a library, rather than only run. By default, true. */
  readonly exportsToHost?: boolean;
}

/** Throws a CompileError, with all the errors found, if the program is rejected. */
export function frontEnd(entry: Source, resolve: Resolver = NO_IMPORTS, options: FrontEndOptions = {}): Program {
  const {
    exportsToHost = true,
    semantics = DEFAULT_DIALECT.semantics,
    references = DEFAULT_DIALECT.references,
  } = options;
  const diagnostics = new Diagnostics();
  const loaded = loadProgram(entry, resolve, new Set(Object.keys(PRIMITIVES)), diagnostics, { semantics, references });
  const { term, boundary } = checkProgram(loaded, exportsToHost && loaded.isLibrary, diagnostics);
  const { features, derived } = loaded;
  const warnings = diagnostics.conclude();
  const checked = { term, boundary, features, semantics };
  return { ...checked, term: admit(checked), file: entry.name, derived, warnings };
}
