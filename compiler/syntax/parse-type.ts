/** Data to types. Aliases are expanded, and like `Rec` they make cycles. */
import { reject } from "../report/diagnostic.js";
import { suggestion } from "../report/suggest.js";
import { cached, plural } from "../support/collections.js";
import { headOf, type Layer } from "../support/regular.js";
import { parameter } from "../types/datatype.js";
import { boundAt, renumber } from "../types/quantifiers.js";
import {
  BOOL,
  CHAR,
  DYN,
  FLOAT,
  INT,
  type Quantifier,
  STRING,
  type Type,
  type TypeHead,
  types,
  UNIT,
} from "../types/type.js";
import { checkFieldCount, checkParameterCount } from "./limits.js";
import { checkGuarded, variableNames } from "./quantified-types.js";
import { type Datum, isSymbol, type ListDatum } from "./reader.js";
import type { TypeNames } from "./type-names.js";

export const BASE_TYPES: ReadonlyMap<string, Type> = new Map(
  [INT, FLOAT, BOOL, CHAR, UNIT, STRING, DYN].map((type) => [type.kind, type]),
);

const REFERENCES: ReadonlyMap<string, "Ref" | "Vect"> = new Map([
  ["Ref", "Ref"],
  ["GRef", "Ref"],
  ["Vect", "Vect"],
  ["GVect", "Vect"],
]);

const TYPE_FORMS =
  "A type is a name such as Int or Dyn, or (T ... -> T), (Tuple T ...), (Ref T), (Vect T), (Rec X T), (All (X ...) T) or (Exists (X) T).";

/** A written type, with the variables of the forms and the declaration around it. */
interface Written {
  readonly datum: Datum;
  readonly params: readonly string[];
  readonly locals?: Local;
}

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

type Seed = Written | Expanded;

export function hasArrow({ items }: ListDatum): boolean {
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

  constructor(private readonly names: TypeNames) {}

  parse(datum: Datum, params: readonly string[]): Type {
    const keyOf = (seed: Seed): unknown => ("datum" in seed ? seed.datum : seed);
    const type = types.unfold(this.unroll({ datum, params }), keyOf, (seed) => this.expand(seed));
    if (!this.hasQuantifiers) return type;
    checkGuarded(type, datum.span);
    return renumber(type);
  }

  private newLevel(): number {
    return ++this.levels * LEVELS_APART;
  }

  /** Follows `Rec` forms, aliases and variables down to a constructor. */
  private unroll(start: Seed): Seed {
    const entered = new Set<Datum>();
    for (let seed = start; ; ) {
      const next = "datum" in seed ? this.standsFor(seed) : seed.use.args[seed.template.index ?? -1];
      if (!next) return seed;
      if ("datum" in seed && "datum" in next && entered.has(next.datum)) {
        const name = applicationOf(seed.datum)?.name;
        reject(seed.datum.span, `${name} must sit under a type constructor in its own definition`);
      }
      if ("datum" in seed) entered.add(seed.datum);
      seed = next;
    }
  }

  private standsFor(written: Written): Seed | undefined {
    const { datum, params, locals } = written;
    const local = localNamed(written);
    if (local) return typeof local.meaning === "number" ? undefined : { datum: local.meaning, params, locals: local };
    if (params.some((param) => isSymbol(datum, param))) return undefined;
    const { name = "", args = [] } = applicationOf(datum) ?? {};
    const named = this.names.find(name, datum.span);
    if (!named && isRec(datum)) {
      const [variable, body] = args;
      if (args.length !== 2 || variable.kind !== "symbol") reject(datum.span, "expected (Rec X T)");
      return { datum: body, params, locals: { name: variable.name, meaning: body, outer: locals } };
    }
    if (!named) return undefined;
    const arity = "body" in named ? named.params.length : named.arity;
    if (args.length !== arity)
      reject(datum.span, `${name} takes ${plural(arity, "type argument")}, but is given ${args.length}`);
    if (!("body" in named)) return undefined;
    // A recursive use repeats the parameters, so it is simply the body again.
    if (!named.template) return { datum: named.body, params: named.params };
    const use = cached(this.uses, datum, () => ({
      args: args.map((arg) => ({ datum: arg, params, locals })),
      level: this.newLevel(),
      parts: new Map(),
    }));
    return this.partOf(use, named.template);
  }

  private partOf(use: Expanded["use"], template: Type): Expanded {
    return cached(use.parts, template, () => ({ template, use }));
  }

  private expand(seed: Seed): Type | Layer<TypeHead, Seed> {
    if (!("datum" in seed)) {
      const { template, use } = seed;
      if (use.args.length === 0) return template;
      const { level } = template;
      this.hasQuantifiers ||= level !== undefined;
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
    if (datum.kind === "list" && hasArrow(datum)) {
      const parts = datum.items.filter((item) => !isSymbol(item, "->"));
      if (parts.length !== datum.items.length - 1 || !isSymbol(datum.items.at(-2), "->")) {
        reject(datum.span, "a function type has one ->, and one result type after it");
      }
      checkParameterCount(parts.length - 1, datum.span);
      return layer({ kind: "Function" }, parts);
    }
    const { name, args } = applicationOf(datum) ?? reject(datum.span, "expected a type", TYPE_FORMS);
    const level = localNamed(seed)?.meaning;
    if (typeof level === "number") return boundAt(level);
    if (datum.kind === "symbol" && params.includes(name)) return parameter(params.indexOf(name));
    const [variable, named] = [this.names.variable(name), this.names.find(name, datum.span)];
    if (variable) return datum.kind === "symbol" ? variable : reject(datum.span, `${name} takes no type arguments`);
    if (named && !("body" in named)) return layer({ kind: "Data", data: named }, args);
    const [base, reference] = [BASE_TYPES.get(name), REFERENCES.get(name)];
    if (base) return datum.kind === "symbol" ? base : reject(datum.span, `${name} takes no type arguments`, TYPE_FORMS);
    if (reference)
      return args.length === 1 ? layer({ kind: reference }, args) : reject(datum.span, `expected (${reference} T)`);
    if (name === "Tuple" && datum.kind === "list") {
      checkFieldCount(args.length, datum.span);
      return args.length === 0 ? UNIT : layer({ kind: "Tuple" }, args);
    }
    const quantifier = quantifierOf(datum);
    if (quantifier) return this.quantified(quantifier, args, seed);
    const known = [...params, ...this.names.all(), ...BASE_TYPES.keys(), "Tuple", "Ref", "Vect", "All", "Exists"];
    const place = datum.kind === "list" ? datum.items[0] : datum;
    return reject(place.span, `there is no type ${name}`, suggestion(name, known) ?? TYPE_FORMS);
  }

  private quantified(
    kind: Quantifier,
    args: readonly Datum[],
    { datum, params, locals }: Written,
  ): Layer<TypeHead, Seed> {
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
      seeds: [this.unroll({ datum: args[1], params, locals: inner })],
    };
  }
}

/** @param params those of the alias or datatype that the type is part of */
export function parseType(datum: Datum, names: TypeNames, params: readonly string[] = []): Type {
  return new TypeParser(names).parse(datum, params);
}
