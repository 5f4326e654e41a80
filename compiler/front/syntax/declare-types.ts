/** `define-type` and `define-data`. All those of one module see each other. */

import { baseOf, withoutContracts } from "../../extensions/contracts/types.js";
import { checkWitnesses } from "../../extensions/polymorphism/parse-type.js";
import { showPlace } from "../../ir/failure.js";
import { findVariance, parameter } from "../../ir/types/datatype.js";
import type { Annotation } from "../../ir/types/spelling.js";
import { type Datatype, DYN, type Type } from "../../ir/types/type.js";
import { type Diagnostics, giveUp, reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { numberOf } from "../../support/collections.js";
import { components } from "../../support/graph.js";
import { nodesOf } from "../../support/regular.js";
import { isForm, leadingSymbol, namedPart, type SymbolDatum } from "./datum.js";
import {
  checkLikeItsBase,
  DATA_USAGE,
  declareConstructor,
  declareLikeness,
  outlineData,
  type ReadType,
  symbolIn,
  type WrittenDatatype,
} from "./declare-data.js";
import { checkNoDot } from "./misreadings.js";
import { applicationOf, isRec, parseSpelling, parseType, quantifierOf, type Terms } from "./parse-type.js";
import { type Datum, isSymbol, type ListDatum } from "./reader.js";
import { declaredBy, doubtDeclaration } from "./recovery.js";
import type { Binder } from "./tree.js";
import { type Alias, BROKEN, type TypeName, type TypeNames } from "./type-names.js";
import { looksLikeVariable } from "./unknown-type.js";

const ALIAS_USAGE = "The form is (define-type Name T) or (define-type (Name X ...) T).";

interface Declaration {
  readonly form: ListDatum;
  readonly name: string;
  readonly span: Span;
  readonly params: readonly string[];
  readonly meaning: Alias | Datatype;
  /** The types written in it. */
  readonly written: readonly Datum[];
  readonly datatype?: WrittenDatatype;
}

function outline(form: ListDatum, datatypes: Datatype[]): Declaration {
  const [keyword, header, ...rest] = form.items;
  const usage = isSymbol(keyword, "define-type") ? ALIAS_USAGE : DATA_USAGE;
  const [first, ...others] = header?.kind === "list" ? header.items : [header];
  const symbol = symbolIn(first, form, usage);
  checkNoDot(others, "names");
  const { name, span } = symbol;
  const names = others.map(
    (param) => symbolIn(usage === DATA_USAGE ? (namedPart(param).name ?? param) : param, form, usage).name,
  );
  const repeated = others.find((_, i) => names.indexOf(names[i]) < i);
  if (repeated) reject(repeated.span, `${name} has two parameters of this name`);
  if (usage === ALIAS_USAGE) {
    if (rest.length !== 1) reject(form.span, "expected a name and one type", usage);
    const meaning = { id: numberOf(form), name, place: showPlace(span), params: names, body: rest[0], definition: DYN };
    return { form, name, span, params: names, meaning, written: rest };
  }
  const datatype = outlineData(symbol, others, rest, datatypes);
  const written = datatype.constructors.flatMap(({ fields }) => fields.map(({ type }) => type));
  return { form, name, span, params: datatype.base ? [] : names, meaning: datatype.data, written, datatype };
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
  /** The constructors that declarations with errors were meant to define. */
  readonly lost: readonly SymbolDatum[];
  /** Each alias's body. */
  readonly templates: readonly Type[];
}

function isAlias(declaration: Declaration): declaration is Declaration & { readonly meaning: Alias } {
  return "body" in declaration.meaning;
}

/** A declaration with an error is set aside, and checking goes on without what it defines. */
class Declarer {
  private readonly own = new Map<string, Declaration>();
  private readonly types = new Map<string, TypeName>();
  private readonly lost: SymbolDatum[] = [];
  /** Those that break the rule for recursion. Their types are not read, since that might not end. */
  private readonly irregular = new Set<Declaration>();
  private readonly parsed: (readonly [Type, Span])[] = [];

  constructor(
    private readonly names: TypeNames,
    private readonly diagnostics: Diagnostics,
  ) {}

  private name(name: string, meaning: TypeName): void {
    this.types.set(name, meaning);
    this.names.set(name, meaning);
  }

  setAside(form: ListDatum): void {
    const { type, values } = declaredBy(form);
    if (type) this.name(type.name, BROKEN);
    for (const value of values) this.lost.push(value);
    doubtDeclaration(form, this.names.doubts);
  }

  private attempt(form: ListDatum, action: () => void): boolean {
    const succeeded = this.diagnostics.succeeds(action);
    if (!succeeded) this.setAside(form);
    return succeeded;
  }

  outline(form: ListDatum, datatypes: Datatype[]): void {
    this.attempt(form, () => {
      const declaration = outline(form, datatypes);
      const { name, span, meaning } = declaration;
      const earlier = this.own.get(name);
      if (earlier) reject(span, `the type ${name} is defined twice`, "It is first defined here:", earlier.span);
      this.own.set(name, declaration);
      this.name(name, meaning);
    });
  }

  private usesOf({ written, params }: Declaration): [Declaration, Datum][] {
    return written
      .flatMap((type) => namesIn(type, params))
      .flatMap((datum) => {
        const used = this.own.get(applicationOf(datum)?.name ?? "");
        return used ? [[used, datum]] : [];
      });
  }

  private usedBy(user: Declaration): Declaration[] {
    return this.usesOf(user).map(([used]) => used);
  }

  private findUnboundVariables(): void {
    for (const { name, written, params, datatype } of this.own.values()) {
      const symbols = written.flatMap((type) => namesIn(type, params)).filter((datum) => datum.kind === "symbol");
      const unbound = symbols.find((symbol) => looksLikeVariable(symbol.name) && !this.names.has(symbol.name));
      if (unbound && !datatype?.base) this.names.doubts.unboundVariables.set(name, unbound);
    }
  }

  private checkRecursion(): void {
    for (const cycle of components(this.own.values(), (user) => this.usedBy(user))) {
      const members = new Set(cycle);
      for (const user of cycle) {
        for (const [used, datum] of this.usesOf(user).filter(([other]) => members.has(other)))
          if (!this.diagnostics.succeeds(() => checkRepeatsParameters(user, used, datum))) this.irregular.add(user);
      }
    }
  }

  private parse(user: Declaration, datum: Datum, terms?: Terms): Type {
    if (this.irregular.has(user)) giveUp();
    const type = parseType(datum, this.names, user.params, terms);
    this.parsed.push([type, datum.span]);
    return type;
  }

  /** A field with an error is read as Dyn. If it looks like no type at all, even the number of fields is in doubt. */
  private readerFor(user: Declaration): ReadType {
    return (datum, terms) =>
      this.diagnostics.attempt<Annotation>(
        () => ({
          type: this.parse(user, datum, terms),
          spelling: parseSpelling(datum, this.names, user.params, terms),
        }),
        () => (/^(\p{Lu}|->)/u.test(leadingSymbol(datum)?.name ?? "") ? { type: DYN } : giveUp()),
      );
  }

  private declareAliases(): void {
    const aliases = [...this.own.values()].filter(isAlias);
    for (const cycle of components(aliases, (user) => this.usedBy(user).filter(isAlias))) {
      const templates = new Map<Alias, Type>();
      for (const alias of cycle)
        this.attempt(alias.form, () => templates.set(alias.meaning, this.parse(alias, alias.meaning.body)));
      for (const [alias, template] of templates) {
        alias.template = template;
        alias.isNamed =
          alias.params.length === 0 || alias.params.every((_, i) => nodesOf(template).includes(parameter(i)));
      }
      for (const [alias, template] of templates)
        this.diagnostics.succeeds(() => {
          alias.definition = parseSpelling(alias.body, this.names, alias.params) ?? template;
        });
    }
  }

  /** Gives its constructors, or none if it has an error. */
  private declareConstructors(user: Declaration, datatype: WrittenDatatype): Binder[] {
    const binders: Binder[] = [];
    const declare = (): void => {
      for (const written of datatype.constructors) {
        const ctor = declareConstructor(datatype, written, this.names, this.readerFor(user));
        binders.push({ name: ctor.name, span: written.name.span, ctor });
      }
    };
    if (this.attempt(user.form, declare)) return binders;
    datatype.data.constructors.length = 0;
    return [];
  }

  /** A base must have its constructors before what is like it gets its own. */
  private declareDatatypes(): Binder[] {
    const all = [...this.own.values()].flatMap((user) => (user.datatype ? { user, datatype: user.datatype } : []));
    const alike = all.filter(({ user, datatype }) => {
      const { base, data } = datatype;
      if (!base) return false;
      this.names.features.note("contracts", base.span);
      if (!this.attempt(user.form, () => declareLikeness(datatype, this.names, this.readerFor(user)))) return false;
      this.parsed.push([baseOf({ data }), base.span]);
      return true;
    });
    const sound = [...all.filter(({ datatype }) => !datatype.base), ...alike];
    const constructors = sound.flatMap(({ user, datatype }) => this.declareConstructors(user, datatype));
    for (const { data, constructors: written } of alike.map(({ datatype }) => datatype)) {
      for (const ctor of data.constructors)
        this.diagnostics.succeeds(() => checkLikeItsBase(ctor, (i) => written[ctor.tag].fields[i].type.span));
    }
    findVariance(all.map(({ datatype }) => datatype.data));
    return constructors;
  }

  /** An alias is read before the datatypes that it mentions, so it may turn out to rest on one that is set aside. */
  private setAsideDependents(): void {
    const isBroken = ({ data }: Type): boolean => data !== undefined && this.types.get(data.name) === BROKEN;
    for (const { form, meaning } of [...this.own.values()].filter(isAlias))
      if (meaning.template && nodesOf(meaning.template).some(isBroken)) this.setAside(form);
  }

  finish(): DeclaredTypes {
    this.findUnboundVariables();
    this.checkRecursion();
    this.declareAliases();
    const constructors = this.declareDatatypes();
    const { doubts } = this.names;
    for (const [name, variable] of doubts.unboundVariables) {
      if (this.diagnostics.hasErrors && doubts.unknownTypesAround(variable.span).has(variable.name))
        this.name(name, BROKEN);
    }
    doubts.unboundVariables.clear();
    if (this.diagnostics.hasErrors) this.setAsideDependents();
    // A module is given up if no cast on one of its types would end.
    if (this.names.features.firstUse("polymorphism"))
      for (const [type, span] of this.parsed) checkWitnesses(withoutContracts(type), span);
    const templates = [...this.own.values()].filter(isAlias).flatMap(({ meaning }) => meaning.template ?? []);
    return { types: this.types, constructors, lost: this.lost, templates };
  }
}

/**
 * Adds a module's own types to `names`, and its datatypes to those of the program.
 * @param failed the declarations that are already known to have errors
 */
export function declareTypes(
  forms: readonly ListDatum[],
  names: TypeNames,
  datatypes: Datatype[],
  diagnostics: Diagnostics,
  failed: readonly ListDatum[] = [],
): DeclaredTypes {
  const declarer = new Declarer(names, diagnostics);
  for (const form of failed) declarer.setAside(form);
  for (const form of forms) declarer.outline(form, datatypes);
  return declarer.finish();
}
