/**
 * λS, the space-efficient coercion calculus (Figure 7): coercions in canonical form.
 *
 *   s, t ::= id⋆ | (G?p ; i) | i
 *   i    ::= (g ; G!) | g | ⊥GpH | (g ; ⊥GpH)
 *   g, h ::= idι | a structure of s
 *
 * The one new form is (g ; ⊥GpH), which stands in for ⊥GpH when G is a tuple or a datatype. Those are cast at once, so g may
 * blame before the failure is reached, and composition must not forget it.
 *
 * extension-forms.ts has the rest of the grammar, which is not in the paper.
 */

import { cached } from "../../support/collections.js";
import { reachable } from "../../support/graph.js";
import { Forest, headOf, type Layer, type Regular, showRegular } from "../../support/regular.js";
import { slotTypes } from "../types/slots.js";
import { isCompound, type Type } from "../types/type.js";
import { anchorOfHead, bindCycle, type CommonHead, keyOfHead, showHead } from "./coercion.js";
import { isOpaque, OPAQUE_IDENTITY } from "./extension-forms.js";
import type { Label } from "./label.js";
import { isEager, isStructure, structureOf, type Typed } from "./structure.js";

/** A projection's part is its i. The part of an injection, or of a tuple's failure, is its g. */
export type Canonical = Regular<CommonHead>;

export const canonicals = new Forest<CommonHead>(keyOfHead, anchorOfHead);

/** The identity at any opaque type. */
export const ANY_IDENTITY = canonicals.make(OPAQUE_IDENTITY);

/** Whether a failure at this ground type keeps the coercion before it, because that may blame first. */
export function failsLate(ground: Type): boolean {
  return isEager(ground) || ground.kind === "Variable";
}

const identities = new WeakMap<Type, Canonical>();

function identityRule(type: Type): Canonical | Layer<CommonHead, Type> {
  if (isOpaque(type)) return ANY_IDENTITY;
  if (!isCompound(type)) return canonicals.make({ kind: "id", type });
  return identities.get(type) ?? { head: structureOf(type), seeds: slotTypes(type) };
}

/** The canonical form of id at any type. */
export function identity(root: Type): Canonical {
  return cached(identities, root, () => canonicals.unfold(root, (type) => type, identityRule));
}

/** id ; G! */
export function injection(ground: Type, sealer?: Label): Canonical {
  return canonicals.make({ kind: "inject", ground, sealer }, [identity(ground)]);
}

/** G?p ; id */
export function projection(ground: Type, label: Label): Canonical {
  return canonicals.make({ kind: "project", ground, label }, [identity(ground)]);
}

/** ⊥GpH */
export function failure(ground: Type, label: Label, expected: Type): Canonical {
  return canonicals.make({ kind: "fail", ground, label, expected }, failsLate(ground) ? [identity(ground)] : []);
}

const identityTests = new WeakMap<Canonical, boolean>();

/** Whether a coercion does nothing at all. */
export function isIdentity(s: Canonical): boolean {
  if (!isStructure(s)) return s.kind === "id";
  return cached(identityTests, s, () => {
    const within = reachable<Canonical>([s], (t) => (isStructure(t) && !identityTests.has(t) ? t.parts : []));
    return [...within].every((t) => t.kind === "id" || (isStructure(t) && identityTests.get(t) !== false));
  });
}

export type TypedCanonical = Typed<Canonical>;

/** What a composition is made from: two coercions to compose, one that is already a result, or the top of a result. */
export type Goal = readonly [Canonical, Canonical] | readonly [Canonical] | Layer<CommonHead, Goal>;

/** The top of a coercion, over other parts. */
export function withParts<Seed>(s: Canonical, seeds: readonly Seed[]): Layer<CommonHead, Seed> {
  return { head: headOf<CommonHead>(s), seeds };
}

export function showCanonical(root: Canonical): string {
  const showNode = (s: Canonical, parts: string[]): string => {
    const head = showHead(s, parts);
    if (s.kind === "project") return `(${head} ; ${parts[0]})`;
    return (s.kind === "inject" || s.kind === "fail") && parts.length > 0 ? `(${parts[0]} ; ${head})` : head;
  };
  return showRegular(root, showNode, bindCycle);
}
