import type { Diagnostics } from "../report/diagnostic.js";
import type { Span } from "../report/source.js";
import { cached } from "../support/collections.js";
import type { Binder } from "./tree.js";
import type { TypeNames } from "./type-names.js";

/** The names in scope at the point being parsed. */
export class Scope {
  private readonly binders = new Map<string, Binder[]>();
  /** The names that an imported module defines but does not export, and that module. */
  readonly withheld = new Map<string, string>();

  /**
   * @param primitives the names of the built-in functions
   * @param library gives the library's definition of a name that nothing in scope has
   */
  constructor(
    readonly types: TypeNames,
    readonly primitives: ReadonlySet<string>,
    readonly diagnostics: Diagnostics,
    readonly library: (name: string, mention: Span) => Binder | undefined,
    readonly isLibrary = false,
  ) {}

  find(name: string): Binder | undefined {
    return this.binders.get(name)?.at(-1);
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
      cached(this.binders, binder.name, () => []).push(binder);
    }
  }

  leave(binders: readonly Binder[]): void {
    for (const { name } of binders) this.binders.get(name)?.pop();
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
