/**
 * The standard library, whose sources are in prelude/. A file is read when one of its names is first mentioned, and
 * only the definitions that a program reaches become part of it.
 *
 * A function that calls `error` is copied for each mention, with the mention's place for all of its own. So it
 * reports a misuse at the user's call. Such functions are kept small, and the library never calls one itself. Under
 * transient checks or monotonic references other code can fail too, and is then copied in the same way.
 */
import type { Dialect } from "../options.js";
import { PRELUDE } from "../prelude/sources.js";
import { Source, type Span } from "../report/source.js";
import { cached } from "../support/collections.js";
import { symbolsIn } from "./datum.js";
import type { Outline } from "./outline.js";
import { type Datum, read } from "./reader.js";
import type { Binder, Item } from "./tree.js";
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
  readonly definitions: ReadonlyMap<string, Datum>;
  readonly outline: (definition: Datum) => Outline;
}

const OWNERS = new Map(PRELUDE.flatMap((file) => file.exports.map((name) => [name, file])));

export const LIBRARY_NAMES: readonly string[] = [...OWNERS.keys()];

function mentions(datum: Datum, names: RegExp): boolean {
  return [...symbolsIn(datum)].some((name) => names.test(name));
}

function movedTo(datum: Datum, span: Span): Datum {
  return datum.kind === "list"
    ? { ...datum, span, items: datum.items.map((item) => movedTo(item, span)) }
    : { ...datum, span };
}

export class Library {
  readonly items: Item[] = [];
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

  /** @param within the file that asks, which sees its own definitions whether it exports them or not */
  value(name: string, mention: Span, within?: PreludeFile): Binder | undefined {
    const owner = within && this.opened(within).definitions.has(name) ? within : OWNERS.get(name);
    const file = owner && this.opened(owner);
    const definition = file?.definitions.get(name);
    if (!file || !definition) return undefined;
    const { semantics, references } = this.dialect;
    const isCopied =
      semantics === "transient" || mentions(definition, references === "monotonic" ? /^error$|vector/ : /^error$/);
    const binders = cached(this.binders, isCopied ? mention : undefined, () => new Map());
    const known = binders.get(definition);
    if (known) return known;
    const { binder, parse } = file.outline(isCopied ? movedTo(definition, mention) : definition);
    if (binder) binders.set(definition, binder);
    this.items.push({ binder, init: file.types.features.onBehalfOf(mention, parse) });
    return binder;
  }
}
