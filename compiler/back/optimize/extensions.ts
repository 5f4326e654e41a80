/** Where flow analysis meets the extensions: how values pass through their operations. */

import { keyBehind } from "../../extensions/polymorphism/optimize-keys.js";
import { isPackage, takesKeys } from "../../extensions/polymorphism/types-keys.js";
import type { ExtensionOperation } from "../../ir/calculi/extension-forms.js";
import type { Type } from "../../ir/types/type.js";
import type { CoreTerm, CoreVariable } from "../core/term.js";
import type { CoreType } from "../core/types.js";
import type { FlowGraph, FlowNode } from "./flow.js";

export interface OperationFlow {
  /** The place that the result comes from. */
  readonly result: (type: CoreType) => FlowNode;
  /** The place that an operand goes to. With none, the operation only looks at its operands, whatever their types. */
  readonly operand?: (type: CoreType) => FlowNode;
}

export function flowThroughExtension({ operator }: ExtensionOperation, graph: FlowGraph): OperationFlow {
  const fresh = (type: CoreType): FlowNode => graph.fresh(type);
  switch (operator) {
    case "monotonic": {
      // The type of a monotonic cell does not show its elements, so all those of one type are one place.
      const element = (type: CoreType): FlowNode => graph.sharedPlace("element", type);
      return { result: element, operand: element };
    }
    case "bridge":
    case "control-bridge":
      // The runtime calls these functions, so they keep their types.
      return { result: fresh, operand: (type) => graph.opaque(type) };
    case "history":
    case "refute":
      return { result: fresh };
  }
}

/** If a ground type in a cast with these keys is a seal, this gives what tells it from the others. */
export function keyOfSeal(ground: Type, keys: readonly CoreTerm[]): CoreVariable | string | undefined {
  return ground.variable && (keyBehind(ground, keys) ?? "seal");
}

/** Whether a function's type is just that, and does not stand for a polymorphic type or a package. */
export function isOrdinaryFunction(type: Type): boolean {
  return !takesKeys(type) && !isPackage(type);
}
