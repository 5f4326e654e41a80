/** The largest programs that are accepted. Each limit is far above real use, and below what Wasm engines refuse. */
import { reject } from "../report/diagnostic.js";
import type { Span } from "../report/source.js";

export const MOST_NESTING = 4000;
/** Names, constants and bracketed forms in one file. */
export const MOST_ITEMS = 2_000_000;
const MOST_PARAMETERS = 500;
export const MOST_TUPLE_FIELDS = 10_000;
export const MOST_DATATYPES = 10_000;
/** Of one All, `tlambda` or `#:forall`. */
export const MOST_TYPE_VARIABLES = 100;

export function checkParameterCount(count: number, span: Span): void {
  if (count > MOST_PARAMETERS) reject(span, `a function takes at most ${MOST_PARAMETERS} arguments`);
}

export function checkFieldCount(count: number, span: Span): void {
  if (count > MOST_TUPLE_FIELDS) reject(span, `a tuple or a constructor has at most ${MOST_TUPLE_FIELDS} fields`);
}
