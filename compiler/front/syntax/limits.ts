/** The largest programs that are accepted. Each limit is far above real use, and below what Wasm engines refuse. */
import { MOST_TUPLE_FIELDS } from "../../../runtime-as/layout.js";
import { reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";

export const MOST_NESTING = 4000;
/** Names, constants and bracketed forms in one file. */
export const MOST_ITEMS = 2_000_000;
const MOST_PARAMETERS = 500;
export const MOST_DATATYPES = 10_000;
/** Of one All, `tlambda` or `#:forall`. */
export const MOST_TYPE_VARIABLES = 100;
/** Of a library's exports, and of a program's externs. Engines take 100,000, and a module has a few of its own. */
export const MOST_PORTS = 99_900;
/** In the UTF-8 of an export's or an extern's name. */
export const MOST_PORT_NAME_BYTES = 100_000;
/** The parameters of all of them together, with three more for each. That is how wasmtime counts, up to a million. */
export const MOST_PORT_WEIGHT = 999_000;
export const WEIGHT_PER_PORT = 3;

export function checkParameterCount(count: number, span: Span): void {
  if (count > MOST_PARAMETERS) reject(span, `a function takes at most ${MOST_PARAMETERS} arguments`);
}

export function checkFieldCount(count: number, span: Span): void {
  if (count > MOST_TUPLE_FIELDS) reject(span, `a tuple or a constructor has at most ${MOST_TUPLE_FIELDS} fields`);
}
