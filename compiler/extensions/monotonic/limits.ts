/**
 * Refuses the programs that monotonic references cannot give a meaning to. A cell's own type must be known without a
 * seal or a guard, which matters only once some cell is cast. `firstUse` is the place to give if there is no better.
 */

import { type Boundary, signatureOf } from "../../ir/boundary/boundary.js";
import type { Cast } from "../../ir/calculi/blame.js";
import { crossedTypes, fieldsAtHost, findType } from "../../ir/calculi/survey.js";
import type { Term } from "../../ir/calculi/term.js";
import { freeIn } from "../../ir/types/binders.js";
import { showType } from "../../ir/types/show.js";
import { DYN, isMonotonic, isQuantified, type Type } from "../../ir/types/type.js";
import { typesCrossed, typesHeld } from "../../ir/types/within.js";
import { reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { nodesOf } from "../../support/regular.js";
import { hasContracts } from "../contracts/types.js";
import { WHEN_COPIED } from "../polymorphism/copy.js";

const UNLIMITED = "A proxied box or vector, which is what Ref and Vect are by default, has no such limit.";

/** A host can only be given what is all there at once, so that it never holds a cell or runs a cast of one. */
function refuseLivePorts(boundary: Boundary, firstUse: Span): void {
  const isLive = (type: Type): boolean =>
    type === DYN || type.kind === "Function" || isQuantified(type) || isMonotonic(type);
  for (const port of boundary.exports.concat(boundary.externs)) {
    const { params, result } = signatureOf(port);
    if (![...typesHeld([...params, result])].some(isLive)) continue;
    const message = `${port.name} could pass a cell, a function or a Dyn to a host, which a program that casts monotonic cells cannot do`;
    reject(port.label.span, message, UNLIMITED);
  }
  if ([...typesHeld(fieldsAtHost(boundary))].some(isMonotonic)) {
    reject(firstUse, "a datatype cannot hold a monotonic cell in a program that passes handles to a host", UNLIMITED);
  }
}

/** The monotonic types that some cast reaches, in the program or on the way to a host. */
function castCellTypes(term: Term<Cast>, boundary: Boundary): Type[] {
  return [...crossedTypes(term), ...typesCrossed(fieldsAtHost(boundary))].filter(isMonotonic);
}

export function castsCells(term: Term<Cast>, boundary: Boundary): boolean {
  return castCellTypes(term, boundary).length > 0;
}

/** For a program that casts cells. */
export function refuseUnfitCells(term: Term<Cast>, boundary: Boundary, firstUse: Span): void {
  refuseLivePorts(boundary, firstUse);
  const unfit = castCellTypes(term, boundary).find((type) => hasContracts(type) || nodesOf(type).some(isQuantified));
  if (!unfit) return;
  const message = `${showType(unfit)} cannot be cast, since it holds a contract or a polymorphic type`;
  reject(findType(term, (type) => type === unfit)?.span ?? firstUse, message, UNLIMITED);
}

/** For the same program, once its generics have been copied. */
export function refuseGenericCells(copied: Term<Cast>, firstUse: Span): void {
  const generic = findType(copied, (type) => isMonotonic(type) && freeIn(type).size > 0);
  if (!generic) return;
  const message = "in a program that casts monotonic boxes or vectors, none can hold a type variable";
  reject(generic.span ?? firstUse, message, `A polymorphic function may have one if it ${WHEN_COPIED}. ${UNLIMITED}`);
}
