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
 * Polymorphism adds forms that go before and after any s. A seal X is a ground type whose content is any type at all:
 *
 *   s ::= … | id | (X?p ; s) | (inst ; s) | (s ; X!) | (s ; gen X. t)
 *
 * The first two of those after id float outwards as a projection does, so they all come first.
 *
 * Contracts add two forms that come before even those: a list of tests with no repeats, and then any conversions.
 *
 *   s ::= … | ({s ; P?p} ; t) | (s ; F ; t)
 *
 * Compiled code has one more, for a call whose value `when` does not want. What it drops is never of type Unit.
 *
 *   i ::= … | (g ; drop ; t)
 */

import {
  ANY_VARIABLE,
  groupFor,
  opened,
  shifted,
  slotVariable,
  WITNESSES,
  witnessPosition,
} from "../../extensions/polymorphism/types.js";
import { PACKAGE_KEY } from "../../extensions/polymorphism/types-keys.js";
import { cached } from "../../support/collections.js";
import { components, reachable } from "../../support/graph.js";
import { Forest, headOf, type Layer, type Regular, showRegular } from "../../support/regular.js";
import { freeIn, open, repeatedFor } from "../types/binders.js";
import { fieldTypes } from "../types/datatype.js";
import { endsOfSlots, slotTypes } from "../types/slots.js";
import { type Constructor, DYN, isCompound, isQuantified, resultOf, type Type, UNIT } from "../types/type.js";
import { anchorOfHead, bindCycle, type CommonHead, keyOfHead, showHead } from "./coercion.js";
import type { Label } from "./label.js";
import { fieldCoercions, isEager, isStructure, structureOf, type Typed } from "./structure.js";

/** A projection's part is its i. The part of an injection, or of a tuple's failure, is its g. */
export type Canonical = Regular<CommonHead>;

export const canonicals = new Forest<CommonHead>(keyOfHead, anchorOfHead);

/** The identity at a type variable or a quantified type. It suits whatever type a variable comes to stand for. */
export const ANY_IDENTITY = canonicals.make({ kind: "id", type: ANY_VARIABLE });

/** Whether a failure at this ground type keeps the coercion before it, because that may blame first. */
export function failsLate(ground: Type): boolean {
  return isEager(ground) || ground.kind === "Variable";
}

const identities = new WeakMap<Type, Canonical>();

