/** A `define` as it is written. */

import { splitDefinition } from "./extensions.js";
import type { Datum, ListDatum } from "./reader.js";

export interface DefinitionParts {
  /** Its type variables, if it has any. */
  readonly variables?: Datum;
  /** A name, or a list that starts with one. */
  readonly header?: Datum;
  /** What is where the name should be. */
  readonly name?: Datum;
  /** What follows the header. */
  readonly rest: readonly Datum[];
}

export function partsOfDefinition({ items }: ListDatum): DefinitionParts {
  const { variables, rest: operands } = splitDefinition(items.slice(1));
  const [header, ...rest] = operands;
  const name = header?.kind === "list" ? (header.items[0] ?? header) : header;
  return { variables, header, name, rest };
}
