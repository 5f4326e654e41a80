/** One `define-data`: first its outline, which makes the datatype, and later its constructors. */

import { showPlace } from "../../ir/failure.js";
import { addConstructor, newDatatype } from "../../ir/types/datatype.js";
import type { Datatype } from "../../ir/types/type.js";
import { reject } from "../../report/diagnostic.js";
import { namedPart, type SymbolDatum } from "./datum.js";
import {
  checkPlainConstructor,
  checkPlainParameter,
  type ExtensionData,
  extrasOfData,
  outlineExtensionData,
  readExtensionFields,
  readPlainFields,
} from "./extension-declarations.js";
import { MOST_DATATYPES } from "./limits.js";
import type { Datum } from "./reader.js";
import type { Binder } from "./tree.js";
import type { TypeNames } from "./type-names.js";
import { DATA_USAGE, partsOfConstructor, type ReadType, type WrittenConstructor } from "./written-data.js";

interface PlainData {
  readonly kind: "plain";
  readonly constructors: readonly WrittenConstructor[];
}

export interface WrittenDatatype {
  readonly data: Datatype;
  readonly outline: PlainData | ExtensionData;
}

/** Where a datatype stands in its program. */
export interface DataSite {
  readonly number: number;
  /** Messages give no place for the library's datatypes, and their values print without their fields. */
  readonly isInLibrary: boolean;
}

function outlinePlainData(params: readonly Datum[], rest: readonly Datum[]): PlainData {
  for (const param of params) checkPlainParameter(param);
  const constructors = rest.map((datum) => {
    const { name, rest: fields } = partsOfConstructor(datum, DATA_USAGE);
    checkPlainConstructor(datum);
    return { name, fields: fields.map(namedPart) };
  });
  return { kind: "plain", constructors };
}

/** @param rest what follows the name and the parameters */
export function outlineData(
  name: SymbolDatum,
  params: readonly Datum[],
  rest: readonly Datum[],
  { number, isInLibrary }: DataSite,
): WrittenDatatype {
  const outline = outlineExtensionData(name, params, rest) ?? outlinePlainData(params, rest);
  if (number >= MOST_DATATYPES) reject(name.span, `a program has at most ${MOST_DATATYPES} datatypes`);
  const origin = isInLibrary ? { isOpaque: true } : { place: showPlace(name.span) };
  const data =
    outline.kind === "plain"
      ? { ...newDatatype(name.name, params.length, number), ...origin }
      : { ...newDatatype(name.name, 0, number), ...origin, ...extrasOfData(outline) };
  return { data, outline };
}

/** Gives the datatype all its constructors, or none if one has an error, and gives their binders. */
export function declareConstructors({ data, outline }: WrittenDatatype, names: TypeNames, read: ReadType): Binder[] {
  const declared = outline.constructors.map(({ fields }, tag) =>
    outline.kind === "plain" ? readPlainFields(fields, read) : readExtensionFields(data, outline, tag, names, read),
  );
  return declared.map(({ fields, contracts, spellings }, tag) => {
    const { name, span } = outline.constructors[tag].name;
    return { name, span, ctor: addConstructor(data, name, fields, contracts, spellings) };
  });
}
