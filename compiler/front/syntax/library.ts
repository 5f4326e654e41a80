/**
 * The standard library, whose sources are in prelude/. A file is read when one of its names is first mentioned, and
 * only the definitions that a program reaches become part of it.
 *
 * A function that calls `error` is copied for each mention, with the mention's place for all of its own. So it
 * reports a misuse at the user's call. Such functions are kept small, and the library never calls one itself. In some
 * dialects other code can fail too, and is then copied in the same way.
 */
import type { Features } from "../../ir/features.js";
import type { Dialect } from "../../options.js";
import { PRELUDE } from "../../prelude/sources.js";
import { Source, type Span } from "../../report/source.js";
import { cached, present } from "../../support/collections.js";
import { symbolsIn } from "./datum.js";
import { canFailInDialect, replacementFile } from "./extensions.js";
import { type Datum, type ListDatum, read } from "./reader.js";
import type { Binder, Expression, Item, Outline } from "./tree.js";
import type { TypeName, TypeNames } from "./type-names.js";

/** One file of the library, as `npm run build` embeds it. */
export interface PreludeFile {
  readonly name: string;
  readonly exports: readonly string[];
  readonly text: string;
}

/** A file whose types are declared, and whose definitions are still data. */
export interface OpenFile {
  readonly types: TypeNames;
  readonly definitions: ReadonlyMap<string, ListDatum>;
  readonly outline: (definition: ListDatum) => Outline;
}

const OWNERS = new Map(PRELUDE.flatMap((file) => file.exports.map((name) => [name, file])));

export const LIBRARY_NAMES: readonly string[] = [...OWNERS.keys()];

/** The same list, with one place for all that is in it. */
function movedTo(list: ListDatum, span: Span): ListDatum {
  const items = list.items.map((item) => (item.kind === "list" ? movedTo(item, span) : { ...item, span }));
  return { ...list, span, items };
}

/** A definition that the program has reached. */
interface Reached {
  readonly name: string;
  readonly mention: Span;
  readonly isCopied: boolean;
  readonly binder?: Binder;
  readonly init: Expression;
}

export class Library {
  private readonly reached: Reached[] = [];
  private readonly files = new Map<PreludeFile, OpenFile>();
  /** For each mention that has copies, or for none. */
  private readonly binders = new Map<Span | undefined, Map<Datum, Binder>>();

  constructor(
    private readonly open: (data: readonly Datum[], file: PreludeFile) => OpenFile,
    private readonly dialect: Dialect,
  ) {}

  private opened(file: PreludeFile): OpenFile {
    return cached(this.files, file, () => this.open(read(new Source(`prelude/${file.name}`, file.text)), file));
  }

  type(name: string): TypeName | undefined {
    const file = OWNERS.get(name);
    return file && this.opened(file).types.get(name);
  }

  /** @param within the file that asks, which sees the definitions that it does not export as well */
  value(name: string, mention: Span, within?: PreludeFile): Binder | undefined {
    const owner = OWNERS.get(name) ?? within;
    const file = owner && this.opened(owner);
    const definition = file?.definitions.get(name);
    if (!file || !definition) return undefined;
    const isCopied = this.canFail(definition);
    const binders = cached(this.binders, isCopied ? mention : undefined, () => new Map());
    const known = binders.get(definition);
    if (known) return known;
    const { binder, parse } = file.outline(isCopied ? movedTo(definition, mention) : definition);
    if (binder) binders.set(definition, binder);
    this.reached.push({ name, mention, isCopied, binder, init: file.types.features.onBehalfOf(mention, parse) });
    return binder;
  }

  private canFail(definition: Datum): boolean {
    const symbols = symbolsIn(definition);
    return symbols.has("error") || canFailInDialect(symbols, this.dialect);
  }

  /** The definitions that the program reaches, once all of it has been read and so its features are known. */
  items(features: Features): Item[] {
    const fileName = replacementFile(features);
    const replacements =
      fileName === undefined
        ? undefined
        : present(
            PRELUDE.find(({ name }) => name === fileName),
            fileName,
          );
    const items: Item[] = [];
    // A replacement may reach more definitions, which this loop then comes to.
    for (const reached of this.reached) {
      const replacement = replacements && this.replacementFor(reached, replacements);
      items.push({ binder: reached.binder, init: replacement ?? reached.init });
    }
    return items;
  }

  private replacementFor({ name, mention, isCopied }: Reached, replacements: PreludeFile): Expression | undefined {
    const file = this.opened(replacements);
    const definition = OWNERS.has(name) ? file.definitions.get(name) : undefined;
    if (!definition) return undefined;
    const { parse } = file.outline(isCopied ? movedTo(definition, mention) : definition);
    return file.types.features.onBehalfOf(mention, parse);
  }
}
