/** A monotonic cell has a type of its own, so reading or writing one is a cast between that and the static type. */

import type { TermB } from "../../front/check/expectation.js";
import { type Label, newLabel } from "../../ir/calculi/label.js";
import type { ReferenceOperator } from "../../ir/calculi/primitives.js";
import { showType } from "../../ir/types/show.js";
import { isStatic, type Type } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { last } from "../../support/collections.js";

function isWrite(operator: ReferenceOperator): boolean {
  return operator === "box-set!" || operator === "vector-set!";
}

/** A write has the label of the value that it writes, and any other operation has its own. */
export function labelOfMonotonicAccess(operator: ReferenceOperator, span: Span, lastOperand: Span): Label {
  return newLabel(isWrite(operator) ? lastOperand : span);
}

/** Such a cast, as a person is told of it. */
export interface CellCast {
  readonly from: string;
  readonly to: string;
  readonly safe: { readonly positive: boolean; readonly negative: boolean };
}

const OWN_TYPE = "the cell's own type";

/** There is none if the type is fully static. */
export function castOfMonotonicAccess(
  operator: ReferenceOperator,
  args: readonly TermB[],
  result: Type,
): CellCast | undefined {
  if (isWrite(operator)) {
    const { type } = last(args);
    if (isStatic(type)) return undefined;
    return { from: showType(type), to: OWN_TYPE, safe: { positive: false, negative: true } };
  }
  const isRead = operator === "unbox" || operator === "vector-ref";
  if (!isRead || isStatic(result)) return undefined;
  return { from: OWN_TYPE, to: showType(result), safe: { positive: true, negative: false } };
}
