/**
 * `define-type` and `define-data`. All those of one module see each other, so they are declared in steps: all the
 * names, then the aliases, and then the constructors.
 */

import { showPlace } from "../../ir/failure.js";
import { findVariance, parameter } from "../../ir/types/datatype.js";
import { Later } from "../../ir/types/later.js";
import type { Annotation } from "../../ir/types/spelling.js";
import { type Datatype, DYN, type Type } from "../../ir/types/type.js";
import { type Diagnostics, giveUp, reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { numberOf } from "../../support/collections.js";
import { components } from "../../support/graph.js";
import { nodesOf } from "../../support/regular.js";
import { leadingSymbol, type SymbolDatum } from "./datum.js";
import {
  type AliasDeclaration,
  checkRepeatsParameters,
  type DataDeclaration,
  type Declaration,
  mentionsOf,
  outlineDeclaration,
} from "./declaration.js";
import { declareConstructors } from "./declare-data.js";
import { checkExtensionConstructor, declareDataHeader, type ExtensionData } from "./extension-declarations.js";
import { checkCastsEnd } from "./extension-types.js";
import { parseSpelling, parseType } from "./parse-type.js";
import type { Datum, ListDatum } from "./reader.js";
import { declaredBy, doubtDeclaration } from "./recovery.js";
import type { Binder } from "./tree.js";
import { BROKEN, type TypeName, type TypeNames } from "./type-names.js";
import { looksLikeVariable } from "./unknown-type.js";
import type { ReadType } from "./written-data.js";
import { applicationOf, type Terms } from "./written-type.js";

export interface DeclaredTypes {
  readonly constructors: readonly Binder[];
  /** The constructors that declarations with errors were meant to define. */
  readonly lost: readonly SymbolDatum[];
  /** Each alias's body. */
  readonly templates: readonly Type[];
}

function usesEveryParameter(params: readonly string[], template: Type): boolean {
  return params.every((_, i) => nodesOf(template).includes(parameter(i)));
}

function looksLikeType(datum: Datum): boolean {
  return /^(\p{Lu}|->)/u.test(leadingSymbol(datum)?.name ?? "");
}

/** A declaration with an error is set aside, and checking goes on without what it defines. */
class Declarer {
  private readonly own = new Map<string, Declaration>();
  /** What each of the module's own names means so far. */
  private readonly meanings = new Map<string, TypeName>();
  private readonly templates = new Map<Declaration, Type>();
  private readonly lost: SymbolDatum[] = [];
  /** Those that break the rule for recursion. Their types are not read, since that might not end. */
  private readonly irregular = new Set<Declaration>();
  private readonly parsed: { readonly type: Type; readonly span: Span }[] = [];

  constructor(
    private readonly names: TypeNames,
    private readonly diagnostics: Diagnostics,
  ) {}

  private name(name: string, meaning: TypeName): void {
    this.meanings.set(name, meaning);
    this.names.set(name, meaning);
  }

  setAside(form: ListDatum): void {
    const { type, values } = declaredBy(form);
    if (type) this.name(type.name, BROKEN);
    for (const value of values) this.lost.push(value);
    doubtDeclaration(form, this.names.doubts);
  }

  /** Gives nothing, and sets the declaration aside, if the action finds an error. */
  private attempt<T>(form: ListDatum, action: () => T): T | undefined {
    return this.diagnostics.attempt<T | undefined>(action, () => {
      this.setAside(form);
      return undefined;
    });
  }

  outline(form: ListDatum, datatypes: Datatype[], isInLibrary: boolean): void {
    this.attempt(form, () => {
      const declaration = outlineDeclaration(form, { number: datatypes.length, isInLibrary });
      const { name, span } = declaration;
      const earlier = this.own.get(name);
      if (earlier) reject(span, `the type ${name} is defined twice`, "It is first defined here:", earlier.span);
      this.own.set(name, declaration);
      this.name(name, declaration.kind === "alias" ? declaration.alias : declaration.data);
      if (declaration.kind === "data") datatypes.push(declaration.data);
    });
  }

  private aliases(): AliasDeclaration[] {
    return [...this.own.values()].filter((declaration) => declaration.kind === "alias");
  }

  /** Its mentions of the module's own types. */
  private usesOf(user: Declaration): { used: Declaration; mention: Datum }[] {
    const uses = [];
    for (const mention of mentionsOf(user)) {
      const used = this.own.get(applicationOf(mention)?.name ?? "");
      if (used) uses.push({ used, mention });
    }
    return uses;
  }

  private usedBy(user: Declaration): Declaration[] {
    return this.usesOf(user).map(({ used }) => used);
  }

  /** Notes the declarations that seem to lack a type parameter. */
  private findUnboundVariables(): void {
    for (const declaration of this.own.values()) {
      if (declaration.kind === "data" && declaration.outline.kind !== "plain") continue;
      const symbols = mentionsOf(declaration).filter((datum) => datum.kind === "symbol");
      const unbound = symbols.find(({ name }) => looksLikeVariable(name) && !this.names.has(name));
      if (unbound) this.names.doubts.unboundVariables.set(declaration.name, unbound);
    }
  }

  /** Sets aside those of them whose variable has been reported. */
  private settleUnboundVariables(): void {
    const { doubts } = this.names;
    for (const [name, variable] of doubts.unboundVariables) {
      if (this.diagnostics.hasErrors && doubts.unknownTypesAround(variable.span).has(variable.name))
        this.name(name, BROKEN);
    }
    doubts.unboundVariables.clear();
  }

  private checkRecursion(): void {
    for (const cycle of components(this.own.values(), (user) => this.usedBy(user))) {
      const members = new Set(cycle);
      for (const user of cycle) {
        for (const { used, mention } of this.usesOf(user)) {
          if (!members.has(used)) continue;
          if (!this.diagnostics.succeeds(() => checkRepeatsParameters(user, used, mention))) this.irregular.add(user);
        }
      }
    }
  }

  private parse(user: Declaration, datum: Datum, terms?: Terms): Type {
    if (this.irregular.has(user)) giveUp();
    const type = parseType(datum, this.names, user.params, terms);
    this.parsed.push({ type, span: datum.span });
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
        () => (looksLikeType(datum) ? { type: DYN } : giveUp()),
      );
  }

  /** Aliases that are recursive with each other. Their spellings may name each other, so those are read last. */
  private declareAliases(cycle: readonly AliasDeclaration[]): void {
    const read: { declaration: AliasDeclaration; template: Type; definition: Later<Type> }[] = [];
    for (const declaration of cycle) {
      const template = this.attempt(declaration.form, () => this.parse(declaration, declaration.alias.body));
      if (template) read.push({ declaration, template, definition: new Later(`the spelling of ${declaration.name}`) });
    }
    for (const { declaration, template, definition } of read) {
      const { form, name, span, params, alias } = declaration;
      const named = { id: numberOf(form), name, place: showPlace(span), params, definition };
      const spelledAs = usesEveryParameter(params, template) ? named : undefined;
      this.templates.set(declaration, template);
      // A name that is defined twice stays set aside.
      if (this.meanings.get(name) === alias) this.name(name, { params, template, spelledAs });
    }
    for (const { declaration, template, definition } of read) {
      const spell = (): Type => parseSpelling(declaration.alias.body, this.names, declaration.params) ?? template;
      definition.close(this.diagnostics.attempt(spell, () => DYN));
    }
  }

  /** Gives whether it has no error. */
  private declareHeader(user: DataDeclaration, outline: ExtensionData): boolean {
    const restsOn = this.attempt(user.form, () => declareDataHeader(outline, this.names, this.readerFor(user)));
    if (restsOn) this.parsed.push(restsOn);
    return restsOn !== undefined;
  }

  /** The plain ones get their constructors first, since the others rest on them. */
  private declareDatatypes(): Binder[] {
    const all = [...this.own.values()].filter((declaration) => declaration.kind === "data");
    const plain = all.filter(({ outline }) => outline.kind === "plain");
    const extended: { user: DataDeclaration; outline: ExtensionData }[] = [];
    for (const user of all) {
      const { outline } = user;
      if (outline.kind !== "plain" && this.declareHeader(user, outline)) extended.push({ user, outline });
    }
    const constructors = [...plain, ...extended.map(({ user }) => user)].flatMap(
      (user) => this.attempt(user.form, () => declareConstructors(user, this.names, this.readerFor(user))) ?? [],
    );
    for (const { user, outline } of extended) {
      for (const ctor of user.data.constructors)
        this.diagnostics.succeeds(() => checkExtensionConstructor(ctor, outline));
    }
    findVariance(all.map(({ data }) => data));
    return constructors;
  }

  /** An alias is read before the datatypes that it mentions, so it may turn out to rest on one that is set aside. */
  private setAsideAliasesOfBroken(): void {
    const isBroken = ({ data }: Type): boolean => data !== undefined && this.meanings.get(data.name) === BROKEN;
    for (const alias of this.aliases()) {
      const template = this.templates.get(alias);
      if (template && nodesOf(template).some(isBroken)) this.setAside(alias.form);
    }
  }

  finish(): DeclaredTypes {
    this.findUnboundVariables();
    this.checkRecursion();
    const aliasesUsedBy = (user: Declaration): AliasDeclaration[] =>
      this.usedBy(user).filter((used) => used.kind === "alias");
    for (const cycle of components(this.aliases(), aliasesUsedBy)) this.declareAliases(cycle);
    const constructors = this.declareDatatypes();
    this.settleUnboundVariables();
    if (this.diagnostics.hasErrors) this.setAsideAliasesOfBroken();
    // An error here gives up the whole module.
    for (const { type, span } of this.parsed) checkCastsEnd(type, span, this.names.features);
    const templates = this.aliases().map((alias) => this.templates.get(alias));
    return { constructors, lost: this.lost, templates: templates.filter((template) => template !== undefined) };
  }
}

interface DeclareOptions {
  /** The declarations that are already known to have errors. */
  readonly failed?: readonly ListDatum[];
  readonly isInLibrary?: boolean;
}

/** Adds a module's own types to `names`, and its datatypes to those of the program. */
export function declareTypes(
  forms: readonly ListDatum[],
  names: TypeNames,
  datatypes: Datatype[],
  diagnostics: Diagnostics,
  { failed = [], isInLibrary = false }: DeclareOptions = {},
): DeclaredTypes {
  const declarer = new Declarer(names, diagnostics);
  for (const form of failed) declarer.setAside(form);
  for (const form of forms) declarer.outline(form, datatypes, isInLibrary);
  return declarer.finish();
}
