/**
 * A program's files to one list of items for each module, every module after those that it imports.
 * This reads no file itself: it asks the resolver.
 */

import { withDerivation } from "../../extensions/contracts/parse/derive.js";
import { Features } from "../../ir/features.js";
import { BUILT_IN_DATATYPES } from "../../ir/types/datatype.js";
import type { Constructor, Datatype, Type } from "../../ir/types/type.js";
import type { Dialect } from "../../options.js";
import { type Diagnostics, reject } from "../../report/diagnostic.js";
import { Source, type Span } from "../../report/source.js";
import { nearest } from "../../report/suggest.js";
import { isForm } from "./datum.js";
import { type DeclaredTypes, declareTypes } from "./declare-types.js";
import { Doubts } from "./doubts.js";
import { Library, type OpenFile, type PreludeFile } from "./library.js";
import { warnOfSignature } from "./misreadings.js";
import { type Outline, outlineExtern, outlineItem, partsOfDefinition } from "./outline.js";
import { isBuiltIn, parseExpression, parseUnknownForm } from "./parse.js";
import { type Datum, isSymbol, read } from "./reader.js";
import { declaredBy, standInFor } from "./recovery.js";
import { Scope } from "./scope.js";
import { classify, type TopItem, withUnknownDeclarations } from "./top-level.js";
import type { Binder, Item } from "./tree.js";
import { BROKEN, type TypeName, TypeNames } from "./type-names.js";

/**
 * Gives the module that `importer` means by `name`, or the reason why it cannot. It must give the same object
 * each time for one file, the entry file included.
 */
export type Resolver = (name: string, importer: Source) => Source | { readonly failure: string };

export const NO_IMPORTS: Resolver = () => ({ failure: "No other modules were supplied." });

interface Name {
  readonly name: string;
  readonly span: Span;
}

interface Interface {
  readonly values: ReadonlyMap<string, Binder>;
  readonly types: ReadonlyMap<string, TypeName>;
  /** What the module defines and keeps to itself. */
  readonly withheld: readonly string[];
  readonly doubts: Doubts;
}

/** An import, and what it brings. */
type Offer = readonly [from: Name, offered: Interface];

const MODULE_USAGE = "The form is (module name (imports m ...) (exports x ...) Top ...), around the whole file.";

const NOWHERE: Span = { source: new Source("built in", ""), start: 0, end: 0 };
const BUILT_IN_CONSTRUCTORS = BUILT_IN_DATATYPES.flatMap(({ constructors }) =>
  constructors.map((ctor): Binder => ({ name: ctor.name, span: NOWHERE, ctor })),
);

interface Unwrapped {
  /** As they are written, so some may not be names. */
  readonly imports: readonly Datum[];
  readonly exports: readonly Datum[];
  readonly body: readonly Datum[];
}

function nameIn(datum: Datum): Name {
  return datum.kind === "symbol" ? datum : reject(datum.span, "expected a name", MODULE_USAGE);
}

/** Takes a file's `module` form apart. A file without one imports and exports nothing. */
function unwrap(data: readonly Datum[]): Unwrapped {
  const [form] = data;
  const parts = { imports: [] as Datum[], exports: [] as Datum[], body: data };
  if (data.length !== 1 || !isForm(form, "module")) return parts;
  if (form.items[1]?.kind !== "symbol")
    reject((form.items[1] ?? form).span, "expected the module's name", MODULE_USAGE);
  let at = 2;
  for (let clause = form.items[at]; isForm(clause, "imports") || isForm(clause, "exports"); clause = form.items[++at]) {
    const key = isSymbol(clause.items[0], "imports") ? "imports" : "exports";
    parts[key] = parts[key].concat(clause.items.slice(1));
  }
  return { ...parts, body: form.items.slice(at) };
}

function outlinesOf(item: TopItem, scope: Scope): Outline[] {
  switch (item.kind) {
    case "type":
      return [];
    case "extern":
      return [outlineExtern(item.datum, scope)];
    case "unknown":
      return [{ parse: () => parseUnknownForm(item.datum, item.keyword, scope) }];
    case "definition":
    case "expression":
      return [outlineItem(item.datum, item.kind === "definition", scope)];
  }
}

class Loader {
  readonly modules: (readonly Item[])[] = [];
  private readonly loaded = new Map<Source, Interface | undefined>();
  private readonly loading: Source[] = [];
  readonly datatypes = [...BUILT_IN_DATATYPES];
  readonly templates: Type[] = [];
  readonly derived: Datum[] = [];
  readonly features = new Features();
  readonly library: Library;
  /** The last module to be finished, which in the end is the entry. */
  entry?: { readonly exports: readonly Name[]; readonly scope: Scope };

  constructor(
    private readonly resolve: Resolver,
    private readonly primitives: ReadonlySet<string>,
    private readonly diagnostics: Diagnostics,
    private readonly dialect: Dialect,
  ) {
    this.library = new Library((data, file) => this.openLibraryFile(data, file), dialect);
  }

