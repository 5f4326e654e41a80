/** Data to types. Aliases are expanded, and like `Rec` they make cycles. */

import { binderOf, indexFor } from "../../extensions/contracts/parse/fragments.js";
import { checkGuarded, variableNames } from "../../extensions/polymorphism/parse-type.js";
import { boundAt, renumber } from "../../ir/types/binders.js";
import { parameter } from "../../ir/types/datatype.js";
import {
  BOOL,
  CHAR,
  DYN,
  FLOAT,
  INT,
  type Quantifier,
  type ReferenceKind,
  type Spelling,
  STRING,
  type Type,
  type TypeCode,
  type TypeHead,
  types,
  UNIT,
} from "../../ir/types/type.js";
import { CompileError, type Diagnostic, giveUp, reject } from "../../report/diagnostic.js";
import { cached, plural, present } from "../../support/collections.js";
import { headOf, type Layer } from "../../support/regular.js";
import { namedPart, type SymbolDatum, symbolsIn } from "./datum.js";
import { checkFieldCount, checkParameterCount } from "./limits.js";
import { checkNoDot } from "./misreadings.js";
import { type Datum, isKeyword, isSymbol, type ListDatum } from "./reader.js";
import type { TypeNames } from "./type-names.js";
import { TYPE_FORMS, unknownType } from "./unknown-type.js";

export const BASE_TYPES: ReadonlyMap<string, Type> = new Map(
  [INT, FLOAT, BOOL, CHAR, UNIT, STRING, DYN].map((type) => [type.kind, type]),
);

export const REFERENCE_KINDS: ReadonlyMap<string, ReferenceKind> = new Map([
  ["Ref", "Ref"],
  ["GRef", "Ref"],
  ["Vect", "Vect"],
  ["GVect", "Vect"],
  ["MRef", "MRef"],
  ["MVect", "MVect"],
]);

const TYPE_KEYWORDS = [...BASE_TYPES.keys(), "Tuple", ...REFERENCE_KINDS.keys(), "All", "Exists", "Refine"];

/** A written type, with the variables of the forms and the declaration around it. */
interface Written {
  readonly datum: Datum;
  readonly params: readonly string[];
  readonly locals?: Local;
  /** The values that the forms and the declaration around it name. */
  readonly terms?: Terms;
}

export type Terms = ReadonlyMap<string, Type>;

interface Local {
  readonly name: string;
  /** The body of a `Rec`, whose own scope is this one, or the level of a quantifier's variable. */
  readonly meaning: Datum | number;
  readonly outer?: Local;
}

function localNamed({ datum, locals }: Written): Local | undefined {
  let local = datum.kind === "symbol" ? locals : undefined;
  while (local && !isSymbol(datum, local.name)) local = local.outer;
  return local;
}

/** Until a type is renumbered, each quantifier and each use of an alias has this many levels to itself. */
const LEVELS_APART = 2 ** 20;

/** Part of an alias's template, at one use of the alias. */
interface Expanded {
  readonly template: Type;
  readonly use: { readonly args: readonly Written[]; readonly level: number; readonly parts: Map<Type, Expanded> };
}

/** A part that needs no reading. */
interface Ready {
  readonly ready: Type | Layer<TypeHead, Seed>;
}

type Seed = Written | Expanded | Ready;

function hasArrow({ items }: ListDatum): boolean {
  return items.some((item) => isSymbol(item, "->"));
}

export function isRec(datum: Datum): datum is ListDatum {
  return (
    datum.kind === "list" && (isSymbol(datum.items[0], "Rec") || isSymbol(datum.items[0], "μ")) && !hasArrow(datum)
  );
}

export function quantifierOf(datum: Datum): Quantifier | undefined {
  const name = datum.kind === "list" && applicationOf(datum)?.name;
  return name === "All" || name === "Exists" ? name : undefined;
}

/** A type written as `Name` or `(Name T ...)`. */
export function applicationOf(datum: Datum): { name: string; args: readonly Datum[] } | undefined {
  const [head, ...args] = datum.kind === "list" ? (hasArrow(datum) ? [] : datum.items) : [datum];
  return head?.kind === "symbol" ? { name: head.name, args } : undefined;
}

class TypeParser {
  private readonly uses = new Map<Datum, Expanded["use"]>();

  private levels = 0;
  private hasQuantifiers = false;
  /** For each name that is no type, its error unless that would repeat another. */
  private readonly unknown: (Diagnostic | undefined)[] = [];

