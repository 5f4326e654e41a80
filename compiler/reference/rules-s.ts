/** The coercion rules of λS (Figure 7). Composition comes first, so the subject here never has a coercion. */

import { type Canonical, injection, isIdentity } from "../ir/calculi/canonical.js";
import { compose } from "../ir/calculi/compose.js";
import { coercionsOnFields, typedFields, typedParts } from "../ir/calculi/parts.js";
import { isEager } from "../ir/calculi/structure.js";
import { DYN } from "../ir/types/type.js";
import { EXTENSION_RULES_S, reduceExtensionCoercion } from "./extension-casts.js";
import { blame, castFields, IS_VALUE, type Part, type Reduction, withCast } from "./reduction.js";
import type { Rules } from "./rules.js";
import { asTerm, type Blame, type CastValue, ctorOf, recordOf, type Value } from "./value.js";

function parts({ subject, cast, type }: CastValue<Canonical>): Part<Canonical>[] {
  const typed = { coercion: cast, from: subject.type, to: type };
  const inner = isEager(cast) ? typedFields(typed, ctorOf(subject)) : typedParts(typed);
  return inner.map(({ coercion, to }) => ({ cast: coercion, to }));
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

function reduce(redex: CastValue<Canonical>): Reduction<Canonical> | undefined {
  const extended = reduceExtensionCoercion(redex);
  if (extended) return extended === IS_VALUE ? undefined : extended;
  const { subject: U, cast: s } = redex;
  switch (s.kind) {
    // U⟨idι⟩  ⟶  U
    case "id":
      return { rule: "ID", result: asTerm(U) };
    // U⟨⊥GpH⟩  ⟶  blame p
    case "fail":
      return { rule: "FAIL", result: firstBlame(U, s) };
    case "Tuple":
    case "Data":
      // Without this shortcut, untyped code would walk a whole list each time that it took its tail.
      return isIdentity(s) ? { rule: "ID", result: asTerm(U) } : castFields(U, parts(redex), redex.type);
    // U⟨g ; G!⟩ is a value, once the g of a tuple or a datatype has been applied.
    case "inject": {
      const [g] = s.parts;
      if (!isEager(g) || isIdentity(g)) return undefined;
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

export const RULES_S: Rules<Canonical> = {
  reduce,
  parts,
  // M⟨s⟩⟨t⟩  ⟶  M⟨s ⨟ t⟩
  merge: { rule: "COMPOSE", of: compose },
  hasLabels: true,
  ...EXTENSION_RULES_S,
};
