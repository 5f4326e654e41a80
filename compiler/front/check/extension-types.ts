/**
 * What the extensions say about their types, to the parts of the checker that their own rules are built on:
 * inserting a cast, inferring type arguments, and messages. Nothing here checks an expression.
 */

import { withSharedContracts } from "../../extensions/contracts/check/symbolic.js";
import { baseOf, isContract, withoutDependencies, withoutOuterRefinements } from "../../extensions/contracts/types.js";
import {
  checkNoEscape,
  explainVariableClash,
  pairsBelowQuantifier,
  spellingOfInstance,
  spellingOfTypeLambda,
} from "../../extensions/polymorphism/check/types.js";
import { groundUnderAll } from "../../extensions/polymorphism/types.js";
import { withoutContracts } from "../../ir/types/extensions.js";
import type { TypePair } from "../../ir/types/relations.js";
import type { Annotation } from "../../ir/types/spelling.js";
import { isQuantified, type Spelling, type Type } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import type { Expectation, TermB } from "./expectation.js";

/** Whether a type's parts are not for the core to go through one by one. */
export function isExtensionType(type: Type): boolean {
  return isQuantified(type) || isContract(type);
}

/** The function type that an expected type asks for, if it asks for one. */
export function functionExpectedBy(expected: Type): Type | undefined {
  const plain = withoutDependencies(withoutOuterRefinements(expected));
  return plain.kind === "Function" ? plain : undefined;
}

/** The ground type of a value that is ready for use, unless it is a Dyn by then. */
export function groundWhenUsed(type: Type): Type | undefined {
  return groundUnderAll(withoutContracts(type));
}

/** Rejects a tail whose type has no meaning outside the forms that it is a tail of. */
export function checkMayLeave(type: Type, span: Span, { unpacked }: Expectation): void {
  if (unpacked) checkNoEscape(withoutContracts(type), unpacked, span);
}

/** Combines two types by the core's rule, and keeps the contracts that both have. */
export function combineTypes(first: Type, second: Type, combine: (a: Type, b: Type) => Type): Type {
  return withSharedContracts(first, second, combine);
}

function underContract(type: Type): Type {
  if (type.kind === "Like") return baseOf(type);
  return type.kind === "Dependent" ? withoutDependencies(type) : withoutOuterRefinements(type);
}

/** Where inference goes on from a declared type and a given one, or nothing if the core's rule applies. */
export function pairsBelowExtension(declared: Type, given: Type): TypePair[] | undefined {
  if (isContract(declared) || isContract(given)) return [[underContract(declared), underContract(given)]];
  return pairsBelowQuantifier(declared, given);
}

/** A sentence on a new line, if an extension has something to say about two types that clash. */
export function explainExtensionClash(actual: Type, expected: Type): string | undefined {
  return explainVariableClash(actual, expected);
}

/** How the type of a term was written, as far as that follows from its parts. */
export function spellingOfExtensionTerm(term: TermB, annotationOf: (part: TermB) => Annotation): Spelling {
  switch (term.kind) {
    case "tlambda":
      return spellingOfTypeLambda(term.variables, annotationOf(term.body));
    case "inst":
      return spellingOfInstance(annotationOf(term.subject), term.args);
    case "unpack":
      return annotationOf(term.body).spelling;
    case "reset":
      return term.keepsType ? annotationOf(term.body).spelling : undefined;
    default:
      return undefined;
  }
}
