/** Where the rules that compare two types meet the extensions. */

import { contractSubtyping } from "../../extensions/contracts/types-casts.js";
import { answerParts, hasAnswers, withAnswersIfIn } from "../../extensions/control/types.js";
import { monotonicSubtyping } from "../../extensions/monotonic/types-subtyping.js";
import { inPlaceOfMeet, openAtDyn, opened, stepPastAll } from "../../extensions/polymorphism/types.js";
import type { Premises, Subtyping, TypePair, TypeRelation } from "./relations.js";
import { endsOfSlots } from "./slots.js";
import { type Constructor, isQuantified, type Type } from "./type.js";

export { representation, withoutContracts } from "../../extensions/contracts/types.js";

/** A type's parts as a cast between two of its shape sees them. A quantifier's body is opened first. */
export function partsInCast(type: Type): Pick<Type, "parts"> {
  return opened(type);
}

/** The casts inside a cast between two types of one shape. Answer types add slots to a function's. */
export function slotsOfCast(from: Type, to: Type): { from: Type; to: Type; inward: boolean }[] {
  if (!hasAnswers(from) && !hasAnswers(to)) return endsOfSlots(from, partsInCast(from), partsInCast(to));
  const params = endsOfSlots(from, from, to).slice(0, -1);
  return params.concat(endsOfSlots({ kind: "Answers" }, answerParts(from), answerParts(to)));
}

/** The parts of two types of one shape, side by side. Where only one has answer types, the other's are Dyn. */
export function pairParts(a: Pick<Type, "parts">, b: Pick<Type, "parts">): TypePair[] {
  return a.parts.map((part, i) => [withAnswersIfIn(b.parts[i], part), withAnswersIfIn(part, b.parts[i])]);
}

/**
 * The pair to relate in place of this one, if an extension takes a step before shapes are compared.
 * ∀X.A <: B if A[X:=⋆] <: B, and A <: ∀X.B if A <: B (Figure 4 of the polymorphic blame calculus). So too for ∼.
 */
export function extensionStep(a: Type, b: Type): TypePair | undefined {
  return stepPastAll(a, b);
}

/** What A <: B rests on, if the rule for it is not the core's. */
export function extensionSubtyping(
  a: Type,
  b: Type,
  relation: Subtyping,
  isNaiveSubtype: TypeRelation,
): Premises | undefined {
  const ofContracts = contractSubtyping(a, b, relation);
  if (ofContracts !== undefined) return ofContracts;
  const step = extensionStep(a, b);
  return step ? [step] : monotonicSubtyping(a, b, relation, isNaiveSubtype);
}

/** S & T, if the rule for it is not the core's. */
export function extensionMeet(
  s: Type,
  t: Type,
  consistent: TypeRelation,
  isNaiveSubtype: TypeRelation,
): Type | undefined {
  return isQuantified(s) || isQuantified(t) ? inPlaceOfMeet(s, t, consistent, isNaiveSubtype) : undefined;
}

/** Whether a type only says more about its first part. */
export function isWrapper({ kind }: Type): boolean {
  return kind === "Refine" || kind === "Dependent" || kind === "Answers";
}

/** The first part of a wrapper, with Dyn for any variables that the wrapper binds. */
export function insideWrapper(wrapper: Type): Type {
  return wrapper.kind === "Dependent" ? openAtDyn(wrapper) : wrapper.parts[0];
}

/** The types of a constructor's fields as its declaration has them, contracts included. */
export function fieldsAsDeclared(ctor: Constructor): readonly Type[] {
  return ctor.contracts?.fields ?? ctor.fields;
}
