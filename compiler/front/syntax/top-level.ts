/** Sorts the items of a file by what they are, before anything inside them is parsed. */
import { cached } from "../../support/collections.js";
import { isForm, type SymbolDatum, symbolsIn } from "./datum.js";
import { partsOfDefinition } from "./definition.js";
import type { Doubts } from "./doubts.js";
import type { Datum, ListDatum } from "./reader.js";
import { declaredBy, doubtDeclaration, type IsKnown, isDeclarationLike } from "./recovery.js";

export type TopItem =
  | { readonly kind: "expression"; readonly datum: Datum }
  | { readonly kind: "definition" | "extern" | "type"; readonly datum: ListDatum }
  /** A declaration whose keyword the language does not have. */
  | { readonly kind: "unknown"; readonly datum: ListDatum; readonly keyword: SymbolDatum };

/** The keywords of top-level forms that a file defines as something else, each with the form that does so. */
function shadowedKeywords(body: readonly Datum[]): Map<string, number> {
  const shadowed = new Map<string, number>();
  body.forEach((datum, i) => {
    const name = isForm(datum, "define") && !shadowed.has("define") ? partsOfDefinition(datum).name : undefined;
    if (name?.kind === "symbol" && /^(define|extern)/.test(name.name)) shadowed.set(name.name, i);
  });
  return shadowed;
}

export function classify(body: readonly Datum[]): TopItem[] {
  const shadowed = shadowedKeywords(body);
  return body.map((datum, i) => {
    if (isForm(datum, "define") && i <= (shadowed.get("define") ?? i)) return { kind: "definition", datum };
    if (isForm(datum, "extern") && !shadowed.has("extern")) return { kind: "extern", datum };
    for (const keyword of ["define-type", "define-data"])
      if (isForm(datum, keyword) && !shadowed.has(keyword)) return { kind: "type", datum };
    return { kind: "expression", datum };
  });
}

/** The names that each item is the first to mention, and that a later one mentions again. */
function namesPassedOn(file: readonly TopItem[]): Map<string, TopItem> {
  const firsts = new Map<string, TopItem>();
  const passedOn = new Map<string, TopItem>();
  for (const item of file) {
    for (const name of symbolsIn(item.datum)) {
      const first = cached(firsts, name, () => item);
      if (first !== item) passedOn.set(name, first);
    }
  }
  return passedOn;
}

/**
 * Picks out the expressions that are really declarations, such as `(defun f (x) ...)`, and doubts what they declare.
 * @param isOutside whether a name is built in or imported
 */
export function withUnknownDeclarations(file: readonly TopItem[], isOutside: IsKnown, doubts: Doubts): TopItem[] {
  const declared = file.flatMap(({ kind, datum }) => (kind === "expression" ? [] : declaredBy(datum).values));
  const own = new Set(declared.map(({ name }) => name));
  const isKnown: IsKnown = (name) => own.has(name) || isOutside(name);
  const isAccounted: IsKnown = (name) => isKnown(name) || doubts.covers(name);
  let passedOn: Map<string, TopItem> | undefined;
  /** Whether it is `(keyword x E)`, for an `x` that nothing defines and that later items use. */
  const introducesName = (item: TopItem, [, name, value]: readonly Datum[]): boolean => {
    if (name?.kind !== "symbol" || !value || isAccounted(name.name)) return false;
    passedOn ??= namesPassedOn(file);
    return passedOn.get(name.name) === item;
  };
  return file.map((item) => {
    const { datum } = item;
    if (item.kind !== "expression" || datum.kind !== "list") return item;
    const [keyword] = datum.items;
    if (keyword?.kind !== "symbol" || isAccounted(keyword.name)) return item;
    if (!isDeclarationLike(datum, isAccounted) && !introducesName(item, datum.items)) return item;
    doubtDeclaration(datum, doubts);
    return { kind: "unknown", datum, keyword };
  });
}
