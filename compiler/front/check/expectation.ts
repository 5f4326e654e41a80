/** What goes into a rule and what comes out: the type that is expected of an expression, and a term of λB. */

import type { Cast } from "../../ir/calculi/blame.js";
import type { Term } from "../../ir/calculi/term.js";
import type { Annotation } from "../../ir/types/spelling.js";
import type { Type } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";

export type TermB = Term<Cast>;

/** What the extensions tell the tails of their forms. The core's rules only hand it on. */
interface ExtensionExpectation {
  /** The variables of each `unpack` whose body this is a tail of. */
  readonly unpacked?: readonly Type[];
  /** For a tail of a function, what its continuation gives. */
  readonly answer?: Type;
  /** Whether this is a tail of a `reset` or a `shift`. It is cast to Dyn for now, and answers.ts finds the real type. */
  readonly isAnswer?: boolean;
}

/** A type that the context asks of an expression. */
export interface Expectation extends Annotation, ExtensionExpectation {
  /** Who asks, to complete "... must have type T". */
  readonly subject: string;
  /** The label of the `ann` that asks. */
  readonly label?: string;
  /** Takes a value of the wrong type, for one who has more to say of it than `conform` has. */
  readonly onMismatch?: (mismatch: Mismatch) => void;
}

export interface Mismatch {
  readonly term: TermB;
  readonly span: Span;
  readonly expected: Expectation;
}

/** Finishes checking an operand, once it is known what is expected of it. */
export type Finish = (expected: Expectation) => TermB;

/** Checks the operand at this position against a type. */
export type CheckOperand = (position: number, type: Type) => TermB;
