/**
 * Types. They are equi-recursive, so `Rec` is not among them: a recursive type is a cyclic graph.
 * Equal types are the same object.
 */

import { last } from "../../support/collections.js";
import { Forest, type Regular } from "../../support/regular.js";
import { anchorFor } from "../../support/shelves.js";
import type { BaseKind } from "./base-types.js";
import type { Later } from "./later.js";
import { anywhere } from "./summaries.js";

/** The parts of a Function are its parameters and then its result. Those of Data are its type arguments, if any. */
export type CompoundKind = "Function" | "Tuple" | ReferenceKind | "Data" | Quantifier;
export type ReferenceKind = "Ref" | "Vect" | MonotonicKind;

export interface TypeHead extends ExtensionHead {
  /** Bottom is the empty type. It occurs only in the meet of inconsistent types, never in a program. */
  readonly kind: "Dyn" | BaseKind | CompoundKind | "Alias" | "Parameter" | "Bottom" | ExtensionKind;
  readonly data?: Datatype;
  /** An Alias occurs only in a spelling. Its parts are its arguments. */
  readonly alias?: AliasName;
  /** Which Parameter. One occurs only in the declaration of an alias or a datatype. */
  readonly index?: number;
}

export type Type = Regular<TypeHead>;

export interface Constructor {
  readonly name: string;
  readonly data: Datatype;
  /** Its place among the datatype's constructors. */
  readonly tag: number;
  /** In terms of the datatype's parameters. */
  readonly fields: readonly Type[];
  readonly contracts?: FieldContracts;
  /** For each field. */
  readonly spellings?: readonly Spelling[];
}

export interface Datatype {
  readonly id: number;
  readonly name: string;
  /** Where it is defined, as `FILE:LINE:COL`, unless it is built in or in the library. */
  readonly place?: string;
  readonly arity: number;
  /** Its place among the datatypes of its program. */
  readonly number: number;
  readonly constructors: Constructor[];
  /** The parameters that values can flow into. */
  readonly inward: number[];
  /** Whether its values print without their fields, as the library's do. */
  readonly isOpaque?: boolean;
  readonly like?: Likeness;
}

/** A type with the aliases that it was written with, or nothing if it has none. spelling.ts describes these. */
export type Spelling = Type | undefined;

/** What a spelling knows of an alias. */
export interface AliasName {
  readonly id: number;
  readonly name: string;
  readonly place: string;
  readonly params: readonly string[];
  /** In terms of its parameters, and itself spelt with aliases, among which it may be. */
  readonly definition: Later<Type>;
}

/** The thing of one program that a head mentions, if any. */
function referentOf({ data, alias, variable, code, contract }: TypeHead): { readonly id: number | string } | undefined {
  return data ?? alias ?? variable ?? code ?? contract;
}

function keyOfHead(head: TypeHead): string {
  const { kind, index, level, count, names } = head;
  if (level !== undefined) return `${kind}${level}+${count}${names?.join(" ") ?? ""}`;
  return kind + (referentOf(head)?.id ?? index ?? "");
}

export const types = new Forest<TypeHead>(keyOfHead, (head) => anchorFor(referentOf(head)));

export function baseType(kind: BaseKind): Type {
  return types.make({ kind });
}

export const DYN = types.make({ kind: "Dyn" });
export const INT = baseType("Int");
export const FLOAT = baseType("Float");
export const BOOL = baseType("Bool");
export const CHAR = baseType("Char");
export const UNIT = baseType("Unit");
export const STRING = baseType("String");
export const BOTTOM = types.make({ kind: "Bottom" });

export function functionType(params: readonly Type[], result: Type): Type {
  return types.make({ kind: "Function" }, [...params, result]);
}

export function tupleType(fields: readonly Type[]): Type {
  return fields.length === 0 ? UNIT : types.make({ kind: "Tuple" }, fields);
}

export function referenceType(kind: ReferenceKind, element: Type): Type {
  return types.make({ kind }, [element]);
}

export function paramsOf(type: Type): readonly Type[] {
  return type.parts.slice(0, -1);
}

export function resultOf(type: Type): Type {
  const result = last(type.parts);
  return result.kind === "Answers" ? result.parts[0] : result;
}

export function elementOf(type: Type): Type {
  return type.parts[0];
}

const mentionsDyn = anywhere<Type>((type) => type === DYN);

/** Whether a type is written with no Dyn. */
export function isStatic(type: Type): boolean {
  return !mentionsDyn(type);
}

