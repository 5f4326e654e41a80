/**
 * λS, the space-efficient coercion calculus (Figure 7): coercions in canonical form.
 *
 *   s, t ::= id⋆ | (G?p ; i) | i
 *   i    ::= (g ; G!) | g | ⊥GpH | (g ; ⊥GpH)
 *   g, h ::= idι | a structure of s
 *
 * The one new form is (g ; ⊥GpH), which stands in for ⊥GpH when G is a tuple or a datatype. Those are cast at once, so g may
 * blame before the failure is reached, and composition must not forget it.
 */
import { cached } from "../support/collections.js";
import { reachable } from "../support/graph.js";
import { Forest, type Regular, showRegular } from "../support/regular.js";
import { fieldTypes } from "../types/datatype.js";
import { endsOfSlots, slotTypes } from "../types/slots.js";
import { type Constructor, isCompound, type Type } from "../types/type.js";
import { bindCycle, type CommonHead, keyOfHead, showHead } from "./coercion.js";
import type { Label } from "./label.js";
import { fieldCoercions, isEager, isStructure, structureOf, type Typed } from "./structure.js";

/** A projection's part is its i. The part of an injection, or of a tuple's failure, is its g. */
export type Canonical = Regular<CommonHead>;

export const canonicals = new Forest<CommonHead>(keyOfHead);

const identities = new WeakMap<Type, Canonical>();

/** The canonical form of id at any type. */
export function identity(root: Type): Canonical {
  return cached(identities, root, () =>
    canonicals.unfold(
      root,
      (type) => type,
      (type) =>
        isCompound(type)
          ? (identities.get(type) ?? { head: structureOf(type), seeds: slotTypes(type) })
          : canonicals.make({ kind: "id", type }),
    ),
  );
}

/** id ; G! */
export function injection(ground: Type): Canonical {
  return canonicals.make({ kind: "inject", ground }, [identity(ground)]);
}

/** G?p ; id */
export function projection(ground: Type, label: Label): Canonical {
  return canonicals.make({ kind: "project", ground, label }, [identity(ground)]);
}

/** ⊥GpH */
export function failure(ground: Type, label: Label, expected: Type): Canonical {
  return canonicals.make({ kind: "fail", ground, label, expected }, isEager(ground) ? [identity(ground)] : []);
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

/** The parts of a coercion, each with its own source and target. */
export function typedParts({ coercion: s, from, to }: TypedCanonical): TypedCanonical[] {
  if (s.kind === "id") return [];
  if (s.kind === "project") return [{ coercion: s.parts[0], from: s.ground, to }];
  if (s.kind === "inject" || s.kind === "fail") return s.parts.map((coercion) => ({ coercion, from, to: s.ground }));
  return endsOfSlots(s, from, to).map((ends, i) => ({ coercion: s.parts[i], from: ends.from, to: ends.to }));
}

/** The coercions on the fields of a tuple, or of one constructor. */
export function typedFields({ coercion, from, to }: TypedCanonical, ctor: Constructor | undefined): TypedCanonical[] {
  const [sources, targets] = [fieldTypes(from, ctor), fieldTypes(to, ctor)];
  return fieldCoercions(canonicals, coercion, ctor).map((field, i) => ({
    coercion: field,
    from: sources[i],
    to: targets[i],
  }));
}

/** The coercions that applying this one can lead to. For a datatype those are on the fields, not the type arguments. */
export function typedPartsAtRunTime(typed: TypedCanonical): TypedCanonical[] {
  const { coercion: s } = typed;
  return s.kind === "Data"
    ? (s.data?.constructors ?? []).flatMap((ctor) => typedFields(typed, ctor))
    : typedParts(typed);
}

export function showCanonical(root: Canonical): string {
  const showNode = (s: Canonical, parts: string[]): string => {
    const head = showHead(s, parts);
    if (isStructure(s) || parts.length === 0) return head;
    return s.kind === "project" ? `(${head} ; ${parts[0]})` : `(${parts[0]} ; ${head})`;
  };
  return showRegular(root, showNode, bindCycle);
}
