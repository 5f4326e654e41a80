/** Reads the types that have contracts: refinements, named parts that others mention, and `#:like` datatypes. */

import { itemsOf, type NamedPart, namedPart, type SymbolDatum, symbolsIn } from "../../../front/syntax/datum.js";
import { type Datum, isSymbol, type ListDatum } from "../../../front/syntax/reader.js";
import type { Binder } from "../../../front/syntax/tree.js";
import type { TypeNames } from "../../../front/syntax/type-names.js";
import {
  type InnerTypes,
  localNamed,
  type Ready,
  type TypeLayer,
  type TypeReader,
  type TypeSeed,
  type WrittenType,
} from "../../../front/syntax/written-type.js";
import { boundAt } from "../../../ir/types/binders.js";
import type { Datatype, Type, TypeCode, TypeHead } from "../../../ir/types/type.js";
import { reject } from "../../../report/diagnostic.js";
import { present } from "../../../support/collections.js";
import { binderOf, fragmentsOf, indexFor } from "./fragments.js";

function noteContract({ datum }: WrittenType, reader: TypeReader): void {
  reader.names.features.note("contracts", datum.span);
  reader.requireFinish();
}

/** The index for a name, if it means a value that is bound around the type but not at top level. */
function termNamed(name: string, { terms }: WrittenType, names: TypeNames): Type | undefined {
  const term = terms?.get(name);
  if (term) return term;
  const local = fragmentsOf(names).local(name);
  return local ? indexFor(local) : undefined;
}

/** A new binder for each value that an expression may take from around it. */
function capturesOf(symbols: readonly string[], written: WrittenType, names: TypeNames): Binder[] {
  const captures: Binder[] = [];
  for (const name of symbols) {
    const index = termNamed(name, written, names);
    if (!index) continue;
    const isDeclared = written.terms?.has(name) && index.variable;
    captures.push({ name, span: written.datum.span, annotation: isDeclared ? binderOf(index).annotation : undefined });
  }
  return captures;
}

/** An expression, with seeds for the types and then the values that it takes from around it. */
function readCode(
  written: WrittenType,
  reader: TypeReader,
  subject?: SymbolDatum,
): { code: TypeCode; seeds: TypeSeed[] } {
  const { datum, params } = written;
  const { names } = reader;
  const asType = (name: string): WrittenType => ({ ...written, datum: { kind: "symbol", name, span: datum.span } });
  const symbols = [...symbolsIn(datum)];
  const typeNames = symbols.filter((name) => localNamed(asType(name)) || params.includes(name) || names.variable(name));
  const valueNames = symbols.filter((name) => name !== subject?.name);
  const code = fragmentsOf(names).read({ datum, subject, typeNames, captures: capturesOf(valueNames, written, names) });
  const indices = code.captures.map(({ name }) => ({ ready: present(termNamed(name, written, names), name) }));
  return { code, seeds: [...typeNames.map((name) => reader.seed(asType(name))), ...indices] };
}

/** An expression, as an index. */
export function readIndex(written: WrittenType, reader: TypeReader): Ready {
  const { datum } = written;
  const variable = datum.kind === "symbol" ? termNamed(datum.name, written, reader.names) : undefined;
  if (variable) return { ready: variable };
  const { code, seeds } = readCode(written, reader);
  return { ready: { head: { kind: "Index", code }, seeds } };
}

export function readLike(data: Datatype, args: readonly Datum[], written: WrittenType, reader: TypeReader): TypeLayer {
  return { head: { kind: "Like", data }, seeds: args.map((datum) => readIndex({ ...written, datum }, reader)) };
}

export function readRefinement(args: readonly Datum[], written: WrittenType, reader: TypeReader): TypeLayer {
  const [subject, predicate] = args;
  const part = args.length === 2 ? namedPart(subject) : undefined;
  if (!part?.name) return reject(written.datum.span, "expected (Refine [x : T] E)");
  noteContract(written, reader);
  const { code, seeds } = readCode({ ...written, datum: predicate }, reader, part.name);
  return { head: { kind: "Refine", code }, seeds: [reader.seed({ ...written, datum: part.type }), ...seeds] };
}

export function insideRefinement({ items: [keyword, subject] }: ListDatum): InnerTypes | undefined {
  return isSymbol(keyword, "Refine") && subject ? { types: [namedPart(subject).type], binds: [] } : undefined;
}

/** For a place where a whole type is wanted. */
export function checkNotNamedPart(datum: Datum): void {
  if (!isSymbol(itemsOf(datum)[1], ":")) return;
  reject(datum.span, "only a parameter of a function type, or a field of a tuple or a constructor, can have a name");
}

/** The name of each part that a later part mentions, and "" for each of the others. */
function mentionedNames(parts: readonly NamedPart[]): string[] {
  const later = new Set<string>();
  const names: string[] = [];
  for (const { name, type } of parts.toReversed()) {
    names.push(name && later.has(name.name) ? name.name : "");
    symbolsIn(type, later);
  }
  return names.reverse();
}

/**
 * The parts of a function or a tuple type, and the head of a Dependent to go over it if one mentions another's name.
 * @param count how many are parameters or fields
 */
export function readNamedParts(
  parts: readonly NamedPart[],
  count: number,
  written: WrittenType,
  reader: TypeReader,
): { seeds: TypeSeed[]; dependency?: TypeHead } {
  const names = mentionedNames(parts);
  if (names.every((name) => name === ""))
    return { seeds: parts.map(({ type }) => reader.seed({ ...written, datum: type })) };
  const level = reader.newLevel();
  const seeds: TypeSeed[] = [];
  let { terms } = written;
  for (const [i, { type }] of parts.entries()) {
    seeds.push(reader.seed({ ...written, datum: type, terms }));
    if (names[i]) terms = new Map(terms).set(names[i], boundAt(level + i));
  }
  noteContract(written, reader);
  return { seeds, dependency: { kind: "Dependent", level, count, names: names.slice(0, count) } };
}

export function underDependency(dependency: TypeHead | undefined, body: TypeLayer): TypeLayer {
  return dependency ? { head: dependency, seeds: [{ ready: body }] } : body;
}