  /** Gives nothing if the module cannot be read. */
  load(source: Source): Interface | undefined {
    if (!this.loaded.has(source)) {
      this.loading.push(source);
      this.loaded.set(
        source,
        this.diagnostics.attempt(
          () => this.parse(source),
          () => undefined,
        ),
      );
      this.loading.pop();
    }
    return this.loaded.get(source);
  }

  private import({ name, span }: Name): Interface | undefined {
    const found = this.resolve(name, span.source);
    if (!(found instanceof Source)) return reject(span, `cannot import ${name}`, found.failure);
    const start = this.loading.indexOf(found);
    if (start < 0) return this.load(found);
    const cycle = [...this.loading.slice(start), found].map((source) => source.name).join(" → ");
    return reject(
      span,
      `modules import each other in a cycle: ${cycle}`,
      "Move what they share to a module that each imports.",
    );
  }

  /**
   * What the imports offer in one namespace. The module's own definitions settle a clash.
   * @param standIn takes the place of two meanings that clash
   */
  private merge<T>(
    offers: readonly (readonly [Name, ReadonlyMap<string, T>])[],
    own: { has(name: string): boolean },
    standIn: (meaning: T) => T,
  ): Map<string, T> {
    const merged = new Map<string, T>();
    const origins = new Map<string, Name>();
    const clashes = new Map<string, T>();
    for (const [from, offered] of offers) {
      for (const [name, meaning] of offered) {
        const other = origins.get(name);
        if (other && merged.get(name) !== meaning && !own.has(name)) {
          const message = `${name} is imported from both ${other.name} and ${from.name}`;
          this.diagnostics.error(from.span, message, "Rename it in one of them, or export it from only one.");
          clashes.set(name, standIn(meaning));
        }
        merged.set(name, meaning);
        origins.set(name, from);
      }
    }
    return new Map([...merged, ...clashes]);
  }

  private importAll(imports: readonly Datum[], doubts: Doubts): Offer[] {
    return imports.flatMap((datum): Offer[] => {
      const offered = this.diagnostics.attempt(
        () => this.import(nameIn(datum)),
        () => undefined,
      );
      if (offered) doubts.inherit(offered.doubts);
      else doubts.addEverything();
      return offered ? [[nameIn(datum), offered]] : [];
    });
  }

  /** Spells out each `#:from`, which may have an error. */
  private derive(items: readonly TopItem[], types: TypeNames): { items: TopItem[]; failed: Set<Datum> } {
    const file = items.map(({ datum }) => datum);
    const failed = new Set<Datum>();
    const derived = items.map((item) => {
      if (item.kind !== "type") return item;
      let { datum } = item;
      const derive = (): void => {
        datum = withDerivation(item.datum, file, types);
      };
      if (!this.diagnostics.succeeds(derive)) failed.add(datum);
      if (datum !== item.datum) this.derived.push(datum);
      return { ...item, datum };
    });
    return { items: derived, failed };
  }

  /** Fills `types`, and gives the items with their derivations. */
  private declare(
    body: readonly Datum[],
    offers: readonly Offer[],
    types: TypeNames,
  ): { items: TopItem[]; declared: DeclaredTypes } {
    const written = classify(body);
    const ownTypes = written.flatMap(({ kind, datum }) => (kind === "type" && declaredBy(datum).type?.name) || []);
    const offeredTypes = offers.map(([from, offered]) => [from, offered.types] as const);
    for (const [name, meaning] of this.merge(offeredTypes, new Set(ownTypes), () => BROKEN)) types.set(name, meaning);
    const { items: derived, failed } = this.derive(written, types);
    const isOutside = (name: string): boolean =>
      isBuiltIn(name, this.primitives) ||
      BUILT_IN_CONSTRUCTORS.some((ctor) => ctor.name === name) ||
      offers.some(([, offered]) => offered.values.has(name));
    const items = withUnknownDeclarations(derived, isOutside, types.doubts);
    const forms = items.flatMap(({ kind, datum }) => (kind === "type" && !failed.has(datum) ? datum : []));
    const broken = items.flatMap(({ kind, datum }) =>
      kind === "unknown" || (kind === "type" && failed.has(datum)) ? datum : [],
    );
    const declared = declareTypes(forms, types, this.datatypes, this.diagnostics, broken);
    for (const template of declared.templates) this.templates.push(template);
    return { items, declared };
  }

