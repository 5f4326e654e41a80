/**
 * The base types. To add one, give it a line here. The parser then knows its name, and each table that is a
 * `Record<BaseKind, …>` fails to compile until it has an entry too.
 */
import { isIn } from "../../support/collections.js";

/** The JavaScript types that hold constants, by what `typeof` calls them. */
export interface ConstantTypes {
  bigint: bigint;
  number: number;
  boolean: boolean;
  string: string;
  object: null;
}

interface BaseFacts {
  /** What `typeof` gives for one of its constants. */
  readonly constant: keyof ConstantTypes;
  /** Whether `is?` takes its name. */
  readonly isTestable: boolean;
  /** Whether an export or an extern passes it as a Wasm number, and not by a handle. */
  readonly crossesAsItself: boolean;
}

/** Each is under the name that programs write and messages show. */
export const BASE_FACTS = {
  Int: { constant: "bigint", isTestable: true, crossesAsItself: true },
  Float: { constant: "number", isTestable: true, crossesAsItself: true },
  Bool: { constant: "boolean", isTestable: true, crossesAsItself: true },
  Char: { constant: "number", isTestable: true, crossesAsItself: true },
  Unit: { constant: "object", isTestable: true, crossesAsItself: true },
  String: { constant: "string", isTestable: true, crossesAsItself: false },
} satisfies Record<string, BaseFacts>;

export type BaseKind = keyof typeof BASE_FACTS;

export function isBaseKind(kind: string): kind is BaseKind {
  return isIn(BASE_FACTS, kind);
}

export const BASE_KINDS: readonly BaseKind[] = Object.keys(BASE_FACTS).filter(isBaseKind);
