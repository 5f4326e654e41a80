/** All that there is to each of the four calculi, side by side. */

import type { Cast } from "../ir/calculi/blame.js";
import type { Canonical } from "../ir/calculi/canonical.js";
import type { Coercion } from "../ir/calculi/coercion.js";
import { NOTATION_B, NOTATION_C, NOTATION_S, NOTATION_T, type Notation } from "../ir/calculi/print.js";
import type { CastTyping, Term } from "../ir/calculi/term.js";
import type { Threesome } from "../ir/calculi/threesome.js";
import { termToC, termToS, termToT } from "../ir/calculi/translate.js";
import { typesCanonical, typesCast, typesCoercion, typesThreesome } from "../ir/calculi/typing.js";
import type { Program } from "../ir/program.js";
import type { CalculusName } from "../options.js";
import { toPlainForEvaluators } from "./extension-dialects.js";
import { requireRules } from "./extension-rules.js";
import type { Rules } from "./rules.js";
import { RULES_B } from "./rules-b.js";
import { RULES_C } from "./rules-c.js";
import { RULES_S } from "./rules-s.js";
import { RULES_T } from "./rules-t.js";

export interface Calculus<C> {
  readonly fromB: (term: Term<Cast>) => Term<C>;
  readonly typing: CastTyping<C>;
  readonly rules: Rules<C>;
  readonly notation: Notation<C>;
  /** Whether `fromB` inserts transient checks, whose failures are told in their own way. */
  readonly isTransient?: boolean;
}

const B: Calculus<Cast> = { fromB: (term) => term, typing: typesCast, rules: RULES_B, notation: NOTATION_B };
const C: Calculus<Coercion> = { fromB: termToC, typing: typesCoercion, rules: RULES_C, notation: NOTATION_C };

const S: Calculus<Canonical> = {
  fromB: (term) => termToS(C.fromB(term)),
  typing: typesCanonical,
  rules: RULES_S,
  notation: NOTATION_S,
};

const T: Calculus<Threesome> = {
  fromB: (term) => termToT(S.fromB(term)),
  typing: typesThreesome,
  rules: RULES_T,
  notation: NOTATION_T,
};

/** A calculus is only ever used with its own terms, so its kind of cast can be forgotten. */
export function calculusNamed(name: CalculusName): Calculus<unknown> {
  return { B, C, S, T }[name] as Calculus<unknown>;
}

/** Rejects a program that uses more of the language than the calculus has. */
export function calculusFor(program: Program, name: CalculusName): Calculus<unknown> {
  const calculus = calculusNamed(name);
  requireRules(program.features, name, calculus.rules);
  const isTransient = program.semantics === "transient";
  // Only λB reduces `shift` and monotonic casts itself.
  if (name === "B" && !isTransient) return calculus;
  return { ...calculus, isTransient, fromB: (term) => calculus.fromB(toPlainForEvaluators({ ...program, term }).term) };
}
