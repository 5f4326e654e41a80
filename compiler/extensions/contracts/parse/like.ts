/** Declares a `#:like` datatype: its base and term parameters, and then, once the base has its own, its constructors. */

import type { NamedPart } from "../../../front/syntax/datum.js";
import { parseSpelling, parseType, parseTypeFrom } from "../../../front/syntax/parse-type.js";
import { type Datum, isSymbol } from "../../../front/syntax/reader.js";
import type { TypeNames } from "../../../front/syntax/type-names.js";
import type { DeclaredFields, ReadType } from "../../../front/syntax/written-data.js";
import type { Terms } from "../../../front/syntax/written-type.js";
import { consistent } from "../../../ir/types/consistency.js";
import { gloss } from "../../../ir/types/glossary.js";
import { type Annotation, spelt } from "../../../ir/types/spelling.js";
import { type Constructor, type Datatype, DYN, type Type } from "../../../ir/types/type.js";
import { reject } from "../../../report/diagnostic.js";
import { plural, present } from "../../../support/collections.js";
import { baseFields, baseOf, mentions, representation, writtenFields } from "../types.js";
import { fieldTerms, fieldVariables } from "./fields.js";
import { binderOf, indexFor } from "./fragments.js";
import { AS_IN_BASE, LIKE_USAGE, type LikeConstructor, type LikeOutline } from "./like-outline.js";
import { readIndex } from "./parse-type.js";

function readBase(base: Datum, names: TypeNames): Type {
  const type = parseType(base, names);
  if (type.kind === "Data") return type;
  const note = type.kind === "Like" ? "Name that datatype's own base instead." : LIKE_USAGE;
  const { shown, glossary } = gloss(spelt({ type, spelling: parseSpelling(base, names) }));
  return reject(base.span, `a base must be a plain datatype, and this is ${shown[0]}`, note + glossary);
}

/** Reads the term parameters and the base, and gives the base. */
export function declareLikeHeader(outline: LikeOutline, names: TypeNames, read: ReadType): Type {
  names.features.note("contracts", outline.base.span);
  const terms: Type[] = [];
  const termTypes: Type[] = [];
  let base = DYN;
  try {
    for (const { name, type } of outline.terms) {
      const annotation = read(type).type;
      terms.push(indexFor({ name: name.name, span: name.span, annotation }));
      termTypes.push(annotation);
    }
    base = readBase(outline.base, names);
    return base;
  } finally {
    // After an error the types that already mention the datatype are still checked, with Dyn for its base.
    outline.header.close({ base, terms, termTypes });
  }
}

function baseConstructor(data: Datatype, { base, fields, name }: LikeConstructor): Constructor {
  const owner = present(baseOf({ data }).data, "the base's datatype");
  const found = owner.constructors.find((ctor) => ctor.name === base.name);
  if (!found) return reject(base.span, `${owner.name} has no constructor ${base.name}`);
  const wanted = found.fields.length;
  if (wanted !== fields.length)
    reject(name.span, `${base.name} has ${plural(wanted, "field")}, but ${name.name} has ${fields.length}`);
  return found;
}

/** A field may mention an earlier one, or a later one that mentions none. */
function checkOrder(parts: readonly NamedPart[], fields: readonly Type[], variables: readonly Type[]): void {
  for (const [i, field] of fields.entries()) {
    const later = fields.findIndex(
      (other, j) => j > i && mentions(field, [variables[j]]) && mentions(other, variables),
    );
    if (later < 0) continue;
    const message = `this mentions the later field ${parts[later].name?.name}, which mentions a field itself`;
    reject(parts[i].type.span, message);
  }
}

export function readLikeFields(
  data: Datatype,
  outline: LikeOutline,
  written: LikeConstructor,
  names: TypeNames,
  read: ReadType,
): DeclaredFields {
  const base = baseConstructor(data, written);
  const parts = written.fields;
  const own = fieldVariables(parts);
  const baseNames = fieldVariables(parts);
  const params = outline.header.get().terms.map((term) => [binderOf(term).name, term] as const);
  const termsWith = (variables: readonly Type[], isSeen: (i: number) => boolean): Terms =>
    new Map([...params, ...fieldTerms(parts, variables, isSeen)]);

  const annotations = parts.map(({ type }, i): Annotation => {
    if (isSymbol(type, AS_IN_BASE)) return { type: baseFields(data, base, own)[i] };
    return type.kind === "list"
      ? read(
          type,
          termsWith(own, (j) => j !== i),
        )
      : read(type);
  });
  const fields = annotations.map(({ type }) => type);
  checkOrder(parts, fields, own);

  const terms = termsWith(baseNames, () => true);
  const conditions = written.conditions.map(({ after, test }) => ({
    after,
    test: parseTypeFrom(names, test.span, (reader) => readIndex({ datum: test, params: [], terms }, reader)),
  }));
  return {
    fields: fields.map(representation),
    contracts: { fields, names: own, conditions, baseNames, base },
    spellings: annotations.map(({ spelling }) => spelling),
  };
}

export function checkLikeItsBase({ data, contracts, spellings }: Constructor, written: LikeConstructor): void {
  const { base, fields } = present(contracts, "contracts");
  for (const [i, wanted] of writtenFields(baseOf({ data }), present(base, "base")).entries()) {
    const field = fields[i];
    if (consistent(field, wanted) && consistent(wanted, field)) continue;
    const { shown, glossary } = gloss(spelt({ type: field, spelling: spellings?.[i] }), wanted);
    const message = `this field has type ${shown[0]}, but that of ${written.base.name} has type ${shown[1]}`;
    reject(written.fields[i].type.span, message, glossary);
  }
}
