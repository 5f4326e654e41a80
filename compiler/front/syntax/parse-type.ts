/**
 * Data to types. Aliases are expanded, and like `Rec` they make cycles. The forms of type that are not the core's are
 * read through extension-types.ts.
 */

import { boundAt } from "../../ir/types/binders.js";
import { parameter } from "../../ir/types/datatype.js";
import {
  type Datatype,
  DYN,
  type ReferenceKind,
  type Spelling,
  type Type,
  type TypeHead,
  types,
  UNIT,
} from "../../ir/types/type.js";
import { CompileError, type Diagnostic, giveUp, reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { cached, plural } from "../../support/collections.js";
import { headOf } from "../../support/regular.js";
import { symbolsIn } from "./datum.js";
import {
  argumentsTaken,
  checkFunctionOptions,
  EXTENSION_REFERENCES,
  EXTENSION_TYPE_KEYWORDS,
  extensionFunction,
  extensionInstance,
  extensionTuple,
  extensionType,
  finishType,
  isUnfinishedInTemplate,
  referenceKindMeant,
} from "./extension-types.js";
import { checkFieldCount, checkParameterCount } from "./limits.js";
import { checkNoDot } from "./misreadings.js";
import { type Datum, isSymbol, type ListDatum } from "./reader.js";
import { type Alias, isAlias, isDatatype, type TypeNames, type WrittenAlias } from "./type-names.js";
import { TYPE_FORMS, unknownType } from "./unknown-type.js";
import {
  type AliasUse,
  type Application,
  applicationOf,
  type Expanded,
  hasArrow,
  isRec,
  localNamed,
  SIMPLE_TYPES,
  type Terms,
  type TypeLayer,
  type TypeReader,
  type TypeSeed,
  type WrittenType,
} from "./written-type.js";

/** The names of the types of boxes and vectors. Those with a G are Grift's. */
export const REFERENCE_KINDS: ReadonlyMap<string, ReferenceKind> = new Map([
  ["Ref", "Ref"],
  ["GRef", "Ref"],
  ["Vect", "Vect"],
  ["GVect", "Vect"],
  ...EXTENSION_REFERENCES.flatMap(({ box, vector }) => [box, vector]).map((kind) => [kind, kind] as const),
]);

const TYPE_KEYWORDS = [...SIMPLE_TYPES.keys(), "Tuple", ...REFERENCE_KINDS.keys(), ...EXTENSION_TYPE_KEYWORDS];

/** Until a type is finished, each form that binds variables and each use of an alias has this many levels to itself. */
const LEVELS_APART = 2 ** 20;

function partOf(use: AliasUse, template: Type): Expanded {
  return cached(use.parts, template, () => ({ template, use }));
}

/** The argument that a part of a template stands for, if it is a parameter. */
function argumentFor({ template, use }: Expanded): WrittenType | undefined {
  return template.index === undefined ? undefined : use.args[template.index];
}

function bodyOfRec(written: WrittenType, args: readonly Datum[]): WrittenType {
  const [variable, body] = args;
  if (args.length !== 2 || variable.kind !== "symbol") reject(written.datum.span, "expected (Rec X T)");
  return { ...written, datum: body, locals: { name: variable.name, meaning: body, outer: written.locals } };
}

/** @param again what `written` stands for, which has led to it */
function rejectEndless(written: WrittenType, again: WrittenType): never {
  const { datum } = isRec(again.datum) ? written : again;
  return reject(datum.span, `${applicationOf(datum)?.name} must sit under a type constructor in its own definition`);
}

class TypeParser implements TypeReader {
  private readonly uses = new Map<Datum, AliasUse>();
  private levels = 0;
  private needsFinish = false;
  /** For each name that is no type, its error unless that would repeat another. */
  private readonly unknown: (Diagnostic | undefined)[] = [];

  /** @param keepsAliases gives a spelling, and not a type */
  constructor(
    readonly names: TypeNames,
    private readonly keepsAliases = false,
  ) {}

  grow(root: TypeSeed, span: Span): Type {
    const keyOf = (seed: TypeSeed): unknown => ("datum" in seed ? seed.datum : seed);
    const type = types.unfold(root, keyOf, (seed) => this.expand(seed));
    if (this.unknown.length > 0) this.rejectUnknown();
    return this.needsFinish ? finishType(type, span) : type;
  }

  newLevel(): number {
    this.levels++;
    return this.levels * LEVELS_APART;
  }

  requireFinish(): void {
    this.needsFinish = true;
  }

  isDyn(seed: TypeSeed): boolean {
    return "datum" in seed && isSymbol(seed.datum, "Dyn") && this.expand(seed) === DYN;
  }

  /** Follows `Rec` forms, aliases and variables down to a constructor. */
  seed(start: WrittenType | Expanded): TypeSeed {
    const entered = new Set<Datum>();
    for (let seed = start; ; ) {
      const next = "datum" in seed ? this.standsFor(seed) : argumentFor(seed);
      if (!next) return seed;
      if ("datum" in seed) {
        if ("datum" in next && entered.has(next.datum)) rejectEndless(seed, next);
        entered.add(seed.datum);
      }
      seed = next;
    }
  }

  private rejectUnknown(): never {
    throw new CompileError(this.unknown.filter((error) => error !== undefined));
  }

  /** One step of `seed`. */
  private standsFor(written: WrittenType): WrittenType | Expanded | undefined {
    const { datum, params } = written;
    const local = localNamed(written);
    if (local)
      return typeof local.meaning === "number" ? undefined : { ...written, datum: local.meaning, locals: local };
    if (params.some((param) => isSymbol(datum, param))) return undefined;
    const { name = "", args = [] } = applicationOf(datum) ?? {};
    const named = this.names.find(name, datum.span);
    if (!named) return isRec(datum) ? bodyOfRec(written, args) : undefined;
    if ("isBroken" in named) return giveUp();
    this.checkArguments({ name, args }, named, datum.span);
    if (!isAlias(named)) return undefined;
    // A recursive use repeats the parameters, so it is simply the body again.
    if ("body" in named) return { datum: named.body, params: named.params };
    if (this.keepsAliases && named.spelledAs) return undefined;
    const use = cached(this.uses, datum, () => ({
      args: args.map((arg) => ({ ...written, datum: arg })),
      level: this.newLevel(),
      parts: new Map(),
    }));
    return partOf(use, named.template);
  }

  private checkArguments({ name, args }: Application, named: WrittenAlias | Alias | Datatype, span: Span): void {
    checkNoDot(args, "names");
    const { count, noun } = isAlias(named)
      ? { count: named.params.length, noun: "type argument" }
      : argumentsTaken(named);
    if (args.length === count) return;
    const { doubts } = this.names;
    const unbound = doubts.unboundVariables.get(name);
    if (unbound && args.length > count) {
      // The mistake is in the declaration, which lacks a parameter.
      this.unknown.push(unknownType(unbound, false, [], doubts));
      this.rejectUnknown();
    }
    reject(span, `${name} takes ${plural(count, noun)}, but is given ${args.length}`);
  }

  private expand(seed: TypeSeed): Type | TypeLayer {
    if ("ready" in seed) return seed.ready;
    if ("template" in seed) return this.expandTemplate(seed);
    const { datum } = seed;
    if (datum.kind === "list" && datum.items.length === 0) return UNIT;
    if (datum.kind === "list" && hasArrow(datum)) return this.function(datum, seed);
    const application = applicationOf(datum) ?? reject(datum.span, "expected a type", TYPE_FORMS);
    return (
      this.programsOwn(application, seed) ??
      this.builtIn(application, seed) ??
      extensionType(application, seed, this) ??
      this.unknownName(application, seed)
    );
  }

  private expandTemplate({ template, use }: Expanded): Type | TypeLayer {
    if (use.args.length === 0) return template;
    if (isUnfinishedInTemplate(template)) this.requireFinish();
    const head = headOf<TypeHead>(template);
    return {
      head: head.level === undefined ? head : { ...head, level: use.level + head.level },
      seeds: template.parts.map((part) => this.seed(partOf(use, part))),
    };
  }

  private layer(head: TypeHead, parts: readonly Datum[], around: WrittenType): TypeLayer {
    return { head, seeds: parts.map((datum) => this.seed({ ...around, datum })) };
  }

  /** A variable, a parameter, a datatype or an alias. These hide the built-in names. */
  private programsOwn({ name, args }: Application, written: WrittenType): Type | TypeLayer | undefined {
    const { datum, params } = written;
    const level = localNamed(written)?.meaning;
    if (typeof level === "number") return boundAt(level);
    if (datum.kind === "symbol" && params.includes(name)) return parameter(params.indexOf(name));
    const variable = this.names.variable(name);
    if (variable) return datum.kind === "symbol" ? variable : reject(datum.span, `${name} takes no type arguments`);
    const named = this.names.find(name, datum.span);
    if (isDatatype(named))
      return extensionInstance(named, args, written, this) ?? this.layer({ kind: "Data", data: named }, args, written);
    if (named && "spelledAs" in named) return this.layer({ kind: "Alias", alias: named.spelledAs }, args, written);
    return undefined;
  }

  private builtIn({ name, args }: Application, written: WrittenType): Type | TypeLayer | undefined {
    const { kind, span } = written.datum;
    const simple = SIMPLE_TYPES.get(name);
    if (simple) return kind === "symbol" ? simple : reject(span, `${name} takes no type arguments`, TYPE_FORMS);
    const reference = REFERENCE_KINDS.get(name);
    if (reference) {
      if (args.length !== 1) reject(span, `expected (${reference} T)`);
      return this.layer({ kind: referenceKindMeant(reference, span, this.names) }, args, written);
    }
    return name === "Tuple" && kind === "list" ? this.tuple(args, written) : undefined;
  }

  private tuple(fields: readonly Datum[], written: WrittenType): Type | TypeLayer {
    checkFieldCount(fields.length, written.datum.span);
    if (fields.length === 0) return UNIT;
    return extensionTuple(fields, written, this) ?? this.layer({ kind: "Tuple" }, fields, written);
  }

  /** `(T ... -> T)`, and then any options. */
  private function({ items, span }: ListDatum, written: WrittenType): TypeLayer {
    const firstOption = items.findIndex(({ kind }) => kind === "keyword");
    const signature = firstOption < 0 ? items : items.slice(0, firstOption);
    const options = items.slice(signature.length);
    checkFunctionOptions(options);
    const parts = signature.filter((item) => !isSymbol(item, "->"));
    if (parts.length !== signature.length - 1 || !isSymbol(signature.at(-2), "->"))
      reject(span, "a function type has one ->, and one result type after it");
    checkParameterCount(parts.length - 1, span);
    return extensionFunction(parts, options, written, this) ?? this.layer({ kind: "Function" }, parts, written);
  }

  /** Reading goes on with Dyn in its place, to find the other unknown names. */
  private unknownName({ name }: Application, { datum, params }: WrittenType): Type {
    const known = [...params, ...this.names.all(), ...TYPE_KEYWORDS];
    const { span } = datum.kind === "list" ? datum.items[0] : datum;
    this.unknown.push(unknownType({ kind: "symbol", name, span }, datum.kind === "list", known, this.names.doubts));
    return DYN;
  }
}

/** @param params those of the alias or datatype that the type is part of */
export function parseType(datum: Datum, names: TypeNames, params: readonly string[] = [], terms?: Terms): Type {
  return parseTypeFrom(names, datum.span, (reader) => reader.seed({ datum, params, terms }));
}

/** For what is held as a type but is not written as one. */
export function parseTypeFrom(names: TypeNames, span: Span, start: (reader: TypeReader) => TypeSeed): Type {
  const parser = new TypeParser(names);
  return parser.grow(start(parser), span);
}

/** The spelling of a type that `parseType` has accepted. */
export function parseSpelling(datum: Datum, names: TypeNames, params: readonly string[] = [], terms?: Terms): Spelling {
  if (![...symbolsIn(datum)].some((name) => isAlias(names.get(name)))) return undefined;
  const parser = new TypeParser(names, true);
  return parser.grow(parser.seed({ datum, params, terms }), datum.span);
}
