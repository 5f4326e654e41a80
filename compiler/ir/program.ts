import type { Dialect } from "../options.js";
import type { Diagnostic } from "../report/diagnostic.js";
import type { Boundary } from "./boundary/boundary.js";
import type { Cast } from "./calculi/blame.js";
import type { Term } from "./calculi/term.js";
import type { Features } from "./features.js";

/** A program that has been accepted, in λB. */
export interface Program {
  /** The name of its entry file. */
  readonly file: string;
  readonly term: Term<Cast>;
  readonly boundary: Boundary;
  readonly features: Features;
  readonly semantics: Dialect["semantics"];
  /** The text of the declarations that stand for those which were written in short. */
  readonly derived: string;
  readonly warnings: readonly Diagnostic[];
}
