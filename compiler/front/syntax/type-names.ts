/** What the names in a written type can mean. */

import { Fragments } from "../../extensions/contracts/parse/fragments.js";
import { Features } from "../../ir/features.js";
import { BUILT_IN_DATATYPES } from "../../ir/types/datatype.js";
import {
  type AliasName,
  type Datatype,
  isBox,
  isMonotonic,
  type ReferenceKind,
  type Type,
} from "../../ir/types/type.js";
import { DEFAULT_DIALECT } from "../../options.js";
import type { Span } from "../../report/source.js";
import { Doubts } from "./doubts.js";
import type { Datum } from "./reader.js";

export interface Alias extends AliasName {
  readonly body: Datum;
  /** The body as a type. It is missing while the alias, and those that it is recursive with, are being declared. */
  template?: Type;
  /** Whether a spelling names it. One that ignores a parameter is spelt out, since that argument is never read. */
  isNamed?: boolean;
}

/** Stands in for a declaration that has been reported as an error. A type that mentions it is given up. */
export const BROKEN = { isBroken: true } as const;

export type TypeName = Alias | Datatype | typeof BROKEN;

/** The aliases and datatypes that a module sees, and the type variables in scope at the point being parsed. */
export class TypeNames extends Map<string, TypeName> {
  readonly fragments = new Fragments();
  private variables: readonly Type[] = [];

  /** @param library gives a type that the module has no name of its own for */
  constructor(
    readonly features = new Features(),
    private readonly library?: (name: string, span: Span) => TypeName | undefined,
    private readonly references = DEFAULT_DIALECT.references,
    readonly doubts = new Doubts(),
  ) {
    super(BUILT_IN_DATATYPES.map((data) => [data.name, data]));
  }

  find(name: string, span: Span): TypeName | undefined {
    if (this.variable(name)) return undefined;
    return this.get(name) ?? (this.doubts.covers(name) ? undefined : this.library?.(name, span));
  }

  /** What a written kind of box or vector means. */
  reference(written: ReferenceKind, span: Span): ReferenceKind {
    if (this.references === "proxied" && !isMonotonic({ kind: written })) return written;
    this.features.note("monotonic references", span);
    return isBox({ kind: written }) ? "MRef" : "MVect";
  }

  variable(name: string): Type | undefined {
    return this.variables.findLast(({ variable }) => variable?.name === name);
  }

  all(): string[] {
    return this.variables.flatMap(({ variable }) => variable?.name ?? []).concat([...this.keys()]);
  }

  within<T>(variables: readonly Type[], binder: Span, parse: () => T): T {
    this.features.note("polymorphism", binder);
    return this.withVariables(variables, parse);
  }

  withVariables<T>(variables: readonly Type[], parse: () => T): T {
    const outer = this.variables;
    this.variables = outer.concat(variables);
    try {
      return parse();
    } finally {
      this.variables = outer;
    }
  }
}