  /** @param keepsAliases gives a spelling, and not a type */
  constructor(
    private readonly names: TypeNames,
    private readonly keepsAliases = false,
  ) {}

  /** @param isIndex reads an expression instead */
  parse(written: Written, isIndex: boolean): Type {
    const keyOf = (seed: Seed): unknown => ("datum" in seed ? seed.datum : seed);
    const type = types.unfold(isIndex ? this.index(written) : this.unroll(written), keyOf, (seed) => this.expand(seed));
    if (this.unknown.length > 0) this.rejectUnknown();
    if (!this.hasQuantifiers) return type;
    checkGuarded(type, written.datum.span);
    return renumber(type);
  }

  private rejectUnknown(): never {
    throw new CompileError(this.unknown.flatMap((error) => error ?? []));
  }

  private newLevel(): number {
    return ++this.levels * LEVELS_APART;
  }

  /** Follows `Rec` forms, aliases and variables down to a constructor. */
  private unroll(start: Seed): Seed {
    const entered = new Set<Datum>();
    for (let seed = start; ; ) {
      if ("ready" in seed) return seed;
      const next = "datum" in seed ? this.standsFor(seed) : seed.use.args[seed.template.index ?? -1];
      if (!next) return seed;
      if ("datum" in seed && "datum" in next && entered.has(next.datum)) {
        const { datum } = isRec(next.datum) ? seed : next;
        reject(datum.span, `${applicationOf(datum)?.name} must sit under a type constructor in its own definition`);
      }
      if ("datum" in seed) entered.add(seed.datum);
      seed = next;
    }
  }

  private standsFor(written: Written): Seed | undefined {
    const { datum, params, locals } = written;
    const local = localNamed(written);
    if (local)
      return typeof local.meaning === "number" ? undefined : { ...written, datum: local.meaning, locals: local };
    if (params.some((param) => isSymbol(datum, param))) return undefined;
    const { name = "", args = [] } = applicationOf(datum) ?? {};
    const named = this.names.find(name, datum.span);
    if (!named && isRec(datum)) {
      const [variable, body] = args;
      if (args.length !== 2 || variable.kind !== "symbol") reject(datum.span, "expected (Rec X T)");
      return { ...written, datum: body, locals: { name: variable.name, meaning: body, outer: locals } };
    }
    if (!named) return undefined;
    if ("isBroken" in named) return giveUp();
    checkNoDot(args, "names");
    const terms = "body" in named ? undefined : named.like?.terms;
    const arity = "body" in named ? named.params.length : (terms?.length ?? named.arity);
    const unbound = args.length > arity && this.names.doubts.unboundVariables.get(name);
    if (unbound) {
      // The mistake is in the declaration, which lacks a parameter.
      this.unknown.push(unknownType(unbound, false, [], this.names.doubts));
      this.rejectUnknown();
    }
    if (args.length !== arity)
      reject(
        datum.span,
        `${name} takes ${plural(arity, terms ? "argument" : "type argument")}, but is given ${args.length}`,
      );
    if (!("body" in named) || (this.keepsAliases && named.isNamed)) return undefined;
    // A recursive use repeats the parameters, so it is simply the body again.
    if (!named.template) return { datum: named.body, params: named.params };
    const use = cached(this.uses, datum, () => ({
      args: args.map((arg) => ({ ...written, datum: arg })),
      level: this.newLevel(),
      parts: new Map(),
    }));
    return this.partOf(use, named.template);
  }

  private partOf(use: Expanded["use"], template: Type): Expanded {
    return cached(use.parts, template, () => ({ template, use }));
  }

