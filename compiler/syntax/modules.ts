/**
 * A program's files to one list of items for each module, every module after those that it imports.
 * This reads no file itself: it asks the resolver.
 */

import type { Dialect } from "../options.js";
import { type Diagnostics, reject } from "../report/diagnostic.js";
import { Source, type Span } from "../report/source.js";
import { suggestion } from "../report/suggest.js";
import { BUILT_IN_DATATYPES } from "../types/datatype.js";
import type { Constructor, Datatype, Type } from "../types/type.js";
import { isForm } from "./datum.js";
import { declareTypes } from "./declare-types.js";
import { withDerivation } from "./derive.js";
import { Features } from "./features.js";
import { Library, type OpenFile, type PreludeFile } from "./library.js";
import { outlineExtern, outlineItem, partsOfDefinition } from "./outline.js";
import { parseExpression } from "./parse.js";
import { type Datum, isSymbol, type ListDatum, read } from "./reader.js";
import { Scope } from "./scope.js";
import type { Binder, Item } from "./tree.js";
import { type TypeName, TypeNames } from "./type-names.js";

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
}

const MODULE_USAGE = "The form is (module name (imports m ...) (exports x ...) Top ...), around the whole file.";

const NOWHERE: Span = { source: new Source("built in", ""), start: 0, end: 0 };
const BUILT_IN_CONSTRUCTORS = BUILT_IN_DATATYPES.flatMap(({ constructors }) =>
  constructors.map((ctor): Binder => ({ name: ctor.name, span: NOWHERE, ctor })),
);

function namesOf(clause: ListDatum): Name[] {
  return clause.items
    .slice(1)
    .map((item) => (item.kind === "symbol" ? item : reject(item.span, "expected a name", MODULE_USAGE)));
}

/** Takes a file's `module` form apart. A file without one imports and exports nothing. */
function unwrap(data: readonly Datum[]): { imports: Name[]; exports: Name[]; body: readonly Datum[] } {
  const [form] = data;
  const parts = { imports: [] as Name[], exports: [] as Name[], body: data };
  if (data.length !== 1 || !isForm(form, "module")) return parts;
  if (form.items[1]?.kind !== "symbol")
    reject((form.items[1] ?? form).span, "expected the module's name", MODULE_USAGE);
  let at = 2;
  for (let clause = form.items[at]; isForm(clause, "imports") || isForm(clause, "exports"); clause = form.items[++at]) {
    const key = isSymbol(clause.items[0], "imports") ? "imports" : "exports";
    parts[key] = parts[key].concat(namesOf(clause));
  }
  return { ...parts, body: form.items.slice(at) };
}

