/** Data to types. Aliases are expanded, and like `Rec` they make cycles. */
import { reject } from "../report/diagnostic.js";
import { suggestion } from "../report/suggest.js";
import { cached, plural } from "../support/collections.js";
import { headOf, type Layer } from "../support/regular.js";
import { BUILT_IN_DATATYPES, parameter } from "../types/datatype.js";
import {
  BOOL,
  CHAR,
  type Datatype,
  DYN,
  FLOAT,
  INT,
  STRING,
  type Type,
  type TypeHead,
  types,
  UNIT,
} from "../types/type.js";
import { checkFieldCount, checkParameterCount } from "./limits.js";
import { type Datum, isSymbol, type ListDatum } from "./reader.js";

export interface Alias {
  readonly params: readonly string[];
  readonly body: Datum;
  /** The body as a type. It is missing while the alias, and those that it is recursive with, are being declared. */
  template?: Type;
}

export type TypeName = Alias | Datatype;

/** The aliases and datatypes that a module sees. */
export type TypeNames = Map<string, TypeName>;

export function builtInTypeNames(): TypeNames {
  return new Map(BUILT_IN_DATATYPES.map((data) => [data.name, data]));
}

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
  "A type is a name such as Int or Dyn, or (T ... -> T), (Tuple T ...), (Ref T), (Vect T) or (Rec X T).";

/** A written type, with the variables of the `Rec` forms and the declaration around it. */
interface Written {
  readonly datum: Datum;
  readonly params: readonly string[];
  readonly recs?: RecScope;
}

interface RecScope {
  readonly name: string;
  /** The body of the `Rec`, whose own scope is this one. */
  readonly body: Datum;
  readonly outer?: RecScope;
}

/** Part of an alias's template, at one use of the alias. */
interface Expanded {
  readonly template: Type;
  readonly use: { readonly args: readonly Written[]; readonly parts: Map<Type, Expanded> };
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

/** A type written as `Name` or `(Name T ...)`. */
export function applicationOf(datum: Datum): { name: string; args: readonly Datum[] } | undefined {
  const [head, ...args] = datum.kind === "list" ? (hasArrow(datum) ? [] : datum.items) : [datum];
  return head?.kind === "symbol" ? { name: head.name, args } : undefined;
}

class TypeParser {
  private readonly uses = new Map<Datum, Expanded["use"]>();

  constructor(private readonly names: TypeNames) {}

  parse(datum: Datum, params: readonly string[]): Type {
    const keyOf = (seed: Seed): unknown => ("datum" in seed ? seed.datum : seed);
    return types.unfold(this.unroll({ datum, params }), keyOf, (seed) => this.expand(seed));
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

  private standsFor({ datum, params, recs }: Written): Seed | undefined {
    if (datum.kind === "symbol") {
      let binder = recs;
      while (binder && binder.name !== datum.name) binder = binder.outer;
      if (binder) return { datum: binder.body, params, recs: binder };
      if (params.includes(datum.name)) return undefined;
    }
    const { name = "", args = [] } = applicationOf(datum) ?? {};
    const named = this.names.get(name);
    if (!named && isRec(datum)) {
      const [variable, body] = args;
      if (args.length !== 2 || variable.kind !== "symbol") reject(datum.span, "expected (Rec X T)");
      return { datum: body, params, recs: { name: variable.name, body, outer: recs } };
    }
    if (!named) return undefined;
    const arity = "body" in named ? named.params.length : named.arity;
    if (args.length !== arity)
      reject(datum.span, `${name} takes ${plural(arity, "type argument")}, but is given ${args.length}`);
    if (!("body" in named)) return undefined;
    // A recursive use repeats the parameters, so it is simply the body again.
    if (!named.template) return { datum: named.body, params: named.params };
    const use = cached(this.uses, datum, () => ({
      args: args.map((arg) => ({ datum: arg, params, recs })),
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
      return {
        head: headOf<TypeHead>(template),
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
    if (datum.kind === "symbol" && params.includes(name)) return parameter(params.indexOf(name));
    const named = this.names.get(name);
    if (named && !("body" in named)) return layer({ kind: "Data", data: named }, args);
    const [base, reference] = [BASE_TYPES.get(name), REFERENCES.get(name)];
    if (base) return datum.kind === "symbol" ? base : reject(datum.span, `${name} takes no type arguments`, TYPE_FORMS);
    if (reference)
      return args.length === 1 ? layer({ kind: reference }, args) : reject(datum.span, `expected (${reference} T)`);
    if (name === "Tuple" && datum.kind === "list") {
      checkFieldCount(args.length, datum.span);
      return args.length === 0 ? UNIT : layer({ kind: "Tuple" }, args);
    }
    const known = [...params, ...this.names.keys(), ...BASE_TYPES.keys(), "Tuple", "Ref", "Vect"];
    const place = datum.kind === "list" ? datum.items[0] : datum;
    return reject(place.span, `there is no type ${name}`, suggestion(name, known) ?? TYPE_FORMS);
  }
}

/** @param params those of the alias or datatype that the type is part of */
export function parseType(datum: Datum, names: TypeNames, params: readonly string[] = []): Type {
  return new TypeParser(names).parse(datum, params);
}
