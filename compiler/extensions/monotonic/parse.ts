/** How a program asks for monotonic boxes and vectors: by an M or an m in a name, or with `--references monotonic`. */

import type { TypeNames } from "../../front/syntax/type-names.js";
import { isBox, isMonotonic, type ReferenceKind } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";

export const MONOTONIC_FAMILY = { prefix: "m", box: "MRef", vector: "MVect" } as const;

/** The monotonic kind that a written kind of box or vector means, if it means one. */
export function monotonicKindFor(written: ReferenceKind, span: Span, names: TypeNames): ReferenceKind | undefined {
  if (names.dialect.references === "proxied" && !isMonotonic({ kind: written })) return undefined;
  names.features.note("monotonic references", span);
  return isBox({ kind: written }) ? "MRef" : "MVect";
}

/** Whether a definition of the library, which has these symbols, may work on a vector. Each such name says so. */
export function mayTouchCells(symbols: ReadonlySet<string>): boolean {
  return [...symbols].some((symbol) => symbol.includes("vector"));
}
