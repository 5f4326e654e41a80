/** What means one thing in another Lisp and would silently mean something else here. */
import { type Diagnostics, reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { hasSquareBrackets, isForm, operandsIn, symbolsIn } from "./datum.js";
import { type Datum, isSymbol } from "./reader.js";
import type { Binder } from "./tree.js";

const DOT_NOTES = {
  parameters: "There are no rest parameters. Pass the rest as one List.",
  pattern: "To take a list apart, write (Cons first rest). To take a pair apart, write (tuple a b).",
  other: "Make a pair with (tuple a b), and put an element before a list with (Cons first rest).",
  names: "Separate the parts by spaces alone.",
};

type DotPlace = keyof typeof DOT_NOTES;

function rejectDot(span: Span, place: DotPlace): never {
  return reject(span, "the language has no dotted pairs, so a dot cannot stand here", DOT_NOTES[place]);
}

/** @param items those of a list in which a dot would otherwise be a name */
export function checkNoDot(items: readonly Datum[], place: DotPlace): void {
  const dot = items.find((item) => isSymbol(item, "."));
  if (dot) rejectDot(dot.span, place);
}

const REST_MARKERS = new Set(["...", "&", "&rest", "&body", "&optional", "&key"]);

/** These are legal names, so they get only a warning. */
export function warnOfMarkers(
  items: readonly Datum[],
  place: "parameters" | "pattern",
  diagnostics: Diagnostics,
): void {
  for (const item of items) {
    if (item.kind === "symbol" && REST_MARKERS.has(item.name))
      diagnostics.warn(item.span, `${item.name} here is an ordinary name, for exactly one value`, DOT_NOTES[place]);
  }
}

/** Typed Racket's `(: f T)`, at top level. */
export function warnOfSignature(
  item: Datum,
  find: (name: string) => Binder | undefined,
  diagnostics: Diagnostics,
): void {
  if (!isForm(item, ":") || find(":")) return;
  const [, subject, type, label] = item.items;
  const binder = subject?.kind === "symbol" && type && label?.kind !== "string" ? find(subject.name) : undefined;
  if (binder?.span.source !== item.span.source || binder.span.start < item.span.end || binder.ctor) return;
  const { name } = binder;
  const isFunction = item.items.some((part) => symbolsIn(part).has("->"));
  const definition = isFunction ? `(define (${name} [param : T] ...) : T ...)` : `(define ${name} : T ...)`;
  diagnostics.warn(
    item.span,
    `this is a cast of ${name}, and not a signature for its definition`,
    `A cast checks one value, once. The definition below, and its uses, are not held to this type.
Put the type in the definition: ${definition}.`,
  );
}

export const ONE_STATEMENT = "The body of a repeat is one expression. Put several inside (begin ...).";

/** Whether the accumulator of a `repeat` is written as a call is, and the body never reads it as a value. */
export function looksLikeStatement(accumulator: Datum, name: string, body: Datum): boolean {
  if (accumulator.kind !== "list" || hasSquareBrackets(accumulator)) return false;
  if (name === "_" || isSymbol(accumulator.items[1], ":")) return false;
  return !operandsIn(body).has(name);
}
