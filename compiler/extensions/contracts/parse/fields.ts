/** The fields of a constructor, which may have contracts and mention each other. */

import type { NamedPart } from "../../../front/syntax/datum.js";
import type { DeclaredFields, ReadType } from "../../../front/syntax/written-data.js";
import type { Terms } from "../../../front/syntax/written-type.js";
import type { Type } from "../../../ir/types/type.js";
import { hasContracts, representation } from "../types.js";
import { indexFor } from "./fragments.js";

/** A new variable for each field. */
export function fieldVariables(parts: readonly NamedPart[]): Type[] {
  return parts.map(({ name, type }) => indexFor({ name: name?.name ?? "_", span: type.span }));
}

/** The variables of those fields that have names and are seen, by those names. */
export function fieldTerms(
  parts: readonly NamedPart[],
  variables: readonly Type[],
  isSeen: (i: number) => boolean,
): Terms {
  const terms = new Map<string, Type>();
  for (const [i, variable] of variables.entries()) {
    const { name } = parts[i];
    if (name && isSeen(i)) terms.set(name.name, variable);
  }
  return terms;
}

/** Those of a plain datatype. A field may mention an earlier one. */
export function readDependentFields(parts: readonly NamedPart[], read: ReadType): DeclaredFields {
  const isNamed = parts.some(({ name }) => name);
  const variables = isNamed ? fieldVariables(parts) : [];
  const annotations = parts.map(({ type }, i) =>
    type.kind === "list"
      ? read(
          type,
          fieldTerms(parts, variables, (j) => j < i),
        )
      : read(type),
  );
  const fields = annotations.map(({ type }) => type);
  const spellings = annotations.map(({ spelling }) => spelling);
  if (!fields.some(hasContracts)) return { fields, spellings };
  const contracts = { fields, names: isNamed ? variables : fieldVariables(parts), conditions: [], baseNames: [] };
  return { fields: fields.map(representation), contracts, spellings };
}
