/**
 * Types. They are equi-recursive, so `Rec` is not among them: a recursive type is a cyclic graph.
 * Equal types are the same object.
 */
import { cached, last } from "../../support/collections.js";
import { Forest, headOf, nodesOf, type Regular } from "../../support/regular.js";
import { anchorFor } from "../../support/shelves.js";

export type BaseKind = "Int" | "Float" | "Bool" | "Char" | "Unit" | "String";
export type Quantifier = "All" | "Exists";
/**
 * The parts of a Function are its parameters and then its result. Those of Data are its type arguments, if any.
 * A quantifier's one part is its body, which is only ever reached through quantifiers.ts.
 */
export type CompoundKind = "Function" | "Tuple" | ReferenceKind | "Data" | Quantifier;

/** The last two are monotonic. In compiled code those have no part, since a cell knows its own type. */
export type ReferenceKind = "Ref" | "Vect" | "MRef" | "MVect";
/** What is left of each quantifier in compiled code: a function that takes keys of this type. */
export type KeyKind = "Key" | "PackageKey";
/** contracts.ts describes these. None is left in the type of a term once the checker has finished. */
export type ContractKind = "Refine" | "Dependent" | "Like" | "Index" | "Tested" | "Converted";

/**
 * The last part of a function type with `#:answer` is Answers, whose parts are the result and the two answer types.
 * After the CPS transformation the result is instead a computation: a function of a continuation and a Mark.
 */
export type ControlKind = "Answers" | "Mark";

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
  place?: string;
  readonly arity: number;
  /** Its place among the datatypes of its program. */
  readonly number: number;
  readonly constructors: Constructor[];
  /** The parameters that values can flow into. */
  readonly inward: number[];
  /** Whether its values print without their fields, as the library's do. */
  isOpaque?: boolean;
  /** For a `#:like` datatype. Each term parameter is a variable, and has a type. */
  readonly like?: { base: Type; readonly terms: readonly Type[]; readonly termTypes: Type[] };
}

/** A type with the aliases that it was written with, or nothing if it has none. spelling.ts describes these. */
export type Spelling = Type | undefined;

/** What a spelling knows of an alias. */
export interface AliasName {
  readonly id: number;
  readonly name: string;
  readonly place: string;
  readonly params: readonly string[];
  /** In terms of its parameters, and itself spelt with aliases. */
  definition: Type;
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

export interface TypeHead {
  /** Bottom is the empty type. It occurs only in the meet of inconsistent types, never in a program. */
  readonly kind:
    | "Dyn"
    | BaseKind
    | CompoundKind
    | KeyKind
    | ContractKind
    | ControlKind
    | "Alias"
    | "Parameter"
    | "Bound"
    | "Variable"
    | "Bottom";
  readonly data?: Datatype;
  /** An Alias occurs only in a spelling. Its parts are its arguments. */
  readonly alias?: AliasName;
  /** Which Parameter. One occurs only in the declaration of an alias or a datatype. */
  readonly index?: number;
  /** A quantifier binds the `count` Bound variables whose levels start at its own. */
  readonly level?: number;
  readonly count?: number;
  readonly variable?: TypeVariable;
  /** The names that a Dependent gives to its variables. */
  readonly names?: readonly string[];
  readonly code?: TypeCode;
  readonly contract?: Contract;
}

export type Type = Regular<TypeHead>;

function keyOfHead({ kind, data, alias, index, level, count, variable, names, code, contract }: TypeHead): string {
  return level === undefined
    ? kind + (data?.id ?? alias?.id ?? variable?.id ?? index ?? code?.id ?? contract?.id ?? "")
    : `${kind}${level}+${count}${names?.join(" ") ?? ""}`;
}

export const types = new Forest<TypeHead>(keyOfHead, ({ data, alias, variable, code, contract }) =>
  anchorFor(data ?? alias ?? variable ?? code ?? contract),
);

export const DYN = types.make({ kind: "Dyn" });
export const INT = types.make({ kind: "Int" });
export const FLOAT = types.make({ kind: "Float" });
export const BOOL = types.make({ kind: "Bool" });
export const CHAR = types.make({ kind: "Char" });
export const UNIT = types.make({ kind: "Unit" });
export const STRING = types.make({ kind: "String" });
export const BOTTOM = types.make({ kind: "Bottom" });
export const KEY = types.make({ kind: "Key" });
export const PACKAGE_KEY = types.make({ kind: "PackageKey" });
export const MARK = types.make({ kind: "Mark" });
export const ANY_PACKAGE = types.make({ kind: "Exists", level: 0, count: 1 }, [DYN]);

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

/** What a function's continuation gives, and what then reaches the `reset`. */
export function answersOf(type: Type): readonly [before: Type, after: Type] {
  const { kind, parts } = last(type.parts);
  return kind === "Answers" ? [parts[1], parts[2]] : [DYN, DYN];
}

export function hasAnswers({ kind, parts }: Type): boolean {
  return kind === "Function" && last(parts).kind === "Answers";
}

export function withAnswers(type: Type, answers: readonly Type[]): Type {
  if (answers.every((answer) => answer === DYN)) return functionType(paramsOf(type), resultOf(type));
  return functionType(paramsOf(type), types.make({ kind: "Answers" }, [resultOf(type), ...answers]));
}

export function computationType(result: Type, [before, after]: readonly Type[]): Type {
  return functionType([functionType([result], before), MARK], after);
}

export function isComputation({ parts }: Type): boolean {
  return parts[1] === MARK;
}

export function elementOf(type: Type): Type {
  return type.parts[0];
}

export function isMonotonic({ kind }: TypeHead): boolean {
  return kind === "MRef" || kind === "MVect";
}

/** Whether a type is written with no Dyn. */
export function isStatic(type: Type): boolean {
  return !nodesOf(type).includes(DYN);
}

export function isBox({ kind }: TypeHead): boolean {
  return kind === "Ref" || kind === "MRef";
}

export function isReference(head: TypeHead): boolean {
  return head.kind === "Ref" || head.kind === "Vect" || isMonotonic(head);
}

export function isCompound(type: Type): boolean {
  return type.parts.length > 0;
}

export function isQuantified({ kind }: Type): boolean {
  return kind === "All" || kind === "Exists";
}

/** Whether a type is an existential, as written or as compiled. */
export function isPackage({ kind, parts }: Type): boolean {
  return kind === "Exists" || parts[0] === PACKAGE_KEY;
}

/** Whether a type is a universal one, as compiled. */
export function takesKeys(type: Type): boolean {
  return type.parts[0] === KEY && paramsOf(type).every((param) => param === KEY);
}

const grounds = new WeakMap<Type, Type>();

/** The one ground type that a type other than Dyn and All is consistent with. */
export function groundOf(type: Type): Type {
  if (!isCompound(type)) return type;
  return cached(grounds, type, () =>
    types.make(
      headOf<TypeHead>(type),
      type.parts.map((part) =>
        part === PACKAGE_KEY ? part : isComputation(part) ? computationType(DYN, [DYN, DYN]) : DYN,
      ),
    ),
  );
}

/** Whether two types have the same constructor and arity. */
export function sameShape(a: Type, b: Type): boolean {
  if (a.parts.length === 0) return a === b;
  return a.kind === b.kind && a.data === b.data && a.parts.length === b.parts.length && a.count === b.count;
}
