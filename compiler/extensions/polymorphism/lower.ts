/**
 * Which polymorphic values the runtime instantiates or makes. A coercion can do either. Such a value also prints as its
 * instance at Dyn, so where one is inside another value the printer has to call it.
 */

import {
  type ClosedBody,
  type ClosedProgram,
  type Code,
  closureTypeOf,
  operationsIn,
} from "../../back/lower/closed.js";
import type { TypedCanonical } from "../../ir/calculi/canonical.js";
import { DYN, isMonotonic, paramsOf, type Type } from "../../ir/types/type.js";
import { typesHeld } from "../../ir/types/within.js";
import { isPackage, takesKeys } from "./types-keys.js";

export interface Instances {
  /** The polymorphic values that the printer instantiates. */
  readonly printed: ReadonlySet<Code>;
  /** The types of those, and of the values that coercions instantiate. */
  readonly instantiated: readonly Type[];
  /** How many keys each value takes that is instantiated or generalised. */
  readonly keyCounts: ReadonlySet<number>;
}

function printedTypes(program: ClosedProgram): Type[] {
  return operationsIn(program)
    .filter(({ operator }) => operator === "print" || operator === "display")
    .map(({ args }) => args[0].type);
}

/** Then the instance is known to print as a function, and nothing would show that the call had been made. */
function onlyMakesFunction({ result }: Code, { statements, exit }: ClosedBody): boolean {
  const isPlainFunction = result.kind === "Function" && !isPackage(result) && !takesKeys(result);
  return isPlainFunction && exit.kind === "value" && statements.every(({ kind }) => kind === "closures");
}

/** The code of each `tlambda` that the printer may have to run. */
function codesRunByPrinter(program: ClosedProgram): Set<Code> {
  const candidates = [...program.bodies]
    .filter(([code, body]) => code.isEntry && takesKeys(closureTypeOf(code)) && !onlyMakesFunction(code, body))
    .map(([code]) => code);
  if (candidates.length === 0) return new Set();
  const mayHoldOne = (type: Type): boolean => type === DYN || isMonotonic(type) || takesKeys(type);
  return new Set([...typesHeld(printedTypes(program))].some(mayHoldOne) ? candidates : []);
}

/** @param coercions all that the runtime may apply, with their parts */
export function findInstances(program: ClosedProgram, coercions: readonly TypedCanonical[]): Instances {
  const printed = codesRunByPrinter(program);
  const instantiated: Type[] = [...printed].map(closureTypeOf);
  const keyCounts = new Set(instantiated.map((type) => paramsOf(type).length));
  for (const { coercion, from, to } of coercions) {
    if (coercion.kind === "generalise") keyCounts.add(paramsOf(to).length);
    if (coercion.kind !== "instantiate") continue;
    instantiated.push(from);
    keyCounts.add(paramsOf(from).length);
  }
  return { printed, instantiated, keyCounts };
}
