/** `define-type` and `define-data`. All those of one module see each other. */
import { type Diagnostics, reject } from "../report/diagnostic.js";
import type { Span } from "../report/source.js";
import { components } from "../support/graph.js";
import { addConstructor, findVariance, newDatatype } from "../types/datatype.js";
import { type Datatype, DYN, type Type } from "../types/type.js";
import { checkFieldCount, MOST_DATATYPES } from "./limits.js";
import { applicationOf, isRec, parseType, quantifierOf } from "./parse-type.js";
import { checkWitnesses } from "./quantified-types.js";
import { type Datum, isSymbol, type ListDatum } from "./reader.js";
import type { Binder } from "./tree.js";
import type { Alias, TypeName, TypeNames } from "./type-names.js";

const ALIAS_USAGE = "The form is (define-type Name T) or (define-type (Name X ...) T).";
const DATA_USAGE = "The form is (define-data Name (Ctor F ...) ...), or with (Name X ...). A field is T or [name : T].";

interface Declaration {
  readonly name: string;
  readonly span: Span;
  readonly params: readonly string[];
  readonly meaning: TypeName;
  /** The types written in it. */
  readonly written: readonly Datum[];
  readonly constructors: readonly { readonly name: string; readonly span: Span; readonly fields: readonly Datum[] }[];
}

function nameIn(datum: Datum | undefined, around: Datum, usage: string): string {
  return datum?.kind === "symbol" ? datum.name : reject((datum ?? around).span, "expected a name", usage);
}

function outline(form: ListDatum, datatypes: Datatype[]): Declaration {
  const [keyword, header, ...rest] = form.items;
  const usage = isSymbol(keyword, "define-type") ? ALIAS_USAGE : DATA_USAGE;
  const [first, ...others] = header?.kind === "list" ? header.items : [header];
  const name = nameIn(first, form, usage);
  const params = others.map((param) => nameIn(param, form, usage));
  const repeated = others.find((_, i) => params.indexOf(params[i]) < i);
  if (repeated) reject(repeated.span, `${name} has two parameters of this name`);
  const common = { name, span: first.span, params };
  if (usage === ALIAS_USAGE) {
    if (rest.length !== 1) reject(form.span, "expected a name and one type", usage);
    return { ...common, meaning: { params, body: rest[0] }, written: rest, constructors: [] };
  }
  const constructors = rest.map((datum) => {
    if (datum.kind !== "list") return reject(datum.span, "expected a constructor in brackets", usage);
    checkFieldCount(datum.items.length - 1, datum.span);
    const isNamed = (field: Datum): field is ListDatum =>
      field.kind === "list" && field.items.length === 3 && isSymbol(field.items[1], ":");
    const fields = datum.items.slice(1).map((field) => (isNamed(field) ? field.items[2] : field));
    return { name: nameIn(datum.items[0], datum, usage), span: datum.items[0].span, fields };
  });
  const number = datatypes.length;
  if (number >= MOST_DATATYPES) reject(first.span, `a program has at most ${MOST_DATATYPES} datatypes`);
  const meaning = newDatatype(name, params.length, number);
  datatypes.push(meaning);
  return { ...common, meaning, written: constructors.flatMap(({ fields }) => fields), constructors };
}

/** The parts of a written type that name a type, other than a variable. */
function namesIn(datum: Datum, bound: readonly string[]): Datum[] {
  if (datum.kind !== "list") return datum.kind === "symbol" && !bound.includes(datum.name) ? [datum] : [];
  const [, variable, ...body] = datum.items;
  if (isRec(datum) && variable?.kind === "symbol")
    return body.flatMap((part) => namesIn(part, [...bound, variable.name]));
  if (quantifierOf(datum) && variable?.kind === "list") {
    const inner = bound.concat(variable.items.flatMap((item) => (item.kind === "symbol" ? item.name : [])));
    return [datum as Datum].concat(body.flatMap((part) => namesIn(part, inner)));
  }
  const applied = applicationOf(datum);
  return (applied ? [datum as Datum] : []).concat(
    (applied?.args ?? datum.items).flatMap((part) => namesIn(part, bound)),
  );
}

