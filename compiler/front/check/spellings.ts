/**
 * How the types of terms and variables were written. It is kept beside the terms, so no later phase sees it. A rule
 * that knows a spelling records it, and the rest follow from the shape of a term.
 */

import type { Cast } from "../../ir/calculi/blame.js";
import type { Term, TermOf, Variable } from "../../ir/calculi/term.js";
import { type Glossed, gloss } from "../../ir/types/glossary.js";
import {
  type Annotation,
  agreed,
  builtFrom,
  inferredArguments,
  partSpellings,
  spelt,
} from "../../ir/types/spelling.js";
import { functionType, type Spelling, type Type, tupleType, types } from "../../ir/types/type.js";
import { reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { last } from "../../support/collections.js";
import { spellingOfExtensionTerm } from "./extension-types.js";

type Typed = Term<Cast> | Variable;

const recorded = new WeakMap<Typed, Spelling>();

export function withSpelling<T extends Typed>(typed: T, spelling: Spelling): T {
  recorded.set(typed, spelling);
  return typed;
}

/** For a term that takes the place of another. */
export function withSpellingOf(original: Term<Cast>, copy: Term<Cast>): Term<Cast> {
  return recorded.has(original) ? withSpelling(copy, recorded.get(original)) : copy;
}

export function annotationOf(typed: Typed): Annotation {
  return { type: typed.type, spelling: spellingOf(typed) };
}

function spellingOfOperation({ operator, args, type }: TermOf<Cast, "operate">): Spelling {
  switch (operator) {
    case "tuple":
      return builtFrom(args.map(annotationOf), tupleType);
    case "box":
    case "vector":
      return builtFrom(args.slice(-1).map(annotationOf), (element) => types.make({ kind: type.kind }, element));
    case "unbox":
    case "vector-ref":
      return partSpellings(annotationOf(args[0]))[0];
    default:
      return undefined;
  }
}

export function spellingOf(typed: Typed): Spelling {
  if (!("kind" in typed) || recorded.has(typed)) return recorded.get(typed);
  switch (typed.kind) {
    case "variable":
      return spellingOf(typed.variable);
    case "repeat":
      return spellingOf(typed.accumulator);
    case "block":
    case "letrec":
      return spellingOf(typed.body);
    case "cast":
      return spellingOf(typed.subject);
    case "field":
      return partSpellings(annotationOf(typed.subject))[typed.index];
    case "operate":
      return spellingOfOperation(typed);
    case "lambda":
      return signatureSpelling(typed.params.map(annotationOf), annotationOf(typed.body));
    default:
      return spellingOfExtensionTerm(typed, annotationOf);
  }
}

export function signatureSpelling(params: readonly Annotation[], result: Annotation): Spelling {
  return builtFrom([...params, result], (parts) => functionType(parts.slice(0, -1), last(parts)));
}

/** A constant, `(Nil)`, an `error` and an untyped value fit any alias, so they have no say in which one is shown. */
function sayOf(term: Term<Cast>): Annotation | undefined {
  const own = annotationOf(term);
  if (own.spelling) return own;
  if (term.kind === "cast") return sayOf(term.subject);
  if (term.kind === "block") return sayOf(term.body);
  const isEmpty = term.kind === "operate" && term.operator === "construct" && term.args.length === 0;
  const isError = term.kind === "operate" && term.operator === "error";
  return term.kind === "constant" || term.type.kind === "Dyn" || isEmpty || isError ? undefined : own;
}

/** The spelling that some branches agree on for their common type. */
export function branchSpelling(type: Type, branches: readonly Term<Cast>[]): Spelling {
  const says = branches.map(sayOf).filter((say) => say !== undefined);
  const spellings = says.map(({ spelling }) => spelling);
  return agreed(type, spellings);
}

export function speltAsBranches(term: Term<Cast>, branches: readonly Term<Cast>[]): Term<Cast> {
  return withSpelling(term, branchSpelling(term.type, branches));
}

/**
 * The type arguments that operands have decided, or nothing if no operand has an alias.
 * @param templates gives the declared type of each operand
 */
export function speltAsOperands(
  args: readonly Type[],
  templates: () => readonly Type[],
  operands: readonly Term<Cast>[],
): Annotation[] | undefined {
  const says = args.length > 0 ? operands.map(sayOf) : [];
  return says.some((say) => say?.spelling) ? inferredArguments(args, templates(), says) : undefined;
}

/** The types of a message, as they were written. */
export function describe(...annotations: readonly Annotation[]): Glossed {
  return gloss(...annotations.map(spelt));
}

/** Rejects a term for its type. */
export function rejectType(term: Term<Cast>, span: Span, message: (type: string) => string, note = ""): never {
  const { shown, glossary } = describe(annotationOf(term));
  return reject(span, message(shown[0]), note + glossary);
}
