/** What a term can do with the values of its operands. Each operator has just the fields that it needs. */

import type { MonotonicAction } from "../../extensions/monotonic/actions.js";
import type { HistoryAction } from "../../extensions/transient/actions.js";
import type { KindTest } from "../types/kind-test.js";
import type { Constructor, Type } from "../types/type.js";
import type { Label } from "./label.js";
import type { CellOperator, OutputOperator, ReferenceOperator, ScalarOperator } from "./primitives.js";

/** An export or an extern. */
export interface Port {
  readonly name: string;
  readonly type: Type;
  readonly label: Label;
}

/** The operators that need nothing but their operands. `tag` gives the number of a datatype value's constructor. */
export type PlainOperator = ScalarOperator | CellOperator | OutputOperator | "tuple" | "tag";

export interface ReferenceOperation {
  readonly operator: ReferenceOperator;
  /** Given if the box or vector has a type of its own: the label of the cast between that and the operation's. */
  readonly label?: Label;
  /** Whether the index is known to be in range. */
  readonly isInRange?: boolean;
}

export type ExtensionOperation =
  /** Blames its operand, which has broken the contract with this text. It has any type. */
  | { readonly operator: "refute"; readonly label: Label; readonly text: string }
  /** Hands the runtime the functions by which a host builds and reads the values of one constructor. */
  | { readonly operator: "bridge"; readonly port: Port; readonly ctor: Constructor }
  /** Hands the runtime the functions that run a computation for a host, and that make one of a host's result. */
  | { readonly operator: "control-bridge" }
  | { readonly operator: "history"; readonly action: HistoryAction }
  | { readonly operator: "monotonic"; readonly action: MonotonicAction; readonly isInRange?: boolean };

export type Operation =
  | { readonly operator: PlainOperator }
  | ReferenceOperation
  | { readonly operator: "construct"; readonly ctor: Constructor }
  | { readonly operator: "is?"; readonly test: KindTest }
  /** `extern` calls the host, and `export` hands it a function. */
  | { readonly operator: "extern" | "export"; readonly port: Port }
  | ExtensionOperation;

export type Operator = Operation["operator"];

/** The constructor that an operation builds a value of. A tuple has none. */
export function ctorBuiltBy(operation: Operation): Constructor | undefined {
  return operation.operator === "construct" ? operation.ctor : undefined;
}

const REFERENCE_OPERATORS: ReadonlySet<string> = new Set<ReferenceOperator>([
  "box",
  "unbox",
  "box-set!",
  "vector",
  "vector-ref",
  "vector-set!",
  "vector-length",
]);

export function isOnReference<T extends Operation>(operation: T): operation is T & ReferenceOperation {
  return REFERENCE_OPERATORS.has(operation.operator);
}

/** The type of the box, vector or cell that an operation makes or uses. */
export function holderOf(operator: ReferenceOperator | CellOperator, operands: readonly Type[], result: Type): Type {
  return operator === "box" || operator === "vector" || operator === "cell" ? result : operands[0];
}

/** How a pass that changes types changes the constructors and the ground types that operations name. */
export interface TypeChange {
  ctor(ctor: Constructor): Constructor;
  ground(ground: Type): Type;
}

export function withChangedTypes<T extends Operation>(operation: T, change: TypeChange): T {
  if (operation.operator === "construct" || operation.operator === "bridge")
    return { ...operation, ctor: change.ctor(operation.ctor) };
  if (operation.operator !== "is?") return operation;
  return { ...operation, test: { ...operation.test, ground: change.ground(operation.test.ground) } };
}
