/** Where flow analysis meets the extensions: how values pass through their operations. */
import type { ExtensionOperation } from "../../ir/calculi/extension-forms.js";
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
