/** A test or a conversion, as a node of the coercion table. */
import * as layout from "../../../runtime-as/layout.js";
import { coreType } from "../../back/core/types.js";
import { kindOf } from "../../back/lower/storage.js";
import type { NodeHead } from "../../back/wasm/coercion-node.js";
import { record, type Statics } from "../../back/wasm/statics.js";
import type { GuardHead } from "../../ir/calculi/extension-forms.js";

/** An even number for entering a `#:like` datatype and the next for leaving it, if the two cancel. Otherwise 0. */
function familyOf({ role, contract }: GuardHead["guard"]): number {
  if (!contract.cancels || role === "test") return 0;
  const entering = 2 * (contract.cancels.number + 1);
  return role === "leave" ? entering + 1 : entering;
}

/** @param closures the address of each of the coercion's guards that is static data */
export function guardNode(statics: Statics, head: GuardHead, closures: readonly (number | undefined)[]): NodeHead {
  const { slot, contract } = head.guard;
  const isTest = head.kind === "test";
  const about = record(layout.GUARD_SIZE, [
    [layout.GUARD_INPUT, kindOf(coreType(head.input))],
    [layout.GUARD_OUTPUT, kindOf(coreType(head.output))],
    [layout.GUARD_TEXT, isTest ? statics.text(contract.text) : 0],
    [layout.GUARD_FAMILY, familyOf(head.guard)],
  ]);
  const label = isTest ? statics.label(head.label) : 0;
  // An address is even, so an odd number can say which key the closure will be.
  const detail = closures[slot] ?? 2 * slot + 1;
  return { form: isTest ? layout.NODE_TEST : layout.NODE_CONVERT, ground: statics.constant(about), label, detail };
}
