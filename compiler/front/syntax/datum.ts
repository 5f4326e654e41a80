/** Looking through data, and writing them out. */

import { showLiteral, stringLiteral } from "../../ir/literal.js";
import { reject } from "../../report/diagnostic.js";
import { type Doc, group } from "../../support/pretty.js";
import { type Datum, isSymbol, type ListDatum } from "./reader.js";

export type SymbolDatum = Datum & { readonly kind: "symbol" };

export function isForm(datum: Datum | undefined, keyword: string): datum is ListDatum {
  return datum?.kind === "list" && isSymbol(datum.items[0], keyword);
}

export function symbolsIn(datum: Datum, found = new Set<string>()): Set<string> {
  if (datum.kind === "symbol") found.add(datum.name);
  if (datum.kind === "list") for (const item of datum.items) symbolsIn(item, found);
  return found;
}

/** The symbols that are not at the head of a list, and so would be values and not called. */
export function operandsIn(datum: Datum, found = new Set<string>()): Set<string> {
  if (datum.kind === "symbol") found.add(datum.name);
  if (datum.kind !== "list") return found;
  for (const item of datum.items.slice(datum.items[0]?.kind === "symbol" ? 1 : 0)) operandsIn(item, found);
  return found;
}

/** The symbol that a datum starts with, under any number of brackets. */
export function leadingSymbol(datum: Datum | undefined): SymbolDatum | undefined {
  if (datum?.kind === "list") return leadingSymbol(datum.items[0]);
  return datum?.kind === "symbol" ? datum : undefined;
}

export function hasSquareBrackets({ span }: Datum): boolean {
  return span.source.text[span.start] === "[";
}

/** A field or a parameter: `T` or `[name : T]`. */
export interface NamedPart {
  readonly name?: SymbolDatum;
  readonly type: Datum;
}

export function namedPart(datum: Datum): NamedPart {
  if (datum.kind !== "list" || datum.items.length !== 3) return { type: datum };
  const [name, colon, type] = datum.items;
  return name.kind === "symbol" && isSymbol(colon, ":") ? { name, type } : { type: datum };
}

/** What is in a list. Any other datum has nothing in it. */
export function itemsOf(datum: Datum | undefined): readonly Datum[] {
  return datum?.kind === "list" ? datum.items : [];
}

/** The names that are directly in a list. */
export function namesOf(items: readonly Datum[]): string[] {
  return items.filter((item) => item.kind === "symbol").map(({ name }) => name);
}

/** @param around is where the error is if there is no datum */
export function symbolIn(datum: Datum | undefined, around: Datum, usage: string): SymbolDatum {
  return datum?.kind === "symbol" ? datum : reject((datum ?? around).span, "expected a name", usage);
}

/** @param rename gives the text for a symbol */
export function docOf(datum: Datum, rename = (name: string): string => name): Doc {
  if (datum.kind === "symbol") return rename(datum.name);
  if (datum.kind === "keyword") return datum.name;
  if (datum.kind !== "list") return showLiteral(datum.kind === "string" ? stringLiteral(datum.text) : datum.literal);
  const items = datum.items.map((item) => docOf(item, rename));
  const isSquare = namedPart(datum).name || hasSquareBrackets(datum);
  return isSquare ? group("[", items, "]") : group("(", items, ")", 2);
}
