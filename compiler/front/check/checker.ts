/** What a rule can ask of the checker. */

import type { Variable } from "../../ir/calculi/term.js";
import type { Features } from "../../ir/features.js";
import type { Type } from "../../ir/types/type.js";
import type { Diagnostics } from "../../report/diagnostic.js";
import type { Binder, Expression } from "../syntax/tree.js";
import type { Environment } from "./environment.js";
import type { Expectation, TermB } from "./expectation.js";
import type { Ports } from "./ports.js";

/** What the extensions keep about a program. The core's rules never look inside. */
export interface ExtensionState {
  /** The `letrec` variables that a continuation can define again, as indices. No fact about one lasts. */
  readonly unsteady: Set<Type>;
  /** The variable that names each copy of an expression in a type, with the environment of that copy. */
  readonly copies: Map<Variable, Environment>;
}

/** What holds throughout one program. */
export interface Whole {
  /** The right side of each top-level name. */
  readonly definitions: ReadonlyMap<Binder, Expression>;
  /** The names that the standard library defines. */
  readonly library: ReadonlySet<Binder>;
  readonly features: Features;
  /** Whether parsing has found errors, so that a Dyn may stand in for a type that was written. */
  readonly hasStandIns: boolean;
  readonly ports: Ports;
  readonly extensions: ExtensionState;
}

/** The tests of the branches around an expression, innermost first. */
export interface Assumption {
  readonly test: Expression;
  readonly holds: boolean;
  readonly outer?: Assumption;
}

/** The checker at one place in a program. A rule that knows more about its parts checks them with another. */
export interface Checker {
  readonly whole: Whole;
  readonly diagnostics: Diagnostics;
  readonly environment: Environment;
  readonly assumption?: Assumption;
  /** After an error the expression counts as having whatever type is wanted, so that no other error follows from it. */
  check(expression: Expression, expected?: Expectation): TermB;
  /** For code that is reached only if the test has this value. */
  assuming(test: Expression, holds: boolean): Checker;
  /** For code with variables of its own, which assumes nothing. */
  within(environment: Environment): Checker;
}
