/** The coercion rules of λS (Figure 7). Composition comes first, so the subject here never has a coercion. */

import { callGuard, tested } from "../extensions/contracts/evaluate.js";
import type { SealRules } from "../extensions/polymorphism/evaluate.js";
import { groupFor, slotVariable, WITNESSES } from "../extensions/polymorphism/types.js";
import {
  ANY_IDENTITY,
  type Canonical,
  canonicals,
  coercionsOnFields,
  injection,
  isIdentity,
  isKeyed,
  typedFields,
  typedParts,
} from "../ir/calculi/canonical.js";
import type { CommonHead } from "../ir/calculi/coercion.js";
import { compose } from "../ir/calculi/compose.js";
import { isEager, isStructure } from "../ir/calculi/structure.js";
import { hiddenBy, mapGuards, withKeys } from "../ir/calculi/substitute.js";
import { block, define, instantiate, type Term, use } from "../ir/calculi/term.js";
import { open, repeatedFor, substitution } from "../ir/types/binders.js";
import { DYN, type Type } from "../ir/types/type.js";
import { headOf } from "../support/regular.js";
import { blame, castFields, ctorOf, type Part, type Reduction, type Rules, recordOf, withCast } from "./rules.js";
import { asTerm, type Blame, type CastValue, type Value } from "./value.js";

function parts({ subject, cast, type }: CastValue<Canonical>): Part<Canonical>[] {
  const typed = { coercion: cast, from: subject.type, to: type };
  return (isEager(cast) ? typedFields(typed, ctorOf(subject)) : typedParts(typed)).map(({ coercion, to }) => ({
    cast: coercion,
    to,
  }));
}

/** The blame of U⟨g ; ⊥GpH⟩: that of the first field that g fails on, and otherwise p. */
function firstBlame(U: Value<Canonical>, failure: Canonical): Blame {
  const pending: (readonly [Value<Canonical>, Canonical] | Blame)[] = [[U, failure]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if ("kind" in next) return next;
    const [V, s] = next;
    if (V.kind === "cast") pending.push([V.subject, compose(V.cast, s)]);
    else if (isEager(s)) {
      const { ctor, fields } = recordOf(V);
      for (let i = fields.length - 1; i >= 0; i--) pending.push([fields[i], coercionsOnFields(s, ctor)[i]]);
    } else if (s.kind === "fail" || s.kind === "inject") {
      if (s.kind === "fail") pending.push(blame(s.label, s.expected, V));
      for (const g of s.parts) pending.push([V, g]);
    }
  }
  throw new Error("a failure did not fail");
}

/** Whether a value under this coercion is a value. */
function isInert(s: Canonical): boolean {
  if (s.kind === "inject" || s.kind === "generalise") return isInert(s.parts[0]);
  return isEager(s) ? isIdentity(s) : s.kind === "id" || isStructure(s);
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

/** The t[X := K] of (s ; gen X. t). */
function atKeys(s: Canonical & { readonly kind: "generalise" }, type: Type, keys: readonly Type[]): Canonical {
  return withKeys(s.parts[1], substitution(groupFor(type, s.group), keys));
}

function reduce(redex: CastValue<Canonical>): Reduction<Canonical> | undefined {
  const { subject: U, cast: s } = redex;
  switch (s.kind) {
    // U⟨idι⟩  ⟶  U
    case "id":
      return { rule: "ID", result: asTerm(U) };
    // U⟨⊥GpH⟩  ⟶  blame p
    case "fail":
      if (!isKeyed(s)) return { rule: "FAIL", result: firstBlame(U, s) };
      return s.parts.every(isInert)
        ? { rule: "FAIL", result: blame(s.label, s.expected, U, s) }
        : firstPartFirst(redex);
    // U⟨inst ; s⟩  ⟶  (U ⋆)⟨s⟩
    case "instantiate": {
      const instance = instantiate(asTerm(U), repeatedFor(U.type, DYN));
      return { rule: "INSTANTIATE", result: withCast(instance, { cast: s.parts[0], to: redex.type }) };
    }
    // U⟨{s ; P?p} ; t⟩  ⟶  (let ([x U⟨s⟩]) (if (P x) U⟨t⟩ (blame p)))        U⟨s ; F ; t⟩  ⟶  (F U⟨s⟩)⟨t⟩
    case "test":
    case "convert": {
      const [view, rest] = s.parts;
      const seen = withCast(asTerm(U), { cast: view, to: s.input });
      const goOn = (subject: Term<Canonical>): Term<Canonical> => withCast(subject, { cast: rest, to: redex.type });
      if (s.kind === "convert") return { rule: s.guard.role.toUpperCase(), result: goOn(callGuard(s.guard, seen)) };
      return {
        rule: "CHECK",
        result: tested(seen, s.guard, s.label, (x) => (rest === view && x.type === redex.type ? x : goOn(asTerm(U)))),
      };
    }
    case "generalise":
      return isInert(s) ? undefined : firstPartFirst(redex);
    case "Tuple":
    case "Data":
      // Without this shortcut, untyped code would walk a whole list each time that it took its tail.
      return isIdentity(s) ? { rule: "ID", result: asTerm(U) } : castFields(U, parts(redex), redex.type);
    // U⟨g ; G!⟩ is a value, once the g of a tuple or a datatype has been applied.
    case "inject": {
      const [g] = s.parts;
      if (isInert(g)) return undefined;
      if (s.ground.variable) return firstPartFirst(redex);
      const { rule, result } = castFields(U, parts({ ...redex, cast: g, type: s.ground }), s.ground);
      return { rule, result: withCast(result, { cast: injection(s.ground), to: DYN }) };
    }
    case "project":
      throw new Error("stuck: a projection of a value that is not an injection");
    // A function, a box or a vector waits for WRAP.
    default:
      return undefined;
  }
}

/** A key is only a tag here, so there is nothing to convert. */
const SEALS: SealRules<Canonical> = {
  typeFor: hiddenBy,
  withKeys,
  convert: (term) => term,
  generalises: ({ cast }) => cast.kind === "generalise",
  partsAt: ({ cast: s, type }, keys) => {
    const to = open(type, keys.map(hiddenBy));
    if (s.kind === "generalise")
      return [
        { cast: s.parts[0], to: s.ground },
        { cast: atKeys(s, type, keys), to },
      ];
    return [
      {
        cast: s.kind === "All" ? s.parts[0] : withKeys(s.parts[0], substitution([slotVariable(WITNESSES, 0)], keys)),
        to,
      },
    ];
  },
};

export const RULES_S: Rules<Canonical> = {
  reduce,
  parts,
  // M⟨s⟩⟨t⟩  ⟶  M⟨s ⨟ t⟩
  merge: { rule: "COMPOSE", of: compose },
  hasLabels: true,
  withGuards: mapGuards,
  seals: SEALS,
  canonical: (s) => s,
};
