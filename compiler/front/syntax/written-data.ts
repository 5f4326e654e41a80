/** A `define-data` as it is written. */
import type { Annotation } from "../../ir/types/spelling.js";
import type { Constructor } from "../../ir/types/type.js";
import { reject } from "../../report/diagnostic.js";
import { type NamedPart, type SymbolDatum, symbolIn } from "./datum.js";
import { checkFieldCount } from "./limits.js";
import { checkNoDot } from "./misreadings.js";
import type { Datum } from "./reader.js";
import type { Terms } from "./written-type.js";

export const DATA_USAGE =
  "The form is (define-data Name (Ctor F ...) ...), or with (Name X ...). A field is T or [name : T].";

export interface WrittenConstructor {
  readonly name: SymbolDatum;
  readonly fields: readonly NamedPart[];
}

/** Reads a type of the declaration. */
export type ReadType = (datum: Datum, terms?: Terms) => Annotation;

/** The fields of a constructor, once they are read. */
export type DeclaredFields = Pick<Constructor, "fields" | "contracts" | "spellings">;

/** `(Ctor ...)`: its name, and what follows that. */
export function partsOfConstructor(datum: Datum, usage: string): { name: SymbolDatum; rest: readonly Datum[] } {
  if (datum.kind !== "list") return reject(datum.span, "expected a constructor in brackets", usage);
  const [name, ...rest] = datum.items;
  checkFieldCount(rest.length, datum.span);
  checkNoDot(rest, "names");
  return { name: symbolIn(name, datum, usage), rest };
}
