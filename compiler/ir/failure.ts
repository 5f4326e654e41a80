/** The first line of a failure under a reference evaluator. The runtime words those of a built module. */

import { quote } from "../report/quote.js";
import { placeOf, type Span } from "../report/source.js";
import { plural } from "../support/collections.js";
import { originOf } from "./types/datatype.js";
import { showExtensionGround } from "./types/extension-show.js";
import type { Type } from "./types/type.js";

export function showGround(ground: Type): string {
  const { kind, parts, data } = ground;
  if (kind === "Function") return `Function of ${plural(parts.length - 1, "argument")}`;
  if (kind === "Tuple") return `Tuple of ${plural(parts.length, "field")}`;
  return showExtensionGround(ground) ?? data?.name ?? kind;
}

/** What follows `expected T, got T`, for two datatypes of one name. */
export function showNamesakes({ data: expected }: Type, { data: got }: Type): string {
  if (!expected || !got || expected.name !== got.name) return "";
  return ` from ${originOf(got)}, not the one from ${originOf(expected)}`;
}

/** What `tuple-proj` asks of a Dyn. */
export function showLongTuple(index: number): string {
  return `Tuple of at least ${plural(index + 1, "field")}`;
}

export function showPlace(span: Span): string {
  const { file, line, column } = placeOf(span);
  return `${file}:${line}:${column}`;
}

/** What follows a sealed value in blame. */
export function showSealer(span: Span): string {
  const name = span.source.definitionAt(span.start);
  return `, sealed ${name === undefined ? "" : `by ${name} `}at ${showPlace(span)}`;
}

function showName(name: string | undefined): string {
  return name === undefined ? "" : ` ${quote(name)}`;
}

export function blameLine(
  span: Span,
  kind: "positive" | "negative" | "transient",
  name: string | undefined,
  expected: string,
  got: string,
): string {
  return `${showPlace(span)}: blame (${kind})${showName(name)}: expected ${expected}, got ${got}`;
}

export function showSuspects(casts: readonly { readonly span: Span; readonly name?: string }[]): string {
  if (casts.length === 0) return "\nNo cast in the program is responsible.";
  const lines = casts.map(({ span, name }) => `\n  ${showPlace(span)}${showName(name)}`);
  return `\nThe casts that may be responsible:${lines.join("")}`;
}
