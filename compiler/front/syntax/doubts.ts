/** What the mistakes in one file may have been meant to define. A use of such a name is not one more error. */

import type { Span } from "../../report/source.js";
import { cached } from "../../support/collections.js";
import type { SymbolDatum } from "./datum.js";
import type { Datum } from "./reader.js";

/** `set`, `point` and `x`, for `set-point-x!`. */
function wordsOf(name: string): string[] {
  return name.toLowerCase().match(/[^-?!<>.]+/g) ?? [];
}

/** The most words of a type's name that are looked for in another name. */
const STEM_WORDS = 4;

export class Doubts {
  private readonly names = new Set<string>();
  private readonly stems = new Set<string>();
  /** The types that may have been meant to have more parameters, each with a variable that it leaves unbound. */
  readonly unboundVariables = new Map<string, SymbolDatum>();
  private isTotal = false;
  /** For each top-level item, the unknown types that need no further report in it. */
  private readonly unknownTypes = new Map<Datum | undefined, Set<string>>();

  /** @param items those at the top level of the file */
  constructor(private readonly items: readonly Datum[] = []) {}

  covers(name: string): boolean {
    return this.isTotal || this.names.has(name) || (this.stems.size > 0 && this.hasStem(wordsOf(name)));
  }

  private hasStem(words: readonly string[]): boolean {
    for (let start = 0; start < words.length; start++) {
      for (let count = 1; count <= STEM_WORDS; count++)
        if (this.stems.has(words.slice(start, start + count).join("-"))) return true;
    }
    return false;
  }

  add(names: Iterable<string>): void {
    for (const name of names) this.names.add(name);
  }

  /** Adds the names that are made from a type's, such as `make-point` and `point-x`. */
  addStem(name: string): void {
    this.stems.add(wordsOf(name).slice(0, STEM_WORDS).join("-"));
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