  private expand(seed: Seed): Type | Layer<TypeHead, Seed> {
    if ("ready" in seed) return seed.ready;
    if (!("datum" in seed)) {
      const { template, use } = seed;
      if (use.args.length === 0) return template;
      const { level } = template;
      this.hasQuantifiers ||= level !== undefined || template.kind === "Refine";
      return {
        head: { ...headOf<TypeHead>(template), ...(level !== undefined && { level: use.level + level }) },
        seeds: template.parts.map((part) => this.unroll(this.partOf(use, part))),
      };
    }
    const { datum, params } = seed;
    const layer = (head: TypeHead, parts: readonly Datum[]): Layer<TypeHead, Seed> => ({
      head,
      seeds: parts.map((part) => this.unroll({ ...seed, datum: part })),
    });
    if (datum.kind === "list" && datum.items.length === 0) return UNIT;
    if (datum.kind === "list" && hasArrow(datum)) return this.function(datum, seed);
    const { name, args } = applicationOf(datum) ?? reject(datum.span, "expected a type", TYPE_FORMS);
    const level = localNamed(seed)?.meaning;
    if (typeof level === "number") return boundAt(level);
    if (datum.kind === "symbol" && params.includes(name)) return parameter(params.indexOf(name));
    const [variable, named] = [this.names.variable(name), this.names.find(name, datum.span)];
    if (variable) return datum.kind === "symbol" ? variable : reject(datum.span, `${name} takes no type arguments`);
    if (named && "constructors" in named && named.like)
      return { head: { kind: "Like", data: named }, seeds: args.map((arg) => this.index({ ...seed, datum: arg })) };
    if (named && "constructors" in named) return layer({ kind: "Data", data: named }, args);
    if (named && "body" in named) return layer({ kind: "Alias", alias: named }, args);
    const [base, reference] = [BASE_TYPES.get(name), REFERENCE_KINDS.get(name)];
    if (base) return datum.kind === "symbol" ? base : reject(datum.span, `${name} takes no type arguments`, TYPE_FORMS);
    if (reference)
      return args.length === 1
        ? layer({ kind: this.names.reference(reference, datum.span) }, args)
        : reject(datum.span, `expected (${reference} T)`);
    if (name === "Tuple" && datum.kind === "list") {
      checkFieldCount(args.length, datum.span);
      return args.length === 0 ? UNIT : this.named("Tuple", args, seed);
    }
    if (name === "Refine") return this.refinement(args, seed);
    if (datum.kind === "list" && isSymbol(args[0], ":"))
      reject(
        datum.span,
        "only a parameter of a function type, or a field of a tuple or a constructor, can have a name",
      );
    const quantifier = quantifierOf(datum);
    if (quantifier) return this.quantified(quantifier, args, seed);
    const known = [...params, ...this.names.all(), ...TYPE_KEYWORDS];
    const { span } = datum.kind === "list" ? datum.items[0] : datum;
    this.unknown.push(unknownType({ kind: "symbol", name, span }, datum.kind === "list", known, this.names.doubts));
    return DYN;
  }

  private function({ items: all, span }: ListDatum, written: Written): Layer<TypeHead, Seed> {
    const option = all.findIndex(({ kind }) => kind === "keyword");
    const [items, answers] = option < 0 ? [all, []] : [all.slice(0, option), all.slice(option + 1)];
    if (option >= 0 && (!isKeyword(all[option], "#:answer") || answers.length !== 2))
      reject(
        all[option].span,
        "expected #:answer and two types after the result",
        "The form is (T ... -> T #:answer BEFORE AFTER).",
      );
    const parts = items.filter((item) => !isSymbol(item, "->"));
    if (parts.length !== items.length - 1 || !isSymbol(items.at(-2), "->"))
      reject(span, "a function type has one ->, and one result type after it");
    checkParameterCount(parts.length - 1, span);
    if (option >= 0) this.names.features.note("control", span);
    const seeds = answers.map((datum) => this.unroll({ ...written, datum }));
    const isPlain = seeds.every((seed) => "datum" in seed && isSymbol(seed.datum, "Dyn") && this.expand(seed) === DYN);
    return this.named("Function", parts, written, isPlain ? [] : seeds);
  }

  /** A function or a tuple, which is Dependent if one part mentions the name of another. */
  private named(
    kind: "Function" | "Tuple",
    data: readonly Datum[],
    written: Written,
    answers: readonly Seed[] = [],
  ): Layer<TypeHead, Seed> {
    const count = data.length - Number(kind === "Function");
    const parts = data.map((part, i) => (i < count ? namedPart(part) : { type: part }));
    const later = new Set<string>();
    const names = parts.map(() => "");
    for (let i = parts.some(({ name }) => name) ? parts.length - 1 : -1; i >= 0; i--) {
      const { name, type } = parts[i];
      if (name && later.has(name.name)) names[i] = name.name;
      symbolsIn(type, later);
    }
    const level = names.some(Boolean) ? this.newLevel() : 0;
    let { terms } = written;
    const seeds = parts.map(({ type }, i) => {
      const seed = this.unroll({ ...written, datum: type, terms });
      if (names[i]) terms = new Map(terms).set(names[i], boundAt(level + i));
      return seed;
    });
    if (answers.length > 0) seeds[count] = { ready: { head: { kind: "Answers" }, seeds: [seeds[count], ...answers] } };
    if (level === 0) return { head: { kind }, seeds };
    this.noteContract(written);
    return {
      head: { kind: "Dependent", level, count, names: names.slice(0, count) },
      seeds: [{ ready: { head: { kind }, seeds } }],
    };
  }

