/** Data to patterns. */

import { stringLiteral, UNIT_LITERAL } from "../../ir/literal.js";
import { CONS, NIL } from "../../ir/types/datatype.js";
import { giveUp, reject } from "../../report/diagnostic.js";
import { suggestion } from "../../report/suggest.js";
import { plural } from "../../support/collections.js";
import { checkFieldCount } from "./limits.js";
import { checkNoDot, warnOfMarkers } from "./misreadings.js";
import type { Datum } from "./reader.js";
import type { Scope } from "./scope.js";
import type { Binder, Pattern } from "./tree.js";

const PATTERN_FORMS = "A pattern is _, a name, a constant, (Ctor P ...), (tuple P ...) or (list P ...).";

/** Adds the variables that the pattern binds to `binders`. */
export function parsePattern(datum: Datum, scope: Scope, binders: Binder[]): Pattern {
  const { span } = datum;
  if (datum.kind === "literal") return datum;
  if (datum.kind === "string") return { kind: "literal", span, literal: stringLiteral(datum.text) };
  if (datum.kind === "keyword") return reject(span, "expected a pattern", PATTERN_FORMS);
  if (datum.kind === "symbol") {
    const { name } = datum;
    if (name === "_") return { kind: "any", span };
    if (scope.find(name)?.ctor?.fields.length === 0) {
      scope.diagnostics.warn(
        span,
        `${name} here is a new variable, and matches anything`,
        `To match the constructor, write (${name}).`,
      );
    }
    const binder = { name, span };
    binders.push(binder);
    return { kind: "any", span, binder };
  }
  const [head, ...rest] = datum.items;
  checkNoDot(rest, "pattern");
  warnOfMarkers(rest, "pattern", scope.diagnostics);
  if (head && head.kind !== "symbol") reject(head.span, "expected the name of a constructor", PATTERN_FORMS);
  const binder = head && scope.find(head.name);
  if (binder?.isStandIn) giveUp();
  const ctor = binder?.ctor;
  if (!head || (!ctor && head.name === "tuple" && rest.length === 0))
    return { kind: "literal", span, literal: UNIT_LITERAL };
  const fields = rest.map((field) => parsePattern(field, scope, binders));
  if (ctor && ctor.fields.length !== fields.length) {
    reject(span, `${ctor.name} has ${plural(ctor.fields.length, "field")}, but this pattern has ${fields.length}`);
  }
  if (head.name === "tuple") checkFieldCount(fields.length, span);
  if (ctor || head.name === "tuple") return { kind: "record", span, ctor, fields };
  if (head.name === "list") {
    const end: Pattern = { kind: "record", span, ctor: NIL, fields: [] };
    return fields.reduceRight((tail, first) => ({ kind: "record", span, ctor: CONS, fields: [first, tail] }), end);
  }
  if (scope.types.doubts.covers(head.name)) giveUp();
  const known = [...scope.names().filter((name) => scope.find(name)?.ctor), "tuple", "list"];
  return reject(head.span, `${head.name} is not a constructor`, suggestion(head.name, known) ?? PATTERN_FORMS);
}
