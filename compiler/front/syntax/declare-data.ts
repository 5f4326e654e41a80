/** One `define-data`: its parts as they are written, and then its constructors with their contracts. */

import { indexFor } from "../../extensions/contracts/parse/fragments.js";
import { baseOf, hasContracts, mentions, representation, writtenFields } from "../../extensions/contracts/types.js";
import { showPlace } from "../../ir/failure.js";
import { replace, substitution } from "../../ir/types/binders.js";
import { consistent } from "../../ir/types/consistency.js";
import { addConstructor, newDatatype } from "../../ir/types/datatype.js";
import { gloss } from "../../ir/types/glossary.js";
import { type Annotation, spelt } from "../../ir/types/spelling.js";
import { type Constructor, type Datatype, DYN, type Type } from "../../ir/types/type.js";
import { reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { plural } from "../../support/collections.js";
import { namedPart, type SymbolDatum } from "./datum.js";
import { checkFieldCount, checkParameterCount, MOST_DATATYPES } from "./limits.js";
import { checkNoDot } from "./misreadings.js";
import { parseIndex, parseSpelling, parseType, type Terms } from "./parse-type.js";
import { type Datum, isKeyword, isSymbol } from "./reader.js";
import type { Binder } from "./tree.js";
import type { TypeNames } from "./type-names.js";

export const DATA_USAGE =
  "The form is (define-data Name (Ctor F ...) ...), or with (Name X ...). A field is T or [name : T].";
const LIKE_USAGE =
  "The form is (define-data Name #:like T (Ctor #:like BaseCtor F ...) ...), or with (Name [x : T] ...).";

/** As the type of a field of a `#:like` constructor, it stands for the type that the base has there. */
export const AS_IN_BASE = "_";

interface WrittenConstructor {
  readonly name: SymbolDatum;
  readonly base?: SymbolDatum;
  readonly fields: readonly ReturnType<typeof namedPart>[];
  readonly conditions: readonly { readonly after: number; readonly test: Datum }[];
}

export interface WrittenDatatype {
  readonly data: Datatype;
  readonly base?: Datum;
  /** Each binder gets its type once that has been read. */
  readonly terms: readonly { readonly binder: { -readonly [K in keyof Binder]: Binder[K] }; readonly type: Datum }[];
  readonly constructors: readonly WrittenConstructor[];
}

/** Reads a type of the declaration. */
export type ReadType = (datum: Datum, terms?: Terms) => Annotation;

export function symbolIn(datum: Datum | undefined, around: Datum, usage: string): SymbolDatum {
  return datum?.kind === "symbol" ? datum : reject((datum ?? around).span, "expected a name", usage);
}

function outlineConstructor(datum: Datum, isLike: boolean): WrittenConstructor {
  const usage = isLike ? LIKE_USAGE : DATA_USAGE;
  if (datum.kind !== "list") return reject(datum.span, "expected a constructor in brackets", usage);
  const { items } = datum;
  checkFieldCount(items.length - 1, datum.span);
  checkNoDot(items.slice(1), "names");
  const name = symbolIn(items[0], datum, usage);
  if (isKeyword(items[1], "#:like") !== isLike) {
    const message = isLike
      ? `${name.name} must say which constructor it is like`
      : "only the constructors of a #:like datatype have #:like";
    reject(datum.span, message, LIKE_USAGE);
  }
  const made = { name, base: isLike ? symbolIn(items[2], datum, usage) : undefined };
  const fields: ReturnType<typeof namedPart>[] = [];
  const conditions: { after: number; test: Datum }[] = [];
  for (let i = isLike ? 3 : 1; i < items.length; i++) {
    if (!isLike || !isKeyword(items[i], "#:when")) fields.push(namedPart(items[i]));
    else
      conditions.push({
        after: fields.length,
        test: items[++i] ?? reject(datum.span, "expected a condition after #:when"),
      });
  }
  return { ...made, fields, conditions };
}

/** Adds the datatype to those of the program. */
export function outlineData(
  name: SymbolDatum,
  params: readonly Datum[],
  rest: readonly Datum[],
  datatypes: Datatype[],
): WrittenDatatype {
  const isLike = isKeyword(rest[0], "#:like");
  const base = isLike ? (rest[1] ?? reject(rest[0].span, "expected a type after #:like", LIKE_USAGE)) : undefined;
  const terms = params.flatMap((param) => {
    const { name: term, type } = namedPart(param);
    if (!term === isLike)
      reject(
        param.span,
        isLike ? "a #:like datatype has only term parameters, [x : T]" : "only a #:like datatype has term parameters",
        LIKE_USAGE,
      );
    return term ? { binder: { name: term.name, span: term.span }, type } : [];
  });
  checkParameterCount(terms.length + 1, name.span);
  const constructors = rest.slice(isLike ? 2 : 0).map((datum) => outlineConstructor(datum, isLike));
  if (datatypes.length >= MOST_DATATYPES) reject(name.span, `a program has at most ${MOST_DATATYPES} datatypes`);
  const like = base && { base: DYN, terms: terms.map(({ binder }) => indexFor(binder)), termTypes: [] };
  const data = {
    ...newDatatype(name.name, isLike ? 0 : params.length, datatypes.length),
    place: showPlace(name.span),
    like,
  };
  datatypes.push(data);
  return { data, base, terms, constructors };
}

/** Reads the base and the term parameters of a `#:like` datatype. */
export function declareLikeness(
  { data: { like }, base, terms }: WrittenDatatype,
  names: TypeNames,
  read: ReadType,
): void {
  if (!like || !base) return;
  for (const { binder, type } of terms) {
    binder.annotation = read(type).type;
    like.termTypes.push(binder.annotation);
  }
  const type = parseType(base, names);
  if (type.kind !== "Data") {
    const note = type.kind === "Like" ? "Name that datatype's own base instead." : LIKE_USAGE;
    const { shown, glossary } = gloss(spelt({ type, spelling: parseSpelling(base, names) }));
    reject(base.span, `a base must be a plain datatype, and this is ${shown[0]}`, note + glossary);
  }
  like.base = type;
}

function baseConstructor(data: Datatype, { base, fields, name }: WrittenConstructor): Constructor | undefined {
  if (!base) return undefined;
  const { name: owner = "", constructors = [] } = baseOf({ data }).data ?? {};
  const found =
    constructors.find((ctor) => ctor.name === base.name) ??
    reject(base.span, `${owner} has no constructor ${base.name}`);
  if (found.fields.length !== fields.length)
    reject(
      name.span,
      `${base.name} has ${plural(found.fields.length, "field")}, but ${name.name} has ${fields.length}`,
    );
  return found;
}

/** The fields of the base's constructor, which mention each other by these names. */
export function baseFields(data: Datatype, base: Constructor, names: readonly Type[]): Type[] {
  const renaming = substitution(base.contracts?.names ?? [], names);
  return writtenFields(baseOf({ data }), base).map((field) => replace(field, renaming));
}

/** A field may mention an earlier one. In a `#:like` datatype it may also mention a later one that mentions none. */
export function declareConstructor(
  { data, terms }: WrittenDatatype,
  written: WrittenConstructor,
  names: TypeNames,
  read: ReadType,
): Constructor {
  const base = baseConstructor(data, written);
  const { fields: parts, name } = written;
  const fresh = (): Type[] => parts.map((part) => indexFor({ name: part.name?.name ?? "_", span: part.type.span }));
  const isNamed = base || parts.some((part) => part.name);
  const [own, baseNames] = [isNamed ? fresh() : [], base ? fresh() : []];
  const scopeOf = (variables: readonly Type[], sees: (i: number) => boolean): Terms =>
    new Map([
      ...terms.map(({ binder }) => [binder.name, indexFor(binder)] as const),
      ...variables.flatMap((x, i) => (parts[i].name && sees(i) ? [[parts[i].name.name, x] as const] : [])),
    ]);
  const annotations = parts.map(({ type }, i): Annotation => {
    if (base && isSymbol(type, AS_IN_BASE)) return { type: baseFields(data, base, own)[i] };
    return read(type, type.kind === "list" ? scopeOf(own, (j) => (base ? j !== i : j < i)) : undefined);
  });
  const fields = annotations.map(({ type }) => type);
  const spellings = annotations.map(({ spelling }) => spelling);
  if (!base && !fields.some(hasContracts)) return addConstructor(data, name.name, fields, undefined, spellings);
  fields.forEach((field, i) => {
    const later = fields.findIndex((other, j) => j > i && mentions(field, own.slice(j, j + 1)) && mentions(other, own));
    if (later >= 0)
      reject(
        parts[i].type.span,
        `this mentions the later field ${parts[later].name?.name}, which mentions a field itself`,
      );
  });
  const conditions = written.conditions.map(({ after, test }) => ({
    after,
    test: parseIndex(
      test,
      names,
      scopeOf(baseNames, () => true),
    ),
  }));
  const contracts = { fields, names: isNamed ? own : fresh(), conditions, baseNames, base };
  return addConstructor(data, name.name, fields.map(representation), contracts, spellings);
}

/** @param spanOf gives the place of a field's type */
export function checkLikeItsBase({ data, contracts, spellings }: Constructor, spanOf: (field: number) => Span): void {
  if (!contracts?.base) return;
  writtenFields(baseOf({ data }), contracts.base).forEach((wanted, i) => {
    const field = contracts.fields[i];
    if (consistent(field, wanted) && consistent(wanted, field)) return;
    const { shown, glossary } = gloss(spelt({ type: field, spelling: spellings?.[i] }), wanted);
    const message = `this field has type ${shown[0]}, but that of ${contracts.base?.name} has type ${shown[1]}`;
    reject(spanOf(i), message, glossary);
  });
}