/** The keywords of top-level forms that a file defines as something else, each with the form that does so. */
function shadowedKeywords(body: readonly Datum[]): Map<string, number> {
  const shadowed = new Map<string, number>();
  body.forEach((datum, i) => {
    const name = isForm(datum, "define") && !shadowed.has("define") ? partsOfDefinition(datum).name : undefined;
    if (name?.kind === "symbol" && /^(define|extern)/.test(name.name)) shadowed.set(name.name, i);
  });
  return shadowed;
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

  /** Gives nothing if the module or one of its imports cannot be read, since every name in it is then in doubt. */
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

  /** What the imports offer in one namespace, less what the module's own definitions hide. */
  private merge<T>(
    offers: readonly (readonly [Name, ReadonlyMap<string, T>])[],
    own: { has(name: string): boolean },
  ): Map<string, T> {
    const merged = new Map<string, T>();
    const origins = new Map<string, Name>();
    for (const [from, offered] of offers) {
      for (const [name, meaning] of offered) {
        const other = origins.get(name);
        if (other && merged.get(name) !== meaning && !own.has(name)) {
          const message = `${name} is imported from both ${other.name} and ${from.name}`;
          this.diagnostics.error(from.span, message, "Rename it in one of them, or export it from only one.");
        }
        merged.set(name, meaning);
        origins.set(name, from);
      }
    }
    return merged;
  }

  private parse(source: Source): Interface | undefined {
    const { diagnostics } = this;
    const { imports, exports, body } = unwrap(read(source));
    const offers = imports.flatMap((name) => {
      const offered = diagnostics.attempt(
        () => this.import(name),
        () => undefined,
      );
      return offered ? [[name, offered] as const] : [];
    });
    if (offers.length < imports.length) return undefined;

    const shadowed = shadowedKeywords(body);
    const declares = (datum: Datum): datum is ListDatum =>
      ["define-type", "define-data"].some((word) => isForm(datum, word) && !shadowed.has(word));
    const types = this.newTypeNames();
    for (const [name, meaning] of offers.flatMap(([, offered]) => [...offered.types])) types.set(name, meaning);
    const written = body.filter(declares);
    const declarations = written.map((form) => withDerivation(form, body, types));
    this.derived.push(...declarations.filter((form, i) => form !== written[i]));
    const declared = declareTypes(declarations, types, this.datatypes, diagnostics);
    for (const template of declared.templates) this.templates.push(template);
    this.merge(
      offers.map(([from, offered]) => [from, offered.types] as const),
      declared.types,
    );

    const scope = new Scope(types, this.primitives, diagnostics, (name, span) => this.library.value(name, span));
    const outlines = body.flatMap((datum, i) => {
      const defines = isForm(datum, "define") && i <= (shadowed.get("define") ?? i);
      if (isForm(datum, "extern") && !shadowed.has("extern"))
        return diagnostics.attempt(
          () => [outlineExtern(datum, scope)],
          () => [],
        );
      if (declares(datum)) return [];
      const outline = outlineItem(datum, defines, scope);
      if (outline.binder) source.noteDefinition(outline.binder.name, datum.span);
      return [outline];
    });
    const own = outlines.flatMap(({ binder }) => binder ?? []).concat(declared.constructors);
    const ownNames = new Set(own.map(({ name }) => name));
    scope.enter(BUILT_IN_CONSTRUCTORS);
    scope.enter([
      ...this.merge(
        offers.map(([from, offered]) => [from, offered.values] as const),
        ownNames,
      ).values(),
    ]);
    scope.enter(own.sort((a, b) => a.span.start - b.span.start));
    for (const [from, { withheld }] of offers) for (const name of withheld) scope.withheld.set(name, from.name);
    types.fragments.open(scope, parseExpression);
    this.modules.push(outlines.map(({ binder, parse }) => ({ binder, init: parse() })));
    this.entry = { exports, scope };
    return this.interfaceOf(exports, scope, own);
  }

  private newTypeNames(): TypeNames {
    return new TypeNames(
      this.features,
      (name, span) => this.features.onBehalfOf(span, () => this.library.type(name)),
      this.dialect.references,
    );
  }

  private openLibraryFile(data: readonly Datum[], file: PreludeFile): OpenFile {
    const { body } = unwrap(data);
    const types = this.newTypeNames();
    const declarations = body.filter((datum) => isForm(datum, "define-data"));
    const { constructors } = declareTypes(declarations, types, this.datatypes, this.diagnostics);
    for (const { ctor } of constructors) if (ctor) ctor.data.isOpaque = true;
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
    for (const { name, span } of exports) {
      const [value, type] = [scope.find(name), scope.types.get(name)];
      if (value) values.set(name, value);
      if (type) types.set(name, type);
      for (const ctor of type && "constructors" in type ? type.constructors : []) {
        const binder = scope.find(ctor.name);
        if (binder?.ctor === ctor) values.set(ctor.name, binder);
      }
      if (value || type) continue;
      this.diagnostics.error(
        span,
        `${name} is exported but not defined`,
        suggestion(name, [...scope.names(), ...scope.types.keys()]),
      );
    }
    return { values, types, withheld: own.map(({ name }) => name).filter((name) => !values.has(name)) };
  }
}

export interface LoadedProgram {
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
  const values = exports.flatMap(({ name }) => scope?.find(name) ?? []).filter(({ ctor }) => !ctor);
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
