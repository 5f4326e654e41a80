/** Γ ⊢ M : A for the polymorphic terms, in any calculus. */

import type { PolymorphicTerm } from "../../ir/calculi/term.js";
import { freeIn, open, quantify } from "../../ir/types/binders.js";

export function followsPolymorphicRule<C>(term: PolymorphicTerm<C>): boolean {
  const { type } = term;
  switch (term.kind) {
    case "tlambda":
      return type === quantify("All", term.variables, term.body.type);
    case "inst":
      return term.subject.type.kind === "All" && type === open(term.subject.type, term.args);
    case "pack":
      return type.kind === "Exists" && term.subject.type === open(type, [term.hidden]);
    case "unpack": {
      const { subject, witness } = term;
      const isOpened = subject.type.kind === "Exists" && term.variable.type === open(subject.type, [witness]);
      return isOpened && type === term.body.type && !freeIn(type).has(witness);
    }
  }
}
