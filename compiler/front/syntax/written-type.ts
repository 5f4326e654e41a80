/** A type as it is written, and what the parser of each form of type works with. */
import { BASE_KINDS } from "../../ir/types/base-types.js";
import { baseType, DYN, type Type, type TypeHead } from "../../ir/types/type.js";
import type { Layer } from "../../support/regular.js";
import { type Datum, isSymbol, type ListDatum } from "./reader.js";
import type { TypeNames } from "./type-names.js";

/** The types that are written as a name alone. */
export const SIMPLE_TYPES: ReadonlyMap<string, Type> = new Map(
  [...BASE_KINDS.map(baseType), DYN].map((type) => [type.kind, type]),
);

export function hasArrow({ items }: ListDatum): boolean {
  return items.some((item) => isSymbol(item, "->"));
}

export function isRec(datum: Datum): boolean {
  const keyword = datum.kind === "list" ? applicationOf(datum)?.name : undefined;
  return keyword === "Rec" || keyword === "μ";
}

/** A type written as `Name` or `(Name T ...)`. */
export interface Application {
  readonly name: string;
  readonly args: readonly Datum[];
}

export function applicationOf(datum: Datum): Application | undefined {
  if (datum.kind === "symbol") return { name: datum.name, args: [] };
  if (datum.kind !== "list" || hasArrow(datum)) return undefined;
  const [head, ...args] = datum.items;
  return head?.kind === "symbol" ? { name: head.name, args } : undefined;
}

/** The types directly inside a form of type, and the names that it binds in them. */
export interface InnerTypes {
  readonly types: readonly Datum[];
  readonly binds: readonly string[];
}

/** A written type, with the variables of the forms and the declaration around it. */
export interface WrittenType {
  readonly datum: Datum;
  readonly params: readonly string[];
  readonly locals?: Local;
  readonly terms?: Terms;
}

/** The values that the forms and the declaration around a type name. */
export type Terms = ReadonlyMap<string, Type>;

export interface Local {
  readonly name: string;
  /** The body of a `Rec`, whose own scope is this one, or the level of a bound variable. */
  readonly meaning: Datum | number;
  readonly outer?: Local;
}

export function localNamed({ datum, locals }: WrittenType): Local | undefined {
  if (datum.kind !== "symbol") return undefined;
  let local = locals;
  while (local && local.name !== datum.name) local = local.outer;
  return local;
}

/** One use of an alias. */
export interface AliasUse {
  readonly args: readonly WrittenType[];
  readonly level: number;
  readonly parts: Map<Type, Expanded>;
}

/** Part of an alias's template, at one use of the alias. */
export interface Expanded {
  readonly template: Type;
  readonly use: AliasUse;
}

/** A part that needs no reading. */
export interface Ready {
  readonly ready: Type | TypeLayer;
}

/** What a part of a type grows from. */
export type TypeSeed = WrittenType | Expanded | Ready;

/** The head of a type, with a seed for each of its parts. */
export type TypeLayer = Layer<TypeHead, TypeSeed>;

/** The parser of one type, as the parser of a form inside it sees it. */
export interface TypeReader {
  readonly names: TypeNames;
  /** The seed for a part. */
  seed(written: WrittenType): TypeSeed;
  /** Whether a seed is the name Dyn, with its usual meaning. */
  isDyn(seed: TypeSeed): boolean;
  /** The first of some levels for bound variables that no other part of the type has. */
  newLevel(): number;
  /** Asks for `finishType` to be applied to the whole type. */
  requireFinish(): void;
}
