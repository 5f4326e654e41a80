/** The error for a name that is no type. */

import { type Diagnostic, errorAt } from "../../report/diagnostic.js";
import { suggestion } from "../../report/suggest.js";
import { isForm, itemsOf, leadingSymbol, type SymbolDatum, symbolsIn } from "./datum.js";
import type { Doubts } from "./doubts.js";
import { checkNoDot } from "./misreadings.js";
import { type Datum, isKeyword, isSymbol } from "./reader.js";

export const TYPE_FORMS =
  "A type is a name such as Int or Dyn, or (T ... -> T), (Tuple T ...), (Ref T), (Vect T), (Rec X T), (All (X ...) T), (Exists (X) T) or (Refine [x : T] E).";

export function looksLikeVariable(name: string): boolean {
  return /^\p{L}\d*$/u.test(name);
}

/** The types that a top-level item is declared with: a function's signature, an alias's body or a datatype's fields. */
function declaredTypesOf(item: Datum | undefined): readonly Datum[] {
  if (item?.kind !== "list") return [];
  const [, header, ...rest] = item.items;
  if (isForm(item, "define-type")) return rest;
  if (isForm(item, "define-data")) return rest.flatMap((ctor) => itemsOf(ctor).slice(1));
  if (!isForm(item, "define") || header?.kind !== "list") return [];
  return header.items.slice(1).concat(isSymbol(rest[0], ":") ? rest.slice(1, 2) : []);
}

/** One missing binder is one mistake, so this gives all the variables that it should bind, `first` among them. */
function unboundWith(first: string, item: Datum | undefined, known: readonly string[]): string[] {
  const names = new Set<string>();
  for (const type of declaredTypesOf(item)) symbolsIn(type, names);
  const bindsItsOwn = ["All", "Exists", "Rec", "μ", "Refine"].some((binder) => names.has(binder));
  if (bindsItsOwn || !names.has(first)) return [first];
  return [...names].filter((name) => name === first || (/^\p{Lu}\d*$/u.test(name) && !known.includes(name)));
}

/** How to bind type variables in this top-level item. */
function howToBind(variables: readonly string[], item: Datum | undefined): string {
  const list = variables.join(" ");
  const words =
    variables.length > 1
      ? { start: `If ${variables.join(" and ")} are type variables,`, it: "them", parameters: "parameters" }
      : { start: `If ${list} is a type variable,`, it: "it", parameters: "a parameter" };
  const { start, it, parameters } = words;
  const [, header] = itemsOf(item);
  const name = leadingSymbol(header)?.name;
  const keyword = ["define-type", "define-data"].find((each) => isForm(item, each));
  if (keyword && name) return `${start} make ${it} ${parameters}: (${keyword} (${name} ${list}) ...).`;
  if (isForm(item, "define")) {
    if (isKeyword(header, "#:forall")) return `${start} add ${it} to the list after #:forall.`;
    if (header?.kind === "list" && name) return `${start} bind ${it}: (define #:forall (${list}) (${name} ...) ...).`;
  }
  return `${start} bind ${it} with (All (${list}) T) in a type, or (define #:forall (${list}) (f ...) ...).`;
}

/**
 * Gives nothing if the name is in doubt, or has been reported in this definition.
 * @param isApplied whether it is given arguments
 */
export function unknownType(
  symbol: SymbolDatum,
  isApplied: boolean,
  known: readonly string[],
  doubts: Doubts,
): Diagnostic | undefined {
  const { name, span } = symbol;
  const reported = doubts.unknownTypesAround(span);
  if (doubts.covers(name) || reported.has(name)) return undefined;
  checkNoDot([symbol], "names");
  reported.add(name);
  const message = `there is no type ${name}`;
  const near = suggestion(name, known);
  if (near || isApplied || !looksLikeVariable(name)) return errorAt(span, message, near ?? TYPE_FORMS);
  const item = doubts.itemAround(span);
  const variables = unboundWith(name, item, known);
  for (const variable of variables) reported.add(variable);
  return errorAt(span, message, howToBind(variables, item));
}
