/**
 * The types of compiled code: those whose values have a layout. Each is the same interned object that the front end
 * has, so equality is still identity and coercions still apply. The names here are those of ir/types/, narrowed.
 */
import * as datatypes from "../../ir/types/datatype.js";
import { showType } from "../../ir/types/show.js";
import type { Constructor, ReferenceKind, Type } from "../../ir/types/type.js";
import * as general from "../../ir/types/type.js";
import { last } from "../../support/collections.js";
import { reachable } from "../../support/graph.js";

/** Any kind that is not listed here must have a row in lower/storage.ts. */
const KINDS_WITHOUT_LAYOUT = [
  "All",
  "Exists",
  "Bound",
  "Variable",
  "Refine",
  "Dependent",
  "Like",
  "Index",
  "Tested",
  "Converted",
  "Answers",
  "Alias",
  "Parameter",
  "Bottom",
] as const satisfies readonly Type["kind"][];

export type CoreKind = Exclude<Type["kind"], (typeof KINDS_WITHOUT_LAYOUT)[number]>;

export type CoreType = { readonly kind: CoreKind; readonly parts: readonly CoreType[] } & Type;

const withoutLayout: ReadonlySet<string> = new Set(KINDS_WITHOUT_LAYOUT);
const withLayout = new WeakSet<Type>();

/** Whether a type and all its parts have layouts. */
export function isCoreType(root: Type): root is CoreType {
  if (withLayout.has(root)) return true;
  const within = [...reachable([root], (type) => (withLayout.has(type) ? [] : type.parts))];
  if (within.some(({ kind }) => withoutLayout.has(kind))) return false;
  for (const type of within) withLayout.add(type);
  return true;
}

/** For a type that comes from outside the core, such as one in a coercion. One with no layout is a bug in the compiler. */
export function coreType(type: Type): CoreType {
  if (isCoreType(type)) return type;
  throw new Error(`${showType(type)} has no layout`);
}

export const DYN = coreType(general.DYN);
export const INT = coreType(general.INT);
export const FLOAT = coreType(general.FLOAT);
export const BOOL = coreType(general.BOOL);
export const UNIT = coreType(general.UNIT);

export function functionType(params: readonly CoreType[], result: CoreType): CoreType {
  return coreType(general.functionType(params, result));
}

export function referenceType(kind: ReferenceKind, element: CoreType): CoreType {
  return coreType(general.referenceType(kind, element));
}

export function paramsOf(type: CoreType): readonly CoreType[] {
  return general.paramsOf(type).map(coreType);
}

export function resultOf(type: CoreType): CoreType {
  return last<CoreType>(type.parts);
}

export function elementOf(type: CoreType): CoreType {
  return type.parts[0];
}

export function fieldTypes(type: CoreType, ctor: Constructor | undefined): readonly CoreType[] {
  return datatypes.fieldTypes(type, ctor).map(coreType);
}