  private noteContract({ datum }: Written): void {
    this.names.features.note("contracts", datum.span);
    this.hasQuantifiers = true;
  }

  private refinement(args: readonly Datum[], written: Written): Layer<TypeHead, Seed> {
    const { name, type } = args.length === 2 ? namedPart(args[0]) : {};
    if (!name || !type) return reject(written.datum.span, "expected (Refine [x : T] E)");
    this.noteContract(written);
    const { code, seeds } = this.code({ ...written, datum: args[1] }, name);
    return { head: { kind: "Refine", code }, seeds: [this.unroll({ ...written, datum: type }), ...seeds] };
  }

  private term(name: string, { terms }: Written): Type | undefined {
    const local = terms?.has(name) ? undefined : this.names.fragments.local(name);
    return local ? indexFor(local) : terms?.get(name);
  }

  private index(written: Written): Ready {
    const variable = written.datum.kind === "symbol" && this.term(written.datum.name, written);
    if (variable) return { ready: variable };
    const { code, seeds } = this.code(written);
    return { ready: { head: { kind: "Index", code }, seeds } };
  }

  /** An expression, with the types and the values that it takes from around it. */
  private code(written: Written, subject?: SymbolDatum): { code: TypeCode; seeds: Seed[] } {
    const { datum } = written;
    const { span } = datum;
    const named = (name: string): Written => ({ ...written, datum: { kind: "symbol", name, span } });
    const symbols = [...symbolsIn(datum)];
    const typeNames = symbols.filter(
      (name) => localNamed(named(name)) || written.params.includes(name) || this.names.variable(name),
    );
    const captures = symbols.flatMap((name) => {
      const index = name === subject?.name ? undefined : this.term(name, written);
      return index
        ? {
            name,
            span,
            annotation: written.terms?.has(name) && index.variable ? binderOf(index).annotation : undefined,
          }
        : [];
    });
    const code = this.names.fragments.read({ datum, subject, typeNames, captures });
    const indices = code.captures.map(({ name }) => ({ ready: present(this.term(name, written), name) }));
    return { code, seeds: [...typeNames.map((name) => this.unroll(named(name))), ...indices] };
  }

  private quantified(kind: Quantifier, args: readonly Datum[], written: Written): Layer<TypeHead, Seed> {
    const { datum, params, locals } = written;
    const form = kind === "All" ? "(All (X ...) T)" : "(Exists (X) T)";
    if (args.length !== 2) reject(datum.span, `expected ${form}`);
    const names = variableNames(args[0], `The form is ${form}.`);
    if (kind === "Exists" && names.length > 1)
      reject(args[0].span, "an Exists has one variable", "For more, put one Exists inside another.");
    const hidden = names.find((name) => params.includes(name));
    if (hidden) reject(args[0].span, `${hidden} is already a parameter of this declaration`, "Give it another name.");
    this.names.features.note("polymorphism", datum.span);
    this.hasQuantifiers = true;
    const level = this.newLevel();
    const inner = names.reduce<Local | undefined>((outer, name, i) => ({ name, meaning: level + i, outer }), locals);
    return {
      head: { kind, level, count: names.length },
      seeds: [this.unroll({ ...written, datum: args[1], locals: inner })],
    };
  }
}

/** @param params those of the alias or datatype that the type is part of */
export function parseType(datum: Datum, names: TypeNames, params: readonly string[] = [], terms?: Terms): Type {
  return new TypeParser(names).parse({ datum, params, terms }, false);
}

/** The spelling of a type that `parseType` has accepted. */
export function parseSpelling(datum: Datum, names: TypeNames, params: readonly string[] = [], terms?: Terms): Spelling {
  const hasAlias = [...symbolsIn(datum)].some((name) => "body" in (names.get(name) ?? {}));
  return hasAlias ? new TypeParser(names, true).parse({ datum, params, terms }, false) : undefined;
}

/** An expression in a declaration, as an index. */
export function parseIndex(datum: Datum, names: TypeNames, terms: Terms): Type {
  return new TypeParser(names).parse({ datum, params: [], terms }, true);
}
