/** Which operations of the core belong to an extension. Each later stage hands those to its own extensions.ts. */
import type { ExtensionOperation } from "../../ir/calculi/extension-forms.js";
import type { Operation } from "../../ir/calculi/operation.js";

const OPERATORS: Readonly<Record<ExtensionOperation["operator"], true>> = {
  refute: true,
  bridge: true,
  "control-bridge": true,
  history: true,
  monotonic: true,
};

export function belongsToExtension(operation: Operation): operation is ExtensionOperation {
  return Object.hasOwn(OPERATORS, operation.operator);
}
