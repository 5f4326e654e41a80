/** The variables of a program, or of one copy of an expression that is part of a type. */

import { indexFor } from "../../extensions/contracts/parse/fragments.js";
import { hasContracts } from "../../extensions/contracts/types.js";
import { use, type Variable } from "../../ir/calculi/term.js";
import { replace, type Substitution } from "../../ir/types/binders.js";
import { DYN, type Spelling, type Type } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { cached } from "../../support/collections.js";
import type { Binder, Expression } from "../syntax/tree.js";
import { conform, type TermB } from "./context.js";
import { withSpelling } from "./spellings.js";

/** What the environments of one program have in common. */
export interface Whole {
  /** The right side of each top-level name. */
  readonly definitions: ReadonlyMap<Binder, Expression>;
  /** The names that the standard library defines. */
  readonly library: ReadonlySet<Binder>;
  readonly hasControl: boolean;
  /** Whether parsing has found errors, so that a Dyn may stand in for a type that was written. */
  readonly hasStandIns: boolean;
  /** The `letrec` variables that a continuation can define again, as indices. No fact about one lasts. */
  readonly unsteady: Set<Type>;
  /** The written types whose contracts are still to be checked. */
  readonly unchecked: (readonly [Type, Environment])[];
}

export class Environment {
  private readonly variables = new Map<Binder, Variable>();
  /** Uses of a variable above its definition, to be filled in once its type is known. */
  private readonly early = new Map<Binder, { readonly hole: object; readonly span: Span }[]>();

  /** @param types what the type variables of the copied expression stand for */
  constructor(
    readonly whole: Whole,
    private readonly outer?: Environment,
    private readonly types?: Substitution,
  ) {}

  /** The meaning here of a type in the syntax tree. */
  written<T extends Type | undefined>(given: T): T {
    const type = given && this.types ? replace(given, this.types) : given;
    if (type && hasContracts(type)) this.whole.unchecked.push([type, this]);
    return type as T;
  }

  /** @param inferred how the type is spelt if the binder has no annotation */
  bind(binder: Binder, type: Type, inferred?: Spelling): Variable {
    const variable = { name: binder.name, type, span: binder.span };
    const spelling = binder.annotation ? binder.spelling : inferred;
    if (spelling) withSpelling(variable, spelling);
    this.variables.set(binder, variable);
    for (const { hole, span } of this.early.get(binder) ?? []) {
      Object.assign(hole, conform(use(variable, span), span, { type: DYN, subject: binder.name }));
    }
    return variable;
  }

  /** A new variable, and the index by which a type can mention it. */
  temporary(name: string, type: Type, span: Span): { readonly variable: Variable; readonly index: Type } {
    const binder = { name, span };
    return { variable: this.bind(binder, type), index: indexFor(binder) };
  }

  typeOf(binder: Binder): Type | undefined {
    return this.variables.get(binder)?.type ?? this.outer?.typeOf(binder);
  }

  /** Only an unannotated `define` is used before it is bound, and there it is seen as Dyn. */
  use(binder: Binder, span: Span): TermB {
    const variable = this.variables.get(binder);
    if (variable) return use(variable, span);
    if (this.outer) return this.outer.use(binder, span);
    const hole = { type: DYN };
    cached(this.early, binder, () => []).push({ hole, span });
    return hole as TermB;
  }
}
