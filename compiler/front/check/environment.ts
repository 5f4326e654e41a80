/** The variables of a program, or of one copy of an expression that is part of a type. */

import { use, type Variable } from "../../ir/calculi/term.js";
import { replace, type Substitution } from "../../ir/types/binders.js";
import { DYN, type Spelling, type Type } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import type { Binder } from "../syntax/tree.js";
import type { TermB } from "./expectation.js";
import { withSpelling } from "./spellings.js";

/** A type of the program, and where the names in it have their meaning. */
export interface TypeInScope {
  readonly type: Type;
  readonly environment: Environment;
}

export class Environment {
  private readonly variables = new Map<Binder, Variable>();
  /** Those that have been met so far. All the environments of a program add to one list. */
  readonly writtenTypes: TypeInScope[];
  /** The Dyn variable that stands in for each use of a name above its definition. See early-uses.ts. */
  readonly earlyUses = new Map<Variable, Binder>();

  /** @param types what the type variables of the copied expression stand for */
  constructor(
    private readonly outer?: Environment,
    private readonly types?: Substitution,
  ) {
    this.writtenTypes = outer?.writtenTypes ?? [];
  }

  /** The meaning here of a type in the syntax tree. */
  written(given: Type): Type {
    const type = this.types ? replace(given, this.types) : given;
    this.writtenTypes.push({ type, environment: this });
    return type;
  }

  /** The meaning here of a binder's annotation, if it has one. */
  writtenFor({ annotation }: Binder): Type | undefined {
    return annotation && this.written(annotation);
  }

  /** @param inferred how the type is spelt if the binder has no annotation */
  bind(binder: Binder, type: Type, inferred?: Spelling): Variable {
    const variable = { name: binder.name, type, span: binder.span };
    const spelling = binder.annotation ? binder.spelling : inferred;
    if (spelling) withSpelling(variable, spelling);
    this.variables.set(binder, variable);
    return variable;
  }

  find(binder: Binder): Variable | undefined {
    return this.variables.get(binder) ?? this.outer?.find(binder);
  }

  /** Only an unannotated `define` is used before it is bound, and there it is seen as Dyn. */
  use(binder: Binder, span: Span): TermB {
    const variable = this.variables.get(binder);
    if (variable) return use(variable, span);
    if (this.outer) return this.outer.use(binder, span);
    const early = { name: binder.name, type: DYN, span: binder.span };
    this.earlyUses.set(early, binder);
    return use(early, span);
  }
}