/** The canonical form of id at any type. */
export function identity(root: Type): Canonical {
  return cached(identities, root, () =>
    canonicals.unfold(
      root,
      (type) => type,
      (type) =>
        type.variable || isQuantified(type)
          ? ANY_IDENTITY
          : isCompound(type)
            ? (identities.get(type) ?? { head: structureOf(type), seeds: slotTypes(type) })
            : canonicals.make({ kind: "id", type }),
    ),
  );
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

/** id ; drop ; t, for a value of this type. */
export function dropping(input: Type, t: Canonical): Canonical {
  return input === UNIT ? t : canonicals.make({ kind: "drop", input }, [identity(input), t]);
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

const NO_VARIABLES: ReadonlySet<Type> = new Set();
const mentioned = new WeakMap<Canonical, ReadonlySet<Type>>();

/** The type variables that a coercion mentions anywhere, with `_` among them if it instantiates, generalises or has a guard. */
export function variablesIn(root: Canonical): ReadonlySet<Type> {
  const own = (s: Canonical): Type[] => [
    ...("ground" in s ? freeIn(s.ground) : []),
    ...(s.kind === "fail" ? freeIn(s.expected) : []),
    ...("guard" in s ? [ANY_VARIABLE, ...freeIn(s.input), ...freeIn(s.output)] : []),
    ...(s.kind === "instantiate" || s.kind === "generalise" ? [ANY_VARIABLE] : []),
  ];
  const unknown = (parts: readonly Canonical[]): Canonical[] => parts.filter((part) => !mentioned.has(part));
  for (const cycle of components(unknown([root]), ({ parts }) => unknown(parts))) {
    const found = new Set(
      cycle.flatMap((s) => own(s).concat(s.parts.flatMap((part) => [...(mentioned.get(part) ?? [])]))),
    );
    // A witness has a smaller position outside an existential than inside it.
    for (const x of found) if (witnessPosition(x)) found.add(slotVariable(WITNESSES, (witnessPosition(x) ?? 0) - 1));
    for (const s of cycle) mentioned.set(s, found.size > 0 ? found : NO_VARIABLES);
  }
  return mentioned.get(root) ?? NO_VARIABLES;
}

/** Whether a coercion has to do with seals or guards. It cannot be composed with another until it has its keys. */
export function isKeyed(s: Canonical): boolean {
  return variablesIn(s).size > 0;
}

/** Whether a coercion is one between existentials, as written or as compiled. It binds a witness. */
function bindsWitness({ kind, parts: [first] }: Canonical): boolean {
  return kind === "Exists" || (kind === "Function" && first.kind === "id" && first.type === PACKAGE_KEY);
}

/** A coercion as it is seen from under `by` more existentials. */
function shift(root: Canonical, by: number): Canonical {
  type Seed = readonly [s: Canonical, depth: number];
  const expand = ([s, depth]: Seed): Canonical | Layer<CommonHead, Seed> => {
    if (!variablesIn(s).has(slotVariable(WITNESSES, depth))) return s;
    const head = headOf<CommonHead>(s);
    const moved = {
      ...("ground" in head && { ground: shifted(head.ground, by, depth) }),
      ...(head.kind === "fail" && { expected: shifted(head.expected, by, depth) }),
    };
    return { head: { ...head, ...moved }, seeds: s.parts.map((part) => [part, depth + Number(bindsWitness(s))]) };
  };
  return canonicals.unfold<Seed>([root, 0], ([s, depth]) => `${s.id},${depth}`, expand);
}

export function coercionsOnFields(s: Canonical, ctor: Constructor | undefined): readonly Canonical[] {
  return fieldCoercions(canonicals, s, ctor, shift);
}

/**
 * The type of what a ground type tags. In compiled code that is Dyn for any seal.
 * @param isCompiled whether the types are those of compiled code, which has no quantifiers or variables
 */
function contentOf(ground: Type, isCompiled: boolean): Type {
  return ground.variable && isCompiled ? DYN : (ground.variable?.hides ?? ground);
}

function instanceOf(type: Type, args: readonly Type[]): Type {
  return type.kind === "All" ? open(type, args) : resultOf(type);
}

/** The parts of a coercion, each with its own source and target. */
export function typedParts({ coercion: s, from, to }: TypedCanonical, isCompiled = false): TypedCanonical[] {
  const [first, second, third] = s.parts;
  switch (s.kind) {
    case "id":
      return [];
    case "project":
      return [{ coercion: first, from: contentOf(s.ground, isCompiled), to }];
    case "inject":
    case "fail":
      return s.parts.map((coercion) => ({ coercion, from, to: contentOf(s.ground, isCompiled) }));
    case "instantiate":
      return [{ coercion: first, from: instanceOf(from, repeatedFor(from, DYN)), to }];
    case "test":
    case "convert":
      return [
        { coercion: first, from, to: s.input },
        { coercion: second, from: s.kind === "test" ? from : s.output, to },
      ];
    case "drop":
      return [
        { coercion: first, from, to: s.input },
        { coercion: second, from: UNIT, to },
      ];
    case "generalise":
      return [
        { coercion: first, from, to: s.ground },
        { coercion: second, from: s.ground, to: instanceOf(to, groupFor(to, s.group)) },
        { coercion: third, from, to: instanceOf(to, repeatedFor(to, DYN)) },
      ];
    default:
      return endsOfSlots(s, opened(from), opened(to)).map((ends, i) => ({
        coercion: s.parts[i],
        from: ends.from,
        to: ends.to,
      }));
  }
}

/** The coercions on the fields of a tuple, or of one constructor. */
export function typedFields({ coercion, from, to }: TypedCanonical, ctor: Constructor | undefined): TypedCanonical[] {
  const [sources, targets] = [fieldTypes(from, ctor), fieldTypes(to, ctor)];
  return coercionsOnFields(coercion, ctor).map((field, i) => ({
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
    : typedParts(typed, true);
}

export function showCanonical(root: Canonical): string {
  const showNode = (s: Canonical, parts: string[]): string => {
    const head = showHead(s, parts);
    if (s.kind === "project") return `(${head} ; ${parts[0]})`;
    return (s.kind === "inject" || s.kind === "fail") && parts.length > 0 ? `(${parts[0]} ; ${head})` : head;
  };
  return showRegular(root, showNode, bindCycle);
}
