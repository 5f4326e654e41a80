/** One `define-type` or `define-data` before its types are read: its parts, and the names that it mentions. */

import { reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { namedPart, namesOf, type SymbolDatum, symbolIn } from "./datum.js";
import { type DataSite, outlineData, type WrittenDatatype } from "./declare-data.js";
import { insideExtensionType } from "./extension-types.js";
import { checkNoDot } from "./misreadings.js";
import { type Datum, isSymbol, type ListDatum } from "./reader.js";
import type { WrittenAlias } from "./type-names.js";
import { DATA_USAGE } from "./written-data.js";
import { applicationOf, type InnerTypes, isRec } from "./written-type.js";

const ALIAS_USAGE = "The form is (define-type Name T) or (define-type (Name X ...) T).";

interface Common {
  readonly form: ListDatum;
  readonly name: string;
  readonly span: Span;
  /** Its type parameters. */
  readonly params: readonly string[];
  /** The types written in it. */
  readonly written: readonly Datum[];
}

export interface AliasDeclaration extends Common {
  readonly kind: "alias";
  readonly alias: WrittenAlias;
}

export interface DataDeclaration extends Common, WrittenDatatype {
  readonly kind: "data";
}

export type Declaration = AliasDeclaration | DataDeclaration;

/** `Name` or `(Name P ...)`. @param nameOf finds where the name of a parameter should be */
function readHeader(
  form: ListDatum,
  usage: string,
  nameOf: (param: Datum) => Datum,
): { symbol: SymbolDatum; params: Datum[]; names: string[] } {
  const [, header] = form.items;
  const [first, ...params] = header?.kind === "list" ? header.items : [header];
  const symbol = symbolIn(first, form, usage);
  checkNoDot(params, "names");
  const names = params.map((param) => symbolIn(nameOf(param), form, usage).name);
  const repeated = params.find((_, i) => names.indexOf(names[i]) < i);
  if (repeated) reject(repeated.span, `${symbol.name} has two parameters of this name`);
  return { symbol, params, names };
}

function outlineAlias(form: ListDatum): AliasDeclaration {
  const { symbol, names: params } = readHeader(form, ALIAS_USAGE, (param) => param);
  const written = form.items.slice(2);
  if (written.length !== 1) reject(form.span, "expected a name and one type", ALIAS_USAGE);
  return {
    kind: "alias",
    form,
    name: symbol.name,
    span: symbol.span,
    params,
    written,
    alias: { params, body: written[0] },
  };
}

function outlineDatatype(form: ListDatum, site: DataSite): DataDeclaration {
  const header = readHeader(form, DATA_USAGE, (param) => namedPart(param).name ?? param);
  const { name, span } = header.symbol;
  const { data, outline } = outlineData(header.symbol, header.params, form.items.slice(2), site);
  const written = outline.constructors.flatMap(({ fields }) => fields.map(({ type }) => type));
  return {
    kind: "data",
    form,
    name,
    span,
    params: outline.kind === "plain" ? header.names : [],
    written,
    data,
    outline,
  };
}

/** @param site is for the datatype, if it declares one */
export function outlineDeclaration(form: ListDatum, site: DataSite): Declaration {
  return isSymbol(form.items[0], "define-type") ? outlineAlias(form) : outlineDatatype(form, site);
}

/** The parts of a written type that name a type, other than a variable. */
function mentionsIn(datum: Datum, bound: readonly string[]): Datum[] {
  if (datum.kind === "symbol") return bound.includes(datum.name) ? [] : [datum];
  if (datum.kind !== "list") return [];
  const inside = ({ types, binds }: InnerTypes): Datum[] => {
    const inner = binds.length > 0 ? bound.concat(binds) : bound;
    return types.flatMap((type) => mentionsIn(type, inner));
  };
  const [, variable, ...body] = datum.items;
  if (isRec(datum) && variable?.kind === "symbol") return inside({ types: body, binds: [variable.name] });
  const extended = insideExtensionType(datum);
  if (extended) return [datum, ...inside(extended)];
  const { name, type } = namedPart(datum);
  if (name) return mentionsIn(type, bound);
  const applied = applicationOf(datum);
  if (applied) return [datum, ...inside({ types: applied.args, binds: [] })];
  return inside({ types: datum.items, binds: [] });
}

/** The parts of a declaration that name a type, other than a variable or a parameter. */
export function mentionsOf({ written, params }: Declaration): Datum[] {
  return written.flatMap((type) => mentionsIn(type, params));
}

/**
 * The rule for a mention of `used` in `user`, when the two are recursive. Without it a type could have infinitely many
 * different parts, and so could a cast between two.
 */
export function checkRepeatsParameters(user: Declaration, used: Declaration, mention: Datum): void {
  const args = applicationOf(mention)?.args ?? [];
  // The wrong number of arguments is reported when the type is read.
  if (args.length === 0 || args.length !== used.params.length) return;
  const hasSameCount = args.length === user.params.length;
  if (hasSameCount && args.every((arg, i) => isSymbol(arg, user.params[i]))) return;
  const inArguments = namesOf(args.flatMap((arg) => mentionsIn(arg, [])));
  const isClosed = !inArguments.some((name) => user.params.includes(name));
  if (isClosed && user !== used && used.kind === "data") return;
  const note = hasSameCount ? `Write (${[used.name, ...user.params].join(" ")}).` : undefined;
  reject(mention.span, `a recursive use of ${used.name} must repeat its parameters unchanged`, note);
}
