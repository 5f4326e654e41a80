/** What the mistakes in one file may have been meant to define. A use of such a name is not one more error. */
import type { Span } from "../report/source.js";
import { cached } from "../support/collections.js";
import type { Datum } from "./reader.js";

/** `-set-point-x-` for `set-point-x!`, so that a whole word can be looked for. */
function wordsOf(name: string): string {
  return `-${name.toLowerCase().replace(/[?!<>.]/g, "-")}-`.replace(/-+/g, "-");
}

export class Doubts {
  private readonly names = new Set<string>();
  private readonly stems = new Set<string>();
  private isTotal = false;
  /** For each top-level item, the unknown types that need no further report in it. */
  private readonly unknownTypes = new Map<Datum | undefined, Set<string>>();

  /** @param items those at the top level of the file */
  constructor(private readonly items: readonly Datum[] = []) {}

  covers(name: string): boolean {
    return this.isTotal || this.names.has(name) || [...this.stems].some((stem) => wordsOf(name).includes(stem));
  }

  add(names: Iterable<string>): void {
    for (const name of names) this.names.add(name);
  }

  /** Adds the names that are made from a type's, such as `make-point` and `point-x`. */
  addStem(name: string): void {
    if (wordsOf(name) !== "-") this.stems.add(wordsOf(name));
  }

  /** After an import that has failed, any name may have been meant to come from there. */
  addEverything(): void {
    this.isTotal = true;
  }

  inherit(imported: Doubts): void {
    this.add(imported.names);
    for (const stem of imported.stems) this.stems.add(stem);
    this.isTotal ||= imported.isTotal;
  }

  itemAround({ start }: Span): Datum | undefined {
    return this.items.find(({ span }) => span.start <= start && start < span.end);
  }

  /** The unknown types that have been accounted for in the item around a place. The caller adds to them. */
  unknownTypesAround(span: Span): Set<string> {
    return cached(this.unknownTypes, this.itemAround(span), () => new Set());
  }
}