  private parse(source: Source): Interface {
    const { diagnostics } = this;
    const { imports, exports: listed, body } = unwrap(read(source));
    const doubts = new Doubts(body);
    const offers = this.importAll(imports, doubts);
    const types = this.newTypeNames(doubts);
    const { items, declared } = this.declare(body, offers, types);

    const scope = new Scope(types, this.primitives, diagnostics, (name, span) => this.library.value(name, span));
    const outlines = items.flatMap((item) => {
      const made = outlinesOf(item, scope);
      for (const { binder } of made) if (binder) source.noteDefinition(binder.name, item.datum.span);
      return made;
    });
    const own = outlines.flatMap(({ binder }) => binder ?? []).concat(declared.constructors);
    const ownNames = new Set([...own, ...declared.lost].map(({ name }) => name));
    const offeredValues = offers.map(([from, offered]) => [from, offered.values] as const);
    scope.enter(BUILT_IN_CONSTRUCTORS);
    scope.enter([...this.merge(offeredValues, ownNames, standInFor).values()]);
    for (const name of declared.lost) scope.enter([standInFor(name)]);
    scope.enter(own.sort((a, b) => a.span.start - b.span.start));
    for (const [from, { withheld }] of offers) for (const name of withheld) scope.withheld.set(name, from.name);
    types.fragments.open(scope, parseExpression);
    for (const datum of body) warnOfSignature(datum, (name) => scope.find(name), diagnostics);
    this.modules.push(outlines.map(({ binder, parse }) => ({ binder, init: parse() })));
    const exports = listed.flatMap((datum) => {
      if (diagnostics.succeeds(() => nameIn(datum))) return [nameIn(datum)];
      doubts.add(ownNames);
      return [];
    });
    this.entry = { exports, scope };
    return this.interfaceOf(exports, scope, own);
  }

  private newTypeNames(doubts?: Doubts): TypeNames {
    return new TypeNames(
      this.features,
      (name, span) => this.features.onBehalfOf(span, () => this.library.type(name)),
      this.dialect.references,
      doubts,
    );
  }

  private openLibraryFile(data: readonly Datum[], file: PreludeFile): OpenFile {
    const { body } = unwrap(data);
    const types = this.newTypeNames();
    const declarations = body.filter((datum) => isForm(datum, "define-data"));
    const { constructors } = declareTypes(declarations, types, this.datatypes, this.diagnostics);
    for (const data of constructors.flatMap(({ ctor }) => ctor?.data ?? [])) {
      data.isOpaque = true;
      data.place = undefined;
    }
    const definitions = new Map<string, Datum>();
    for (const datum of body.filter((each) => isForm(each, "define"))) {
      const { name } = partsOfDefinition(datum);
      if (name?.kind === "symbol") definitions.set(name.name, datum);
    }
    // One definition is parsed in the middle of another, so each has a scope of its own.
    const outline: OpenFile["outline"] = (definition) => {
      const own = this.newTypeNames();
      for (const [name, meaning] of types) own.set(name, meaning);
      const provided = (name: string, span: Span): Binder | undefined => this.library.value(name, span, file);
      const scope = new Scope(own, this.primitives, this.diagnostics, provided, true);
      scope.enter(BUILT_IN_CONSTRUCTORS.concat(constructors));
      return outlineItem(definition, true, scope);
    };
    return { types, definitions, outline };
  }

  private interfaceOf(exports: readonly Name[], scope: Scope, own: readonly Binder[]): Interface {
    const [values, types] = [new Map<string, Binder>(), new Map<string, TypeName>()];
    const { doubts } = scope.types;
    for (const { name, span } of exports) {
      const [value, type] = [scope.find(name), scope.types.get(name)];
      if (value) values.set(name, value);
      if (type) types.set(name, type);
      for (const ctor of type && "constructors" in type ? type.constructors : []) {
        const binder = scope.find(ctor.name);
        if (binder?.ctor === ctor) values.set(ctor.name, binder);
      }
      if (value || type || doubts.covers(name)) continue;
      const meant = nearest(name, [...scope.names(), ...scope.types.keys()]);
      this.diagnostics.error(span, `${name} is exported but not defined`, meant && `Did you mean ${meant}?`);
      doubts.add([name, meant ?? name]);
    }
    return { values, types, withheld: own.map(({ name }) => name).filter((name) => !values.has(name)), doubts };
  }
}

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

/** @param primitives the names of the built-in functions */
export function loadProgram(
  entry: Source,
  resolve: Resolver,
  primitives: ReadonlySet<string>,
  diagnostics: Diagnostics,
  dialect: Dialect,
): LoadedProgram {
  const loader = new Loader(resolve, primitives, diagnostics, dialect);
  loader.load(entry);
  const modules = [loader.library.items(loader.features.firstUse("shift") !== undefined), ...loader.modules];
  const { features, datatypes, templates, derived, entry: { exports = [], scope = undefined } = {} } = loader;
  const values = exports
    .flatMap(({ name }) => scope?.find(name) ?? [])
    .filter(({ ctor, isStandIn }) => !ctor && !isStandIn);
  const constructors = scope?.names().flatMap((name) => scope.find(name)?.ctor ?? []) ?? [];
  return {
    modules,
    datatypes,
    templates,
    derived,
    features,
    isLibrary: exports.length > 0,
    exports: [...new Set(values)],
    constructors,
  };
}