/** Without this rule a type could have infinitely many different parts, and so could a cast between two. */
function checkRepeatsParameters(user: Declaration, used: Declaration, datum: Datum): void {
  const args = applicationOf(datum)?.args ?? [];
  const repeats = args.length === user.params.length && args.every((arg, i) => isSymbol(arg, user.params[i]));
  const isClosed = args.every((arg) =>
    namesIn(arg, []).every((inner) => !user.params.some((param) => isSymbol(inner, param))),
  );
  if (repeats || args.length !== used.params.length || args.length === 0) return;
  if (isClosed && user !== used && !("body" in used.meaning)) return;
  const note = user.params.length === args.length ? `Write (${[used.name, ...user.params].join(" ")}).` : undefined;
  reject(datum.span, `a recursive use of ${used.name} must repeat its parameters unchanged`, note);
}

export interface DeclaredTypes {
  readonly types: ReadonlyMap<string, TypeName>;
  readonly constructors: readonly Binder[];
}

/** Adds a module's own types to `names`, and its datatypes to those of the program. */
export function declareTypes(
  forms: readonly ListDatum[],
  names: TypeNames,
  datatypes: Datatype[],
  diagnostics: Diagnostics,
): DeclaredTypes {
  const own = new Map<string, Declaration>();
  for (const form of forms) {
    const declare = (): void => {
      const declaration = outline(form, datatypes);
      const earlier = own.get(declaration.name);
      if (earlier)
        reject(
          declaration.span,
          `the type ${earlier.name} is defined twice`,
          "It is first defined here:",
          earlier.span,
        );
      own.set(declaration.name, declaration);
      names.set(declaration.name, declaration.meaning);
    };
    diagnostics.attempt(declare, () => undefined);
  }
  const usesOf = ({ written, params }: Declaration): [Declaration, Datum][] =>
    written
      .flatMap((type) => namesIn(type, params))
      .flatMap((datum) => {
        const used = own.get(applicationOf(datum)?.name ?? "");
        return used ? [[used, datum]] : [];
      });
  const isAlias = ({ meaning }: Declaration): boolean => "body" in meaning;

  // What breaks the rule is read as Dyn, so that checking can go on.
  const broken = new Set<Declaration>();
  for (const cycle of components(own.values(), (user) => usesOf(user).map(([used]) => used))) {
    const members = new Set(cycle);
    for (const user of cycle) {
      for (const [used, datum] of usesOf(user).filter(([other]) => members.has(other))) {
        diagnostics.attempt<unknown>(
          () => checkRepeatsParameters(user, used, datum),
          () => broken.add(user),
        );
      }
    }
  }
  const parsed: (readonly [Type, Span])[] = [];
  const parse = (user: Declaration, datum: Datum): Type => {
    const type = broken.has(user)
      ? DYN
      : diagnostics.attempt(
          () => parseType(datum, names, user.params),
          () => DYN,
        );
    parsed.push([type, datum.span]);
    return type;
  };

  const aliases = [...own.values()].filter(isAlias);
  for (const cycle of components(aliases, (user) =>
    usesOf(user)
      .map(([used]) => used)
      .filter(isAlias),
  )) {
    const templates = cycle.map((alias) => parse(alias, alias.written[0]));
    for (const [i, alias] of cycle.entries()) (alias.meaning as Alias).template = templates[i];
  }
  const declared = [...own.values()].filter((declaration) => !isAlias(declaration));
  const constructors = declared.flatMap((declaration) =>
    declaration.constructors.map(({ name, span, fields }) => {
      const ctor = addConstructor(
        declaration.meaning as Datatype,
        name,
        fields.map((field) => parse(declaration, field)),
      );
      return { name, span, ctor };
    }),
  );
  findVariance(declared.map(({ meaning }) => meaning as Datatype));
  // A module with such a type is given up, since no cast on it would end.
  if (names.features.firstUse("polymorphism")) for (const [type, span] of parsed) checkWitnesses(type, span);
  return { types: new Map([...own].map(([name, { meaning }]) => [name, meaning])), constructors };
}
