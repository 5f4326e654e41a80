/** The passes by which transient checks and monotonic references take a checked program, or refuse it. */

import type { Boundary } from "../ir/boundary/boundary.js";
import type { Cast } from "../ir/calculi/blame.js";
import type { Term } from "../ir/calculi/term.js";
import type { Features } from "../ir/features.js";
import type { Dialect } from "../options.js";
import { castsCells, refuseGenericCells, refuseUnfitCells } from "./monotonic/limits.js";
import { withCopiedGenerics } from "./polymorphism/copy.js";
import { refuseSeals, refuseWhatTransientLacks } from "./transient/limits.js";

/** A program that the checker has accepted. */
export interface Accepted {
  readonly term: Term<Cast>;
  readonly boundary: Boundary;
  readonly features: Features;
  readonly semantics: Dialect["semantics"];
}

/** Gives the term to compile, or throws a CompileError. */
export function fitToDialect({ term, boundary, features, semantics }: Accepted): Term<Cast> {
  const polymorphism = features.firstUse("polymorphism");
  const cells = features.firstUse("monotonic references");
  if (semantics === "transient") {
    refuseWhatTransientLacks(features);
    if (!polymorphism) return term;
    const copied = withCopiedGenerics(term);
    refuseSeals(copied, polymorphism);
    return copied;
  }
  if (!cells || !castsCells(term, boundary)) return term;
  refuseUnfitCells(term, boundary, cells);
  const copied = withCopiedGenerics(term);
  refuseGenericCells(copied, cells);
  return copied;
}
