/** What the extensions add to the list of a program's casts. It is apart so that printing one loads no checker. */

import { type CellCast, castOfMonotonicAccess } from "../../extensions/monotonic/check.js";
import type { Cast } from "../../ir/calculi/blame.js";
import type { Label } from "../../ir/calculi/label.js";
import { isOnReference } from "../../ir/calculi/operation.js";
import type { TermOf } from "../../ir/calculi/term.js";
import { castToCoercion } from "../../ir/calculi/translate.js";
import { nodesOf } from "../../support/regular.js";

export interface CastRemarks {
  /** Given if it has a check that captures values, and so may not merge with others. */
  readonly captures?: true;
  /** Given if it is on an answer, and not on the value of the expression. */
  readonly answer?: true;
}

function capturesValues(cast: Cast): boolean {
  if (!cast.guards) return false;
  return nodesOf(castToCoercion(cast)).some((part) => "guard" in part && part.guard.contract.captures);
}

export function remarksOn(cast: Cast): CastRemarks {
  const captures: CastRemarks = capturesValues(cast) ? { captures: true } : {};
  return cast.isOnAnswer ? { ...captures, answer: true } : captures;
}

export function showRemarks({ captures, answer }: CastRemarks): string[] {
  const remarks: string[] = [];
  if (captures) remarks.push("captures values");
  if (answer) remarks.push("on an answer");
  return remarks;
}

/** The cast that an operation makes by itself, if it makes one. */
export function castInOperation(term: TermOf<Cast, "operate">): { label: Label; about: CellCast } | undefined {
  if (!isOnReference(term) || !term.label) return undefined;
  const about = castOfMonotonicAccess(term.operator, term.args, term.type);
  return about && { label: term.label, about };
}
