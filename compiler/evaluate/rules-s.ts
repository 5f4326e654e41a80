/** The coercion rules of λS (Figure 7). Composition comes first, so the subject here never has a coercion. */

import { type Canonical, canonicals, injection, isIdentity, typedFields, typedParts } from "../calculi/canonical.js";
import { compose } from "../calculi/compose.js";
import { fieldCoercions, isEager } from "../calculi/structure.js";
import { DYN } from "../types/type.js";
import { blame, castFields, ctorOf, type Part, type Reduction, type Rules, recordOf, withCast } from "./rules.js";
import { type Blame, type CastValue, quote, type Value } from "./value.js";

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
      for (let i = fields.length - 1; i >= 0; i--) pending.push([fields[i], fieldCoercions(canonicals, s, ctor)[i]]);
    } else if (s.kind === "fail" || s.kind === "inject") {
      if (s.kind === "fail") pending.push(blame(s.label, s.expected, V));
      for (const g of s.parts) pending.push([V, g]);
    }
  }
  throw new Error("a failure did not fail");
}

function reduce(redex: CastValue<Canonical>): Reduction<Canonical> | undefined {
  const { subject: U, cast: s } = redex;
  switch (s.kind) {
    // U⟨idι⟩  ⟶  U
    case "id":
      return { rule: "ID", result: quote(U) };
    // U⟨⊥GpH⟩  ⟶  blame p
    case "fail":
      return { rule: "FAIL", result: firstBlame(U, s) };
    case "Tuple":
    case "Data":
      // Without this shortcut, untyped code would walk a whole list each time that it took its tail.
      return isIdentity(s) ? { rule: "ID", result: quote(U) } : castFields(U, parts(redex), redex.type);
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

// M⟨s⟩⟨t⟩  ⟶  M⟨s ⨟ t⟩
export const RULES_S: Rules<Canonical> = { reduce, parts, merge: { rule: "COMPOSE", of: compose }, hasLabels: true };
