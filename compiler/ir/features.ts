/** The later parts of the language that a program uses. One that it does not use costs it no pass. */
import type { Span } from "../report/source.js";

/** Control is `shift`, `reset` or an answer type. */
export type Feature = "polymorphism" | "contracts" | "control" | "shift" | "monotonic references";

export class Features {
  private readonly uses = new Map<Feature, Span>();
  /** While the library is being read, the user's mention that led there. */
  private mention?: Span;

  note(feature: Feature, span: Span): void {
    if (!this.uses.has(feature)) this.uses.set(feature, this.mention ?? span);
  }

  firstUse(feature: Feature): Span | undefined {
    return this.uses.get(feature);
  }

  onBehalfOf<T>(mention: Span, read: () => T): T {
    const outer = this.mention;
    this.mention ??= mention;
    try {
      return read();
    } finally {
      this.mention = outer;
    }
  }
}
