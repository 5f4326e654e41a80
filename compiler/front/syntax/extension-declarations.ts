/** Where the declarations of a file meet the extensions. */

import { withDerivation } from "../../extensions/contracts/parse/derive.js";
import { readDependentFields } from "../../extensions/contracts/parse/fields.js";
import { fragmentsOf } from "../../extensions/contracts/parse/fragments.js";
import { checkLikeItsBase, declareLikeHeader, readLikeFields } from "../../extensions/contracts/parse/like.js";
import {
  checkNotLikeConstructor,
  checkNotTermParameter,
  type LikeOutline,
  likenessOf,
  outlineLike,
} from "../../extensions/contracts/parse/like-outline.js";
import type { Constructor, Datatype, Type } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import type { NamedPart, SymbolDatum } from "./datum.js";
import { type Datum, isKeyword, type ListDatum } from "./reader.js";
import type { Scope } from "./scope.js";
import type { Expression } from "./tree.js";
import type { TypeNames } from "./type-names.js";
import type { DeclaredFields, ReadType } from "./written-data.js";

/** The declaration that a short one stands for, which is itself unless it has `#:from`. */
export function spellOutDeclaration(form: ListDatum, file: readonly Datum[], names: TypeNames): ListDatum {
  return withDerivation(form, file, names);
}

/** A datatype that is not plain. It has no type parameters, and its constructors are declared after the plain ones'. */
export type ExtensionData = LikeOutline;

/** @param rest what follows the name and the parameters */
export function outlineExtensionData(
  name: SymbolDatum,
  params: readonly Datum[],
  rest: readonly Datum[],
): ExtensionData | undefined {
  return isKeyword(rest[0], "#:like") ? outlineLike(name, params, rest) : undefined;
}

/** What such a datatype has that a plain one lacks. */
export function extrasOfData(outline: ExtensionData): Pick<Datatype, "like"> {
  return { like: likenessOf(outline) };
}

/** Reads what comes before its constructors, and gives the type that it rests on. */
export function declareDataHeader(
  outline: ExtensionData,
  names: TypeNames,
  read: ReadType,
): { type: Type; span: Span } {
  return { type: declareLikeHeader(outline, names, read), span: outline.base.span };
}

/** Reads the fields of one of its constructors. */
export function readExtensionFields(
  data: Datatype,
  outline: ExtensionData,
  tag: number,
  names: TypeNames,
  read: ReadType,
): DeclaredFields {
  return readLikeFields(data, outline, outline.constructors[tag], names, read);
}

/** Checks one of its constructors, once all the file's datatypes have theirs. */
export function checkExtensionConstructor(ctor: Constructor, outline: ExtensionData): void {
  checkLikeItsBase(ctor, outline.constructors[ctor.tag]);
}

/** Rejects, in a plain datatype, a parameter that only another kind can have. */
export function checkPlainParameter(param: Datum): void {
  checkNotTermParameter(param);
}

/** Rejects, in a plain datatype, a constructor that only another kind can have. */
export function checkPlainConstructor(datum: Datum): void {
  checkNotLikeConstructor(datum);
}

/** Reads the fields of a plain datatype's constructor, whose contracts are kept apart from their representations. */
export function readPlainFields(parts: readonly NamedPart[], read: ReadType): DeclaredFields {
  return readDependentFields(parts, read);
}

/** Parses the expressions in the types that a file has declared, now that its top-level names are in scope. */
export function parseWaitingExpressions(scope: Scope, parse: (datum: Datum, scope: Scope) => Expression): void {
  fragmentsOf(scope.types).open({ scope, parse });
}