export function isReference(head: TypeHead): boolean {
  return head.kind === "Ref" || head.kind === "Vect" || isMonotonic(head);
}

export function isBox({ kind }: TypeHead): boolean {
  return kind === "Ref" || kind === "MRef";
}

export function isCompound(type: Type): boolean {
  return type.parts.length > 0;
}

/** Whether two types have the same constructor and arity. */
export function sameShape(a: Type, b: Type): boolean {
  if (a.parts.length === 0) return a === b;
  return a.kind === b.kind && a.data === b.data && a.parts.length === b.parts.length && a.count === b.count;
}

// What the extensions add to a type. It is declared here because it mentions types in its turn. Its helpers and rules
// are in the extensions' folders, behind extensions.ts, extension-parts.ts and extension-show.ts.

export type ExtensionKind = VariableKind | Quantifier | KeyKind | ContractKind | ControlKind | MonotonicKind;

/** binders.ts describes these. */
type VariableKind = "Bound" | "Variable";
/** Its one part is its body, which is only ever reached through binders.ts. */
export type Quantifier = "All" | "Exists";
/** polymorphism/types-keys.ts describes these. */
type KeyKind = "Key" | "PackageKey";
/** contracts/types.ts describes these. None is left in the type of a term once the checker has finished. */
type ContractKind = "Refine" | "Dependent" | "Like" | "Index" | "Tested" | "Converted";
/** control/types.ts describes these. */
type ControlKind = "Answers" | "Mark";
/** In compiled code these have no part, since a cell knows its own type. */
type MonotonicKind = "MRef" | "MVect";

export function isMonotonic({ kind }: TypeHead): boolean {
  return kind === "MRef" || kind === "MVect";
}

export function isQuantified({ kind }: Type): boolean {
  return kind === "All" || kind === "Exists";
}

interface ExtensionHead {
  /** A quantifier binds the `count` Bound variables whose levels start at its own. */
  readonly level?: number;
  readonly count?: number;
  readonly variable?: TypeVariable;
  /** The names that a Dependent gives to its variables. */
  readonly names?: readonly string[];
  readonly code?: TypeCode;
  readonly contract?: Contract;
}

/** A type variable whose binder is outside the type: in the program, in a coercion, or in an evaluator's store. */
export interface TypeVariable {
  readonly id: number;
  readonly name: string;
  /** For one that a coercion binds, its place there. */
  readonly slot?: { readonly group: number; readonly position: number };
  /** For one that an instantiation has made, the type that it stands for. */
  readonly hides?: Type;
  /** Whether it stands for a value, as an index of a contract. */
  readonly isTerm?: boolean;
}

/** An expression that is part of a type. */
export interface TypeCode {
  readonly id: string;
  /** How many types it mentions that are bound outside it. */
  readonly typeCount: number;
  /** The name of the value that it tests, if it is a predicate. */
  readonly subjectName?: string;
  /** @param indices what has been put in place of each variable that it captures, if anything */
  readonly show: (indices: readonly (string | undefined)[]) => string;
}

/** One contract of one cast, once it has been given the functions that enforce it. */
export interface Contract {
  readonly id: number;
  /** The type as it was written. */
  readonly text: string;
  /** Whether its checks may fail to merge with others. */
  readonly captures: boolean;
  /** Whether there is anything to do when a value leaves it. */
  readonly leaves: boolean;
  /** Whether it only checks what comes out of a value, and so never blames negatively. */
  readonly isCovariant: boolean;
  /** The `#:like` datatype, if entering it and then leaving it does nothing but test. */
  readonly cancels?: Datatype;
  /** Whether that datatype's term parameters are unknown, so that any will do. */
  readonly isAny: boolean;
}

/** What a constructor asks of its fields, in terms of its datatype's parameters. */
export interface FieldContracts {
  readonly fields: readonly Type[];
  /** The variables by which fields mention each other. */
  readonly names: readonly Type[];
  /** Each `#:when`, with the number of fields that are written before it. */
  readonly conditions: readonly { readonly after: number; readonly test: Type }[];
  /** The variables by which those mention the fields, at the types that `base` has for them. */
  readonly baseNames: readonly Type[];
  readonly base?: Constructor;
}

/** What a `#:like` datatype has besides its constructors. Only the count is known until its declaration is read. */
export interface Likeness {
  readonly termCount: number;
  readonly base: Type;
  /** Each term parameter is a variable, and has a type. */
  readonly terms: readonly Type[];
  readonly termTypes: readonly Type[];
}
