/** The `module` form around a file. */

import { reject } from "../../report/diagnostic.js";
import { isForm, type SymbolDatum, symbolIn } from "./datum.js";
import type { Datum } from "./reader.js";

const MODULE_USAGE = "The form is (module name (imports m ...) (exports x ...) Top ...), around the whole file.";

export interface ModuleParts {
  /** As they are written, so some may not be names. */
  readonly imports: readonly Datum[];
  readonly exports: readonly Datum[];
  readonly body: readonly Datum[];
}

/** One of the imports or the exports. */
export function listedName(datum: Datum): SymbolDatum {
  return symbolIn(datum, datum, MODULE_USAGE);
}

/** A file without a `module` form imports and exports nothing. */
export function partsOfModule(file: readonly Datum[]): ModuleParts {
  const [form] = file;
  if (file.length !== 1 || !isForm(form, "module")) return { imports: [], exports: [], body: file };
  const [, name, ...rest] = form.items;
  if (name?.kind !== "symbol") reject((name ?? form).span, "expected the module's name", MODULE_USAGE);
  const bodyStart = rest.findIndex((item) => !isForm(item, "imports") && !isForm(item, "exports"));
  const clauses = bodyStart < 0 ? rest : rest.slice(0, bodyStart);
  const listed = (keyword: string): Datum[] =>
    clauses.filter((clause) => isForm(clause, keyword)).flatMap(({ items }) => items.slice(1));
  return { imports: listed("imports"), exports: listed("exports"), body: rest.slice(clauses.length) };
}
