/** What the names in a written type can mean. */

import { Features } from "../../ir/features.js";
import { BUILT_IN_DATATYPES } from "../../ir/types/datatype.js";
import type { AliasName, Datatype, Type } from "../../ir/types/type.js";
import { DEFAULT_DIALECT, type Dialect } from "../../options.js";
import type { Span } from "../../report/source.js";
import { Doubts } from "./doubts.js";
import type { Datum } from "./reader.js";

/** An alias while it, and those that it is recursive with, are being declared. */
export interface WrittenAlias {
  readonly params: readonly string[];
  readonly body: Datum;
}

export interface Alias {
  readonly params: readonly string[];
  /** The body as a type. */
  readonly template: Type;
  /** What a spelling calls it. One that ignores a parameter is spelt out, since that argument is never read. */
  readonly spelledAs: AliasName | undefined;
}

/** Stands in for a declaration that has been reported as an error. A type that mentions it is given up. */
export const BROKEN = { isBroken: true } as const;

export type TypeName = WrittenAlias | Alias | Datatype | typeof BROKEN;

export function isAlias(meaning: TypeName | undefined): meaning is WrittenAlias | Alias {
  return meaning !== undefined && "params" in meaning;
}

export function isDatatype(meaning: TypeName | undefined): meaning is Datatype {
  return meaning !== undefined && "constructors" in meaning;
}

/** The aliases and datatypes that a module sees, and the type variables in scope at the point being parsed. */
export class TypeNames extends Map<string, TypeName> {
  private variables: readonly Type[] = [];

  /** @param library gives a type that the module has no name of its own for */
  constructor(
    readonly features = new Features(),
    private readonly library?: (name: string, span: Span) => TypeName | undefined,
    readonly dialect: Dialect = DEFAULT_DIALECT,
    readonly doubts = new Doubts(),
  ) {
    super(BUILT_IN_DATATYPES.map((data) => [data.name, data]));
  }

  find(name: string, span: Span): TypeName | undefined {
    if (this.variable(name)) return undefined;
    return this.get(name) ?? (this.doubts.covers(name) ? undefined : this.library?.(name, span));
  }

  variable(name: string): Type | undefined {
    return this.variables.findLast(({ variable }) => variable?.name === name);
  }

  all(): string[] {
    return this.variables.flatMap(({ variable }) => variable?.name ?? []).concat([...this.keys()]);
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
