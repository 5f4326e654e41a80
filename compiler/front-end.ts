/** The phases that can reject a program. Checking needs no more than these. */
import type { Cast } from "./calculi/blame.js";
import { PRIMITIVES } from "./calculi/primitives.js";
import type { Term } from "./calculi/term.js";
import { checkProgram } from "./check/check.js";
import { type Diagnostic, Diagnostics } from "./report/diagnostic.js";
import type { Source } from "./report/source.js";
import { loadProgram, NO_IMPORTS, type Resolver } from "./syntax/modules.js";

/** A program that has been accepted. */
export interface Program {
  /** The name of its entry file. */
  readonly file: string;
  readonly term: Term<Cast>;
  readonly warnings: readonly Diagnostic[];
}

/** Throws a CompileError, with all the errors found, if the program is rejected. */
export function frontEnd(entry: Source, resolve: Resolver = NO_IMPORTS): Program {
  const diagnostics = new Diagnostics();
  const modules = loadProgram(entry, resolve, new Set(Object.keys(PRIMITIVES)), diagnostics);
  const term = checkProgram(modules, diagnostics);
  return { file: entry.name, term, warnings: diagnostics.conclude() };
}
