/** A `#:like` datatype as it is written. */

import { itemsOf, type NamedPart, namedPart, type SymbolDatum, symbolIn } from "../../../front/syntax/datum.js";
import { checkParameterCount } from "../../../front/syntax/limits.js";
import { type Datum, isKeyword } from "../../../front/syntax/reader.js";
import { partsOfConstructor, type WrittenConstructor } from "../../../front/syntax/written-data.js";
import { Later } from "../../../ir/types/later.js";
import type { Likeness } from "../../../ir/types/type.js";
import { reject } from "../../../report/diagnostic.js";

export const LIKE_USAGE =
  "The form is (define-data Name #:like T (Ctor #:like BaseCtor F ...) ...), or with (Name [x : T] ...).";

/** As the type of a field of a `#:like` constructor, it stands for the type that the base has there. */
export const AS_IN_BASE = "_";

/** A `#:when`, with the number of fields that are written before it. */
interface WrittenCondition {
  readonly after: number;
  readonly test: Datum;
}

export interface LikeConstructor extends WrittenConstructor {
  readonly base: SymbolDatum;
  readonly conditions: readonly WrittenCondition[];
}

export interface LikeOutline {
  readonly kind: "like";
  readonly base: Datum;
  readonly terms: readonly Required<NamedPart>[];
  readonly constructors: readonly LikeConstructor[];
  /** The base and the term parameters may mention datatypes that mention this one, so they are read later. */
  readonly header: Later<Omit<Likeness, "termCount">>;
}

export function likenessOf({ terms, header }: LikeOutline): Likeness {
  return {
    termCount: terms.length,
    get base() {
      return header.get().base;
    },
    get terms() {
      return header.get().terms;
    },
    get termTypes() {
      return header.get().termTypes;
    },
  };
}

function outlineConstructor(datum: Datum): LikeConstructor {
  const { name, rest } = partsOfConstructor(datum, LIKE_USAGE);
  const [option, baseName, ...items] = rest;
  if (!isKeyword(option, "#:like"))
    reject(datum.span, `${name.name} must say which constructor it is like`, LIKE_USAGE);
  const base = symbolIn(baseName, datum, LIKE_USAGE);
  const fields: NamedPart[] = [];
  const conditions: WrittenCondition[] = [];
  for (let i = 0; i < items.length; i++) {
    if (isKeyword(items[i], "#:when")) {
      i++;
      const test = items[i] ?? reject(datum.span, "expected a condition after #:when");
      conditions.push({ after: fields.length, test });
    } else {
      fields.push(namedPart(items[i]));
    }
  }
  return { name, base, fields, conditions };
}

function outlineTerm(param: Datum): Required<NamedPart> {
  const { name, type } = namedPart(param);
  return name ? { name, type } : reject(param.span, "a #:like datatype has only term parameters, [x : T]", LIKE_USAGE);
}

/** @param rest what follows the name and the parameters, from `#:like` on */
export function outlineLike(name: SymbolDatum, params: readonly Datum[], rest: readonly Datum[]): LikeOutline {
  const [option, base, ...constructors] = rest;
  if (!base) reject(option.span, "expected a type after #:like", LIKE_USAGE);
  const terms = params.map(outlineTerm);
  checkParameterCount(terms.length + 1, name.span);
  const header: LikeOutline["header"] = new Later(`the base of ${name.name}`);
  return { kind: "like", base, terms, constructors: constructors.map(outlineConstructor), header };
}

export function checkNotTermParameter(param: Datum): void {
  if (namedPart(param).name) reject(param.span, "only a #:like datatype has term parameters", LIKE_USAGE);
}

export function checkNotLikeConstructor(datum: Datum): void {
  if (isKeyword(itemsOf(datum)[1], "#:like"))
    reject(datum.span, "only the constructors of a #:like datatype have #:like", LIKE_USAGE);
}
