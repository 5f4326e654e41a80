import { reject } from "../report/diagnostic.js";
import { placeOf } from "../report/source.js";
import { cached } from "../support/collections.js";
import type { Binder } from "./tree.js";

/** The names in scope at the point being parsed. */
export class Scope {
  private readonly binders = new Map<string, Binder[]>();

  find(name: string): Binder | undefined {
    return this.binders.get(name)?.at(-1);
  }

  /** Brings names into scope together, so they must differ. */
  enter(binders: readonly Binder[]): void {
    const seen = new Map<string, Binder>();
    for (const binder of binders) {
      const earlier = seen.get(binder.name);
      if (earlier) {
        const { line, column } = placeOf(earlier.span);
        reject(binder.span, `${binder.name} is defined twice`, `It is first defined at ${line}:${column}.`);
      }
      seen.set(binder.name, binder);
      cached(this.binders, binder.name, () => []).push(binder);
    }
  }

  leave(binders: readonly Binder[]): void {
    for (const { name } of binders) this.binders.get(name)?.pop();
  }

  within<T>(binders: readonly Binder[], parse: () => T): T {
    this.enter(binders);
    const result = parse();
    this.leave(binders);
    return result;
  }
}
