/** The values that names mean, as the parser goes in and out of the forms that bind them. */

import type { Diagnostics } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { cached } from "../../support/collections.js";
import type { Binder } from "./tree.js";
import type { TypeNames } from "./type-names.js";

/** The names in scope at the point being parsed. */
export class Scope {
  private readonly binders = new Map<string, Binder[]>();
  private readonly mentioned = new WeakSet<Binder>();
  private locals?: WeakSet<Binder>;
  /** The names that an imported module defines but does not export, and that module. */
  readonly withheld = new Map<string, string>();

  /** @param library gives the library's definition of a name that nothing in scope has */
  constructor(
    readonly types: TypeNames,
    readonly diagnostics: Diagnostics,
    readonly library: (name: string, mention: Span) => Binder | undefined,
    readonly isLibrary = false,
  ) {}

  find(name: string): Binder | undefined {
    return this.binders.get(name)?.at(-1);
  }

  /** Finds a name that an expression uses. */
  mention(name: string): Binder | undefined {
    const binder = this.find(name);
    if (binder) this.mentioned.add(binder);
    return binder;
  }

  isMentioned(binder: Binder): boolean {
    return this.mentioned.has(binder);
  }

  /** Ends the top level: any name that comes into scope from now on is local. */
  beginLocals(): void {
    this.locals = new WeakSet();
  }

  /** As `mention`, but not for a name at top level. */
  local(name: string): Binder | undefined {
    const binder = this.mention(name);
    return binder && this.locals?.has(binder) ? binder : undefined;
  }

  names(): string[] {
    return [...this.binders.keys()].filter((name) => this.find(name)).reverse();
  }

  /** Brings names into scope together, so they must differ. */
  enter(binders: readonly Binder[]): void {
    const seen = new Map<string, Binder>();
    for (const binder of binders) {
      const earlier = seen.get(binder.name);
      if (earlier)
        this.diagnostics.error(
          binder.span,
          `${binder.name} is defined twice`,
          "It is first defined here:",
          earlier.span,
        );
      seen.set(binder.name, binder);
      this.locals?.add(binder);
      // Nothing says which of two definitions a use is of.
      cached(this.binders, binder.name, () => []).push(earlier ? { ...binder, isStandIn: true } : binder);
    }
  }

  leave(binders: readonly Binder[]): void {
    for (const { name } of binders) this.binders.get(name)?.pop();
  }

  /** Makes binders one after another, each with those before it in scope. */
  inTurn<Item, T extends { readonly binder: Binder }>(items: readonly Item[], make: (item: Item) => T): T[] {
    const made: T[] = [];
    try {
      for (const item of items) {
        const next = make(item);
        made.push(next);
        this.enter([next.binder]);
      }
      return made;
    } finally {
      this.leave(made.map(({ binder }) => binder));
    }
  }

  /** As `within`, but a name may hide an earlier one of these. */
  withinInTurn<T>(binders: readonly Binder[], parse: () => T): T {
    for (const binder of binders) this.enter([binder]);
    try {
      return parse();
    } finally {
      this.leave(binders);
    }
  }

  within<T>(binders: readonly Binder[], parse: () => T): T {
    this.enter(binders);
    try {
      return parse();
    } finally {
      this.leave(binders);
    }
  }
}
