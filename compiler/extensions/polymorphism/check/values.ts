/** What happens to a polymorphic value, or one whose type has variables, before it is used. */

import { assume } from "../../../front/check/conform.js";
import type { TermB } from "../../../front/check/expectation.js";
import { instantiate } from "../../../ir/calculi/term.js";
import { freeIn, repeatedFor, replace } from "../../../ir/types/binders.js";
import { representation } from "../../../ir/types/extensions.js";
import { DYN, type Type } from "../../../ir/types/type.js";
import { unrefined } from "../../contracts/check/values.js";

/** No seal is made for Dyn, so nothing would keep a value within a refinement of it. */
export function instantiateAt(term: TermB, args: readonly Type[]): TermB {
  const kept = args.map((arg) => (representation(arg) === DYN ? DYN : arg));
  return instantiate(term, kept);
}

/** An instance that the program does not write. It has the place of the value. */
export function implicitInstance(term: TermB, args: readonly Type[]): TermB {
  return { ...instantiateAt(term, args), span: term.span };
}

/** The value with no All and no refinement at the top of its type. */
export function instantiatedAtDyn(given: TermB): TermB {
  const term = unrefined(given);
  return term.type.kind === "All" ? instantiatedAtDyn(implicitInstance(term, repeatedFor(term.type, DYN))) : term;
}

/** Casts each part whose type is a variable to Dyn, which leaves it in its seal. */
export function sealed(term: TermB): TermB {
  const type = representation(term.type);
  const variables = [...freeIn(type)];
  if (variables.length === 0) return term;
  return assume(term, replace(type, new Map(variables.map((variable) => [variable, DYN]))));
}
