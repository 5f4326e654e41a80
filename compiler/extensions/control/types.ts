/**
 * The last part of a function type with `#:answer` is Answers, whose parts are the result and the two answer types.
 * After the CPS transformation the result is instead a computation: a function of a continuation and a Mark.
 */

import { renumber } from "../../ir/types/binders.js";
import { anywhere } from "../../ir/types/summaries.js";
import { DYN, functionType, paramsOf, resultOf, type Type, type TypeHead, types } from "../../ir/types/type.js";
import { cached, last } from "../../support/collections.js";
import { headOf, type Layer } from "../../support/regular.js";

export const MARK = types.make({ kind: "Mark" });

export function hasAnswers({ kind, parts }: Type): boolean {
  return kind === "Function" && last(parts).kind === "Answers";
}

export function computationType(result: Type, [before, after]: readonly Type[]): Type {
  return functionType([functionType([result], before), MARK], after);
}

export function isComputation({ parts }: Type): boolean {
  return parts[1] === MARK;
}

/** What a function's continuation gives, and what then reaches the `reset`. */
export function answersOf(type: Type): readonly [before: Type, after: Type] {
  const { kind, parts } = last(type.parts);
  return kind === "Answers" ? [parts[1], parts[2]] : [DYN, DYN];
}

export function withAnswers(type: Type, answers: readonly Type[]): Type {
  if (answers.every((answer) => answer === DYN)) return functionType(paramsOf(type), resultOf(type));
  return functionType(paramsOf(type), types.make({ kind: "Answers" }, [resultOf(type), ...answers]));
}

/** The part of an Answers that flows in: what the continuation gives. */
export const INWARD_ANSWER = 1;

/** The parts that a function's Answers has, or would have if they were written out. */
export function answerParts(type: Type): Pick<Type, "parts"> {
  return { parts: [resultOf(type), ...answersOf(type)] };
}

/** A part of a type, with answer types of Dyn written out if the part that it is compared with has some. */
export function withAnswersIfIn(other: Type, part: Type): Type {
  if (other.kind !== "Answers" || part.kind === "Answers") return part;
  return types.make({ kind: "Answers" }, [part, DYN, DYN]);
}

export function showAnswers([result, before, after]: readonly string[]): string {
  return `${result} #:answer ${before} ${after}`;
}

const mentionsAnswers = anywhere<Type>(({ kind }) => kind === "Answers");
const delimitedTypes = new WeakMap<Type, Type>();

/** A type as a host sees it, since a call from there is delimited. */
export function withoutAnswers(root: Type): Type {
  if (!mentionsAnswers(root)) return root;
  const expand = (type: Type): Layer<TypeHead, Type> =>
    type.kind === "Answers" ? expand(type.parts[0]) : { head: headOf<TypeHead>(type), seeds: type.parts };
  return cached(delimitedTypes, root, () => renumber(types.unfold(root, (type) => type, expand)));
}
