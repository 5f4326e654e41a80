/** `define-type` and `define-data`. All those of one module see each other. */
import { type Diagnostics, reject } from "../report/diagnostic.js";
import type { Span } from "../report/source.js";
import { components } from "../support/graph.js";
import { bare } from "../types/contracts.js";
import { findVariance } from "../types/datatype.js";
import { type Datatype, DYN, type Type } from "../types/type.js";
import { isForm, namedPart } from "./datum.js";
import {
  checkLikeItsBase,
  DATA_USAGE,
  declareConstructor,
  declareLikeness,
  outlineData,
  symbolIn,
  type WrittenDatatype,
} from "./declare-data.js";
import { applicationOf, isRec, parseType, quantifierOf, type Terms } from "./parse-type.js";
import { checkWitnesses } from "./quantified-types.js";
import { type Datum, isSymbol, type ListDatum } from "./reader.js";
import type { Binder } from "./tree.js";
import type { Alias, TypeName, TypeNames } from "./type-names.js";

const ALIAS_USAGE = "The form is (define-type Name T) or (define-type (Name X ...) T).";

interface Declaration {
  readonly name: string;
  readonly span: Span;
  readonly params: readonly string[];
  readonly meaning: TypeName;
  /** The types written in it. */
  readonly written: readonly Datum[];
  readonly datatype?: WrittenDatatype;
}

function outline(form: ListDatum, datatypes: Datatype[]): Declaration {
  const [keyword, header, ...rest] = form.items;
  const usage = isSymbol(keyword, "define-type") ? ALIAS_USAGE : DATA_USAGE;
  const [first, ...others] = header?.kind === "list" ? header.items : [header];
  const symbol = symbolIn(first, form, usage);
  const { name, span } = symbol;
  const names = others.map(
    (param) => symbolIn(usage === DATA_USAGE ? (namedPart(param).name ?? param) : param, form, usage).name,
  );
  const repeated = others.find((_, i) => names.indexOf(names[i]) < i);
  if (repeated) reject(repeated.span, `${name} has two parameters of this name`);
  if (usage === ALIAS_USAGE) {
    if (rest.length !== 1) reject(form.span, "expected a name and one type", usage);
    return { name, span, params: names, meaning: { params: names, body: rest[0] }, written: rest };
  }
  const datatype = outlineData(symbol, others, rest, datatypes);
  const written = datatype.constructors.flatMap(({ fields }) => fields.map(({ type }) => type));
  return { name, span, params: datatype.base ? [] : names, meaning: datatype.data, written, datatype };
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
  if (isForm(datum, "Refine") && variable) return [datum as Datum].concat(namesIn(namedPart(variable).type, bound));
  const applied = namedPart(datum).name ? undefined : applicationOf(datum);
  return (applied ? [datum as Datum] : []).concat(
    (applied?.args ?? datum.items.slice(namedPart(datum).name ? 2 : 0)).flatMap((part) => namesIn(part, bound)),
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
  /** Each alias's body. */
  readonly templates: readonly Type[];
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
  const parse = (user: Declaration, datum: Datum, terms?: Terms): Type => {
    const type = broken.has(user)
      ? DYN
      : diagnostics.attempt(
          () => parseType(datum, names, user.params, terms),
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
  const declared = [...own.values()].flatMap((user) =>
    user.datatype ? { ...user.datatype, read: (datum: Datum, terms?: Terms) => parse(user, datum, terms) } : [],
  );
  // A module is given up if a `#:like` declaration is wrong, or if no cast on one of its types would end.
  for (const datatype of declared) {
    if (datatype.base) names.features.note("contracts", datatype.base.span);
    declareLikeness(datatype, datatype.read);
  }
  const made = [...declared.filter(({ base }) => !base), ...declared.filter(({ base }) => base)].flatMap((datatype) =>
    datatype.constructors.map((written) => ({
      written,
      ctor: declareConstructor(datatype, written, names, datatype.read),
    })),
  );
  for (const { ctor, written } of made) checkLikeItsBase(ctor, (i) => written.fields[i].type.span);
  findVariance(declared.map(({ data }) => data));
  if (names.features.firstUse("polymorphism")) for (const [type, span] of parsed) checkWitnesses(bare(type), span);
  return {
    types: new Map([...own].map(([name, { meaning }]) => [name, meaning])),
    constructors: made.map(({ ctor, written }) => ({ name: ctor.name, span: written.name.span, ctor })),
    templates: aliases.flatMap(({ meaning }) => (meaning as Alias).template ?? []),
  };
}
