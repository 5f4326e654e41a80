/** Where the parser of types meets the extensions. Each `extension…` function gives nothing for a type of the core. */

import {
  checkNotNamedPart,
  insideRefinement,
  readLike,
  readNamedParts,
  readRefinement,
  underDependency,
} from "../../extensions/contracts/parse/parse-type.js";
import { withoutContracts } from "../../extensions/contracts/types.js";
import { checkAnswerOption, readAnswerTypes, withAnswerSeeds } from "../../extensions/control/parse-type.js";
import { MONOTONIC_FAMILY, monotonicKindFor } from "../../extensions/monotonic/parse.js";
import {
  checkGuarded,
  checkWitnesses,
  insideQuantified,
  quantifierOf,
  readQuantified,
} from "../../extensions/polymorphism/parse-type.js";
import { groundUnderAll } from "../../extensions/polymorphism/types.js";
import type { Features } from "../../ir/features.js";
import { renumber } from "../../ir/types/binders.js";
import type { Datatype, ReferenceKind, Type } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { last } from "../../support/collections.js";
import { namedPart } from "./datum.js";
import type { Datum, ListDatum } from "./reader.js";
import type { TypeNames } from "./type-names.js";
import type { Application, InnerTypes, TypeLayer, TypeReader, WrittenType } from "./written-type.js";

export const EXTENSION_TYPE_KEYWORDS: readonly string[] = ["All", "Exists", "Refine"];

/** Kinds of box and vector, whose operations have this prefix. */
export interface ReferenceFamily {
  readonly prefix: string;
  readonly box: ReferenceKind;
  readonly vector: ReferenceKind;
}

export const EXTENSION_REFERENCES: readonly ReferenceFamily[] = [MONOTONIC_FAMILY];

/** What a written kind of box or vector means in this program's dialect. */
export function referenceKindMeant(written: ReferenceKind, span: Span, names: TypeNames): ReferenceKind {
  return monotonicKindFor(written, span, names) ?? written;
}

/** A type whose head is no name of the program's or of the core's. */
export function extensionType(
  { name, args }: Application,
  written: WrittenType,
  reader: TypeReader,
): TypeLayer | undefined {
  if (name === "Refine") return readRefinement(args, written, reader);
  checkNotNamedPart(written.datum);
  const quantifier = quantifierOf(written.datum);
  return quantifier ? readQuantified(quantifier, args, written, reader) : undefined;
}

/** The types inside such a type, without reading it. */
export function insideExtensionType(datum: ListDatum): InnerTypes | undefined {
  return insideQuantified(datum) ?? insideRefinement(datum);
}

/** @param options what follows the result in a function type */
export function checkFunctionOptions(options: readonly Datum[]): void {
  if (options.length > 0) checkAnswerOption(options);
}

/**
 * A function type with answer types, or with names for its parameters.
 * @param parts the parameters and the result
 */
export function extensionFunction(
  parts: readonly Datum[],
  options: readonly Datum[],
  written: WrittenType,
  reader: TypeReader,
): TypeLayer | undefined {
  const params = parts.slice(0, -1).map(namedPart);
  if (options.length === 0 && !params.some(({ name }) => name)) return undefined;
  const answers = options.length > 0 ? readAnswerTypes(options, written, reader) : [];
  const { seeds, dependency } = readNamedParts([...params, { type: last(parts) }], params.length, written, reader);
  return underDependency(dependency, { head: { kind: "Function" }, seeds: withAnswerSeeds(seeds, answers) });
}

/** A tuple type with names for its fields. */
export function extensionTuple(
  parts: readonly Datum[],
  written: WrittenType,
  reader: TypeReader,
): TypeLayer | undefined {
  const fields = parts.map(namedPart);
  if (!fields.some(({ name }) => name)) return undefined;
  const { seeds, dependency } = readNamedParts(fields, fields.length, written, reader);
  return underDependency(dependency, { head: { kind: "Tuple" }, seeds });
}

/** How many arguments a datatype's name takes, and what a message calls one. Those of a `#:like` one are values. */
export function argumentsTaken({ arity, like }: Datatype): { count: number; noun: string } {
  return like ? { count: like.termCount, noun: "argument" } : { count: arity, noun: "type argument" };
}

/** A datatype whose arguments are not types. */
export function extensionInstance(
  data: Datatype,
  args: readonly Datum[],
  written: WrittenType,
  reader: TypeReader,
): TypeLayer | undefined {
  return data.like ? readLike(data, args, written, reader) : undefined;
}

/** Whether a type needs `finishType` again once this node of an alias's template is copied into it. */
export function isUnfinishedInTemplate({ kind, level }: Type): boolean {
  return level !== undefined || kind === "Refine";
}

/** Checks the cycles of a type that has a quantifier or a contract, and gives its bound variables their levels. */
export function finishType(type: Type, span: Span): Type {
  checkGuarded(type, span);
  return renumber(type);
}

/** Rejects a type on which no cast would end. The datatypes in it must have their constructors. */
export function checkCastsEnd(type: Type, span: Span, features: Features): void {
  if (features.firstUse("polymorphism")) checkWitnesses(withoutContracts(type), span);
}

/** Whether every value of a type is a function, once it is instantiated and its contracts are put aside. */
export function isTypeOfFunctions(type: Type): boolean {
  return groundUnderAll(withoutContracts(type))?.kind === "Function";
}
