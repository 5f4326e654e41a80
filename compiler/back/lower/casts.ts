/** Open-codes a coercion that is known at compile time. Only proxies and large tuples are left to the runtime. */
import { type Canonical, isIdentity } from "../../ir/calculi/canonical.js";
import { typedParts } from "../../ir/calculi/parts.js";
import { UNIT_TERM } from "../../ir/calculi/term.js";
import { DYN, type Type } from "../../ir/types/type.js";
import { type Atom, bind, type Pending, type Statement } from "./closed.js";

/** The most tuple fields that one cast copies in line. This also stops at a tuple that contains itself. */
const MOST_FIELDS = 24;

export function openCast(statements: Statement[], value: Atom, coercion: Canonical, target: Type): Atom {
  let budget = MOST_FIELDS;
  const cast = (subject: Atom, s: Canonical, to: Type): Atom => {
    if (isIdentity(s)) return subject;
    switch (s.kind) {
      case "project": {
        const [rest] = s.parts;
        const content = bind(statements, s.ground, { kind: "project", subject, label: s.label });
        const onlyChecks = rest.kind === "inject" && isIdentity(rest.parts[0]);
        return onlyChecks ? subject : cast(content, rest, to);
      }
      case "inject":
        return bind(statements, DYN, { kind: "inject", subject: cast(subject, s.parts[0], s.ground) });
      case "fail":
        for (const first of s.parts) cast(subject, first, s.ground);
        return bind(statements, to, { kind: "fail", subject, label: s.label, expected: s.expected });
      case "drop":
        cast(subject, s.parts[0], s.input);
        return cast(UNIT_TERM, s.parts[1], to);
      default: {
        if (s.kind !== "Tuple" || s.parts.length > budget)
          return bind(statements, to, { kind: "coerce", subject, coercion: s });
        budget -= s.parts.length;
        const args = typedParts({ coercion: s, from: subject.type, to }).map((part, index) =>
          cast(bind(statements, part.from, { kind: "field", subject, index }), part.coercion, part.to),
        );
        return bind(statements, to, { kind: "operate", operator: "tuple", args });
      }
    }
  };
  return cast(value, coercion, target);
}

export function applyPending(statements: Statement[], subject: Atom, pending: Pending | undefined): Atom {
  if (!pending) return subject;
  const { coercion, to, keys, outer } = pending;
  const cast = keys
    ? bind(statements, to, { kind: "coerce", subject, coercion, keys })
    : openCast(statements, subject, coercion, to);
  return applyPending(statements, cast, outer);
}
