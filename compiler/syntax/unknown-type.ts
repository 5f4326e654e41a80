/** The error for a name that is no type. */
import { type Diagnostic, errorAt } from "../report/diagnostic.js";
import { suggestion } from "../report/suggest.js";
import { isForm, leadingSymbol, type SymbolDatum } from "./datum.js";
import type { Doubts } from "./doubts.js";
import { checkNoDot } from "./misreadings.js";
import { type Datum, isKeyword } from "./reader.js";

export const TYPE_FORMS =
  "A type is a name such as Int or Dyn, or (T ... -> T), (Tuple T ...), (Ref T), (Vect T), (Rec X T), (All (X ...) T), (Exists (X) T) or (Refine [x : T] E).";

export function looksLikeVariable(name: string): boolean {
  return /^\p{L}\d*$/u.test(name);
}

/** How to bind a type variable in this top-level item. */
function howToBind(variable: string, item: Datum | undefined): string {
  const start = `If ${variable} is a type variable,`;
  for (const keyword of ["define-type", "define-data"]) {
    const name = isForm(item, keyword) && leadingSymbol(item.items[1])?.name;
    if (name) return `${start} make it a parameter: (${keyword} (${name} ${variable}) ...).`;
  }
  const header = isForm(item, "define") ? item.items[1] : undefined;
  if (isKeyword(header, "#:forall")) return `${start} add it to the list after #:forall.`;
  const name = header?.kind === "list" && leadingSymbol(header)?.name;
  if (name) return `${start} bind it: (define #:forall (${variable}) (${name} ...) ...).`;
  return `${start} bind it with (All (${variable}) T) in a type, or (define #:forall (${variable}) (f ...) ...).`;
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
  const isVariable = !isApplied && looksLikeVariable(name);
  const note = suggestion(name, known) ?? (isVariable ? howToBind(name, doubts.itemAround(span)) : TYPE_FORMS);
  return errorAt(span, `there is no type ${name}`, note);
}
