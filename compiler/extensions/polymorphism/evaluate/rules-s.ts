/** The rules of λS for seals, inst and gen. */

import { ANY_IDENTITY, type Canonical, canonicals, isIdentity } from "../../../ir/calculi/canonical.js";
import type { CommonHead } from "../../../ir/calculi/coercion.js";
import { typedParts } from "../../../ir/calculi/parts.js";
import { isEager, isStructure } from "../../../ir/calculi/structure.js";
import { block, define, instantiate, use } from "../../../ir/calculi/term.js";
import { open, repeatedFor, substitution } from "../../../ir/types/binders.js";
import { DYN, type Type } from "../../../ir/types/type.js";
import type { SealRules } from "../../../reference/extension-rules.js";
import { blame, IS_VALUE, type Part, type Reduction, type Verdict, withCast } from "../../../reference/reduction.js";
import { asTerm, type CastValue } from "../../../reference/value.js";
import { headOf } from "../../../support/regular.js";
import { hiddenBy, withKeys } from "../coercions/keys.js";
import { groupFor, slotVariable, WITNESSES } from "../types.js";

type Generalisation = Canonical & { readonly kind: "generalise" };

/** Whether a value under this coercion is a value. */
function isInert(s: Canonical): boolean {
  if (s.kind === "inject" || s.kind === "generalise") return isInert(s.parts[0]);
  return isEager(s) ? isIdentity(s) : s.kind === "id" || isStructure(s);
}

/** The t[X := K] of (s ; gen X. t). */
function atKeys(s: Generalisation, type: Type, keys: readonly Type[]): Canonical {
  return withKeys(s.parts[1], substitution(groupFor(type, s.group), keys));
}

/** U⟨s ; rest⟩  ⟶  (let ([x U⟨s⟩]) x⟨id ; rest⟩), where s has work to do and may run the program to do it. */
function firstPartFirst({ subject, cast: s, type }: CastValue<Canonical>): Reduction<Canonical> {
  const [first] = typedParts({ coercion: s, from: subject.type, to: type });
  const x = { name: "x", type: first.to };
  const later = s.kind === "generalise" ? [s.parts[1], atKeys(s, type, repeatedFor(type, DYN))] : [];
  const rest = canonicals.make(headOf<CommonHead>(s), [ANY_IDENTITY, ...later]);
  const steps = [define(x, withCast(asTerm(subject), { cast: first.coercion, to: x.type }))];
  return { rule: "SPLIT", result: block(steps, withCast(use(x), { cast: rest, to: type })) };
}

/** U⟨inst ; s⟩  ⟶  (U ⋆)⟨s⟩ */
export function reduceInstantiation({ subject: U, cast, type }: CastValue<Canonical>): Reduction<Canonical> {
  const instance = instantiate(asTerm(U), repeatedFor(U.type, DYN));
  return { rule: "INSTANTIATE", result: withCast(instance, { cast: cast.parts[0], to: type }) };
}

/** U⟨s ; X!⟩ and U⟨s ; gen X. t⟩ are values, once s has done its work. */
export function reduceOnceInert(redex: CastValue<Canonical>): Verdict<Canonical> {
  return isInert(redex.cast) ? IS_VALUE : firstPartFirst(redex);
}

/** U⟨s ; ⊥GpH⟩  ⟶  blame p, once s has done its work, if that has to do with seals or guards. */
export function reduceKeyedFailure(
  redex: CastValue<Canonical>,
  s: Canonical & { readonly kind: "fail" },
): Reduction<Canonical> {
  if (!s.parts.every(isInert)) return firstPartFirst(redex);
  return { rule: "FAIL", result: blame(s.label, s.expected, redex.subject, s) };
}

function partsAt({ cast: s, type }: CastValue<Canonical>, keys: readonly Type[]): Part<Canonical>[] {
  const to = open(type, keys.map(hiddenBy));
  const [first] = s.parts;
  if (s.kind === "generalise")
    return [
      { cast: first, to: s.ground },
      { cast: atKeys(s, type, keys), to },
    ];
  if (s.kind === "All") return [{ cast: first, to }];
  return [{ cast: withKeys(first, substitution([slotVariable(WITNESSES, 0)], keys)), to }];
}

/** A key is only a tag here, so there is nothing to convert. */
export const SEALS_S: SealRules<Canonical> = {
  typeFor: hiddenBy,
  withKeys,
  convert: (term) => term,
  generalises: ({ cast }) => cast.kind === "generalise",
  partsAt,
};
