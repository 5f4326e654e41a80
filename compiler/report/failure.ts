/** The first line of a failure under a reference evaluator. runtime-as/failure.ts words those of a built module. */
import { plural } from "../support/collections.js";
import type { Type } from "../types/type.js";
import { quote } from "./render.js";
import { placeOf, type Span } from "./source.js";

export function showGround({ kind, parts, data }: Type): string {
  if (kind === "Variable" || kind === "Exists") return kind === "Variable" ? "Sealed" : "Package";
  if (kind === "Function") return `Function of ${plural(parts.length - 1, "argument")}`;
  return kind === "Tuple" ? `Tuple of ${plural(parts.length, "field")}` : (data?.name ?? kind);
}

/** What `tuple-proj` asks of a Dyn. */
export function showLongTuple(index: number): string {
  return `Tuple of at least ${plural(index + 1, "field")}`;
}

export function showPlace(span: Span): string {
  const { file, line, column } = placeOf(span);
  return `${file}:${line}:${column}`;
}

export function blameLine(
  span: Span,
  positive: boolean,
  name: string | undefined,
  expected: string,
  got: string,
): string {
  const label = name === undefined ? "" : ` ${quote(name)}`;
  return `${showPlace(span)}: blame (${positive ? "positive" : "negative"})${label}: expected ${expected}, got ${got}`;
}

export const EXHAUSTED = {
  "out of stack": "out of stack; --max-stack raises the limit",
  "out of memory": "out of memory; --max-heap raises the limit, up to 4G",
};
