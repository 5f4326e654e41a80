/** Where a program meets its host. The host is untyped code, so each value crosses through a cast with the port's label. */

import type { Port } from "../calculi/port.js";
import { BASE_FACTS, isBaseKind } from "../types/base-types.js";
import type { DatatypeChange } from "../types/rewrite.js";
import { type Constructor, type Datatype, DYN, paramsOf, resultOf, type Type } from "../types/type.js";

/** What the extensions add to a boundary. */
export interface ExtensionBoundary {
  /** Whether the program has `shift`, `reset` or answer types. */
  readonly hasControl: boolean;
}

export interface Boundary extends ExtensionBoundary {
  /** Whether the module is a reactor, whose exports are called after its top level has run. */
  readonly isLibrary: boolean;
  readonly exports: readonly Port[];
  readonly externs: readonly Port[];
  /** All those of the program, in the order of their numbers. */
  readonly datatypes: readonly Datatype[];
  /** Those that the entry module sees, which a host may name. */
  readonly constructors: readonly Constructor[];
  /** Given if compiled code has other datatypes in place of these, with fields of other types. */
  readonly twins?: DatatypeChange;
}

export const NO_BOUNDARY: Boundary = {
  isLibrary: false,
  hasControl: false,
  exports: [],
  externs: [],
  datatypes: [],
  constructors: [],
};

/** A value crosses as itself if it can, and otherwise as a handle for a Dyn. */
export function crossingType(type: Type): Type {
  return isBaseKind(type.kind) && BASE_FACTS[type.kind].crossesAsItself ? type : DYN;
}

/** What a port takes and gives. An export that is not a function takes nothing, and gives its value. */
export function signatureOf({ type }: Port): { params: readonly Type[]; result: Type } {
  return type.kind === "Function" ? { params: paramsOf(type), result: resultOf(type) } : { params: [], result: type };
}

export function hasHandles(port: Port): boolean {
  const { params, result } = signatureOf(port);
  return [...params, result].some((type) => crossingType(type) === DYN);
}

export function usesHandles({ exports, externs }: Boundary): boolean {
  return exports.concat(externs).some(hasHandles);
}
