/**
 * A program's files to one list of items for each module, every module after those that it imports.
 * This reads no file itself: it asks the resolver.
 */

import { Features } from "../../ir/features.js";
import { BUILT_IN_DATATYPES } from "../../ir/types/datatype.js";
import type { Constructor, Datatype, Type } from "../../ir/types/type.js";
import type { Dialect } from "../../options.js";
import { type Diagnostics, reject } from "../../report/diagnostic.js";
import { Source, type Span } from "../../report/source.js";
import { render } from "../../support/pretty.js";
import { docOf, isForm, type SymbolDatum } from "./datum.js";
import { type DeclaredTypes, declareTypes } from "./declare-types.js";
import { partsOfDefinition } from "./definition.js";
import { Doubts } from "./doubts.js";
import { parseWaitingExpressions, spellOutDeclaration } from "./extension-declarations.js";
import { Library, type OpenFile, type PreludeFile } from "./library.js";
import { warnOfSignature } from "./misreadings.js";
import { listedName, partsOfModule } from "./module-form.js";
import {
  interfaceOf,
  type ModuleInterface,
  mergeOffers,
  type Offer,
  TYPE_NAMES,
  VALUE_NAMES,
} from "./module-interface.js";
import { outlineDefinition, outlinesOf } from "./outline.js";
import { isBuiltIn, parseExpression } from "./parse.js";
import { type Datum, type ListDatum, read } from "./reader.js";
import { declaredBy, standInFor } from "./recovery.js";
import { Scope } from "./scope.js";
import { classify, type TopItem, withUnknownDeclarations } from "./top-level.js";
import type { Binder, Item } from "./tree.js";
import { type TypeName, TypeNames } from "./type-names.js";

/**
 * Gives the module that `importer` means by `name`, or the reason why it cannot. It must give the same object
 * each time for one file, the entry file included.
 */
export type Resolver = (name: string, importer: Source) => Source | { readonly failure: string };

export const NO_IMPORTS: Resolver = () => ({ failure: "No other modules were supplied." });

export interface LoadedProgram {
  /** The first is what the program uses of the standard library. */
  readonly modules: readonly (readonly Item[])[];
  readonly datatypes: readonly Datatype[];
  /** The body of each alias. */
  readonly templates: readonly Type[];
  /** The declaration that each `#:from` stands for. */
  readonly derived: readonly Datum[];
  readonly features: Features;
  /** Whether the entry module has exports, and those of them that are values. */
  readonly isLibrary: boolean;
  readonly exports: readonly Binder[];
  /** The constructors that the entry module sees. */
  readonly constructors: readonly Constructor[];
}

const NOWHERE: Span = { source: new Source("built in", ""), start: 0, end: 0 };

const BUILT_IN_CONSTRUCTORS = BUILT_IN_DATATYPES.flatMap(({ constructors }) =>
  constructors.map((ctor): Binder => ({ name: ctor.name, span: NOWHERE, ctor })),
);

/** What a host can see of the entry module. */
type Entry = Pick<LoadedProgram, "isLibrary" | "exports" | "constructors">;

/** For an entry module that cannot be read. */
const NO_ENTRY: Entry = { isLibrary: false, exports: [], constructors: [] };

interface ParsedModule {
  readonly exports: readonly SymbolDatum[];
  readonly scope: Scope;
}

function entryOf({ exports, scope }: ParsedModule): Entry {
  const exported = exports.map(({ name }) => scope.find(name)).filter((binder) => binder !== undefined);
  const values = exported.filter(({ ctor, isStandIn }) => !ctor && !isStandIn);
  const constructors = scope.names().map((name) => scope.find(name)?.ctor);
  return {
    isLibrary: exports.length > 0,
    exports: [...new Set(values)],
    constructors: constructors.filter((ctor) => ctor !== undefined),
  };
}

function typesDeclaredIn(items: readonly TopItem[]): Set<string> {
  const names = new Set<string>();
  for (const { kind, datum } of items) {
    const type = kind === "type" ? declaredBy(datum).type : undefined;
    if (type) names.add(type.name);
  }
  return names;
}

