/** What a term can do with the values of its operands. Each operator has just the fields that it needs. */

import { isIn } from "../../support/collections.js";
import type { KindTest } from "../types/kind-test.js";
import type { Constructor, Type } from "../types/type.js";
import type { ExtensionOperation } from "./extension-forms.js";
import type { Label } from "./label.js";
import type { Port } from "./port.js";
import type { CellOperator, OutputOperator, ReferenceOperator, ScalarOperator } from "./primitives.js";

/** The operators that need nothing but their operands. `tag` gives the number of a datatype value's constructor. */
export type PlainOperator = ScalarOperator | CellOperator | OutputOperator | "tuple" | "tag";

export interface ReferenceOperation {
  readonly operator: ReferenceOperator;
  /** Given if the box or vector has a type of its own: the label of the cast between that and the operation's. */
  readonly label?: Label;
  /** Whether the index is known to be in range. */
  readonly isInRange?: boolean;
}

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

/** What an operation does with its holder: the box, vector or cell that it makes or uses. */
export type Access = "make" | "read" | "write" | "length";

const REFERENCE_ACCESSES: Readonly<Record<ReferenceOperator, Access>> = {
  box: "make",
  unbox: "read",
  "box-set!": "write",
  vector: "make",
  "vector-ref": "read",
  "vector-set!": "write",
  "vector-length": "length",
};

const ACCESSES: Readonly<Record<ReferenceOperator | CellOperator, Access>> = {
  ...REFERENCE_ACCESSES,
  cell: "make",
  "cell-ref": "read",
  "cell-set!": "write",
};

export function accessOf(operator: ReferenceOperator | CellOperator): Access {
  return ACCESSES[operator];
}

export function isReferenceOperator(operator: string): operator is ReferenceOperator {
  return isIn(REFERENCE_ACCESSES, operator);
}

export function isOnReference<T extends Operation>(operation: T): operation is T & ReferenceOperation {
  return isReferenceOperator(operation.operator);
}

/** The type of the box, vector or cell that an operation makes or uses. */
export function holderOf(operator: ReferenceOperator | CellOperator, operands: readonly Type[], result: Type): Type {
  return accessOf(operator) === "make" ? result : operands[0];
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
