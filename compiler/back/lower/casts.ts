/** Open-codes a coercion that is known at compile time. Only proxies and large tuples are left to the runtime. */

import { type Canonical, isIdentity } from "../../ir/calculi/canonical.js";
import type { CoreCast } from "../core/term.js";
import { type CoreType, coreType, DYN } from "../core/types.js";
import { type Atom, bind, type Pending, type Statement, UNIT_ATOM } from "./closed.js";

/** The most tuple fields that one cast copies in line. This also stops at a tuple that contains itself. */
const MOST_FIELDS = 24;

export function openCast(statements: Statement[], value: Atom, whole: CoreCast): Atom {
  const { span } = whole;
  let budget = MOST_FIELDS;
  const cast = (subject: Atom, s: Canonical, to: CoreType): Atom => {
    if (isIdentity(s)) return subject;
    switch (s.kind) {
      case "project": {
        const [rest] = s.parts;
        const content = bind(statements, coreType(s.ground), { kind: "project", span, subject, label: s.label });
        const onlyChecks = rest.kind === "inject" && isIdentity(rest.parts[0]);
        return onlyChecks ? subject : cast(content, rest, to);
      }
      case "inject":
        return bind(statements, DYN, { kind: "inject", span, subject: cast(subject, s.parts[0], coreType(s.ground)) });
      case "fail":
        for (const first of s.parts) cast(subject, first, coreType(s.ground));
        return bind(statements, to, { kind: "fail", span, subject, label: s.label, expected: s.expected });
      case "drop":
        cast(subject, s.parts[0], coreType(s.input));
        return cast(UNIT_ATOM, s.parts[1], to);
      default: {
        if (s.kind !== "Tuple" || s.parts.length > budget)
          return bind(statements, to, { kind: "coerce", span, subject, coercion: s });
        budget -= s.parts.length;
        const args = s.parts.map((part, index) => {
          const field = bind(statements, subject.type.parts[index], { kind: "field", span, subject, index });
          return cast(field, part, to.parts[index]);
        });
        return bind(statements, to, { kind: "operate", span, operator: "tuple", args });
      }
    }
  };
  return cast(value, whole.coercion, whole.to);
}

export function applyPending(statements: Statement[], subject: Atom, pending: Pending | undefined): Atom {
  if (!pending) return subject;
  const { coercion, to, span, keys, outer } = pending;
  const cast = keys
    ? bind(statements, to, { kind: "coerce", span, subject, coercion, keys })
    : openCast(statements, subject, pending);
  return applyPending(statements, cast, outer);
}