class Loader {
  private readonly modules: (readonly Item[])[] = [];
  private readonly loaded = new Map<Source, ModuleInterface | undefined>();
  private readonly loading: Source[] = [];
  private readonly datatypes = [...BUILT_IN_DATATYPES];
  private readonly templates: Type[] = [];
  private readonly derived: Datum[] = [];
  private readonly features = new Features();
  private readonly library: Library;
  /** The last module to be finished, which in the end is the entry. */
  private latest?: ParsedModule;

  constructor(
    private readonly resolve: Resolver,
    private readonly diagnostics: Diagnostics,
    private readonly dialect: Dialect,
  ) {
    this.library = new Library((data, file) => this.openLibraryFile(data, file), dialect);
  }

  program(entry: Source): LoadedProgram {
    this.load(entry);
    const { features, datatypes, templates, derived, latest } = this;
    const modules = [this.library.items(features), ...this.modules];
    return { modules, datatypes, templates, derived, features, ...(latest ? entryOf(latest) : NO_ENTRY) };
  }

  /** Gives nothing if the action finds an error. */
  private attempt<T>(action: () => T): T | undefined {
    return this.diagnostics.attempt<T | undefined>(action, () => undefined);
  }

  /** Gives nothing if the module cannot be read. */
  private load(source: Source): ModuleInterface | undefined {
    if (!this.loaded.has(source)) {
      this.loading.push(source);
      const parsed = this.attempt(() => this.parse(source));
      this.loaded.set(source, parsed);
      this.loading.pop();
    }
    return this.loaded.get(source);
  }

  private import({ name, span }: SymbolDatum): ModuleInterface | undefined {
    const found = this.resolve(name, span.source);
    if (!(found instanceof Source)) return reject(span, `cannot import ${name}`, found.failure);
    const start = this.loading.indexOf(found);
    if (start < 0) return this.load(found);
    const cycle = [...this.loading.slice(start), found].map((source) => source.name).join(" → ");
    const note = "Move what they share to a module that each imports.";
    return reject(span, `modules import each other in a cycle: ${cycle}`, note);
  }

  private importAll(imports: readonly Datum[], doubts: Doubts): Offer[] {
    const offers: Offer[] = [];
    for (const datum of imports) {
      const offered = this.attempt(() => this.import(listedName(datum)));
      if (offered) {
        doubts.inherit(offered.doubts);
        offers.push({ ...offered, from: listedName(datum) });
      } else {
        doubts.addEverything();
      }
    }
    return offers;
  }

  /** Spells out each declaration that stands for another, and lists those where that finds an error. */
  private spellOut(written: readonly TopItem[], types: TypeNames): { items: TopItem[]; failed: Set<Datum> } {
    const file = written.map(({ datum }) => datum);
    const failed = new Set<Datum>();
    const items = written.map((item) => {
      if (item.kind !== "type") return item;
      const datum = this.attempt(() => spellOutDeclaration(item.datum, file, types));
      if (!datum) failed.add(item.datum);
      else if (datum !== item.datum) this.derived.push(datum);
      return { ...item, datum: datum ?? item.datum };
    });
    return { items, failed };
  }

  /** Fills `types` with the module's imported types and its own, and gives its items. */
  private declare(
    body: readonly Datum[],
    offers: readonly Offer[],
    types: TypeNames,
  ): { items: TopItem[]; declared: DeclaredTypes } {
    const written = classify(body);
    const imported = mergeOffers(offers, TYPE_NAMES, typesDeclaredIn(written), this.diagnostics);
    for (const [name, meaning] of imported) types.set(name, meaning);
    const spelledOut = this.spellOut(written, types);
    const isOutside = (name: string): boolean =>
      isBuiltIn(name) ||
      BUILT_IN_CONSTRUCTORS.some((ctor) => ctor.name === name) ||
      offers.some(({ values }) => values.has(name));
    const items = withUnknownDeclarations(spelledOut.items, isOutside, types.doubts);
    const forms: ListDatum[] = [];
    const failed: ListDatum[] = [];
    for (const { kind, datum } of items) {
      if (kind === "type" && !spelledOut.failed.has(datum)) forms.push(datum);
      else if (kind === "type" || kind === "unknown") failed.push(datum);
    }
    const declared = declareTypes(forms, types, this.datatypes, this.diagnostics, { failed });
    for (const template of declared.templates) this.templates.push(template);
    return { items, declared };
  }

  private parse(source: Source): ModuleInterface {
    const { diagnostics } = this;
    const { imports, exports: listed, body } = partsOfModule(read(source));
    const doubts = new Doubts(body);
    const offers = this.importAll(imports, doubts);
    const types = this.newTypeNames(doubts);
    const { items, declared } = this.declare(body, offers, types);

    // The names of the values. Each group that enters the scope hides those before it.
    const scope = new Scope(types, diagnostics, (name, span) => this.library.value(name, span));
    const outlines = items.flatMap((item) => {
      const made = outlinesOf(item, scope);
      for (const { binder } of made) if (binder) source.noteDefinition(binder.name, item.datum.span);
      return made;
    });
    const defined = outlines.map(({ binder }) => binder).filter((binder) => binder !== undefined);
    const own = defined.concat(declared.constructors).sort((a, b) => a.span.start - b.span.start);
    const ownNames = new Set([...own, ...declared.lost].map(({ name }) => name));
    scope.enter(BUILT_IN_CONSTRUCTORS);
    scope.enter([...mergeOffers(offers, VALUE_NAMES, ownNames, diagnostics).values()]);
    for (const name of declared.lost) scope.enter([standInFor(name)]);
    scope.enter(own);
    for (const { from, withheld } of offers) for (const name of withheld) scope.withheld.set(name, from.name);
    scope.beginLocals();

    // The expressions.
    parseWaitingExpressions(scope, parseExpression);
    for (const datum of body) warnOfSignature(datum, (name) => scope.find(name), diagnostics);
    this.modules.push(outlines.map(({ binder, parse }) => ({ binder, init: parse() })));

    const exports = listed.map((datum) => this.attempt(() => listedName(datum))).filter((name) => name !== undefined);
    if (exports.length < listed.length) doubts.add(ownNames);
    this.latest = { exports, scope };
    return interfaceOf(exports, scope, own);
  }

  private newTypeNames(doubts?: Doubts): TypeNames {
    const library = (name: string, span: Span): TypeName | undefined =>
      this.features.onBehalfOf(span, () => this.library.type(name));
    return new TypeNames(this.features, library, this.dialect, doubts);
  }

  private openLibraryFile(data: readonly Datum[], file: PreludeFile): OpenFile {
    const { body } = partsOfModule(data);
    const types = this.newTypeNames();
    const declarations = body.filter((datum) => isForm(datum, "define-data"));
    const { constructors } = declareTypes(declarations, types, this.datatypes, this.diagnostics, { isInLibrary: true });
    const definitions = new Map<string, ListDatum>();
    for (const datum of body.filter((each) => isForm(each, "define"))) {
      const { name } = partsOfDefinition(datum);
      if (name?.kind === "symbol") definitions.set(name.name, datum);
    }
    // One definition is parsed in the middle of another, so each has a scope of its own.
    const outline: OpenFile["outline"] = (definition) => {
      const own = this.newTypeNames();
      for (const [name, meaning] of types) own.set(name, meaning);
      const provided = (name: string, span: Span): Binder | undefined => this.library.value(name, span, file);
      const scope = new Scope(own, this.diagnostics, provided, true);
      scope.enter(BUILT_IN_CONSTRUCTORS.concat(constructors));
      return outlineDefinition(definition, scope);
    };
    return { types, definitions, outline };
  }
}

export function loadProgram(
  entry: Source,
  resolve: Resolver,
  diagnostics: Diagnostics,
  dialect: Dialect,
): LoadedProgram {
  return new Loader(resolve, diagnostics, dialect).program(entry);
}

/** The declarations that the compiler has written for the program, as source text. */
export function showDerived({ derived }: LoadedProgram): string {
  return derived.map((declaration) => `${render(docOf(declaration))}\n`).join("");
}
