/** What is asked of a written All or Exists, and of the variables of `tlambda`. */

import { MOST_TYPE_VARIABLES } from "../../front/syntax/limits.js";
import { checkNoDot } from "../../front/syntax/misreadings.js";
import type { Datum } from "../../front/syntax/reader.js";
import { freeIn } from "../../ir/types/binders.js";
import { fieldTypes } from "../../ir/types/datatype.js";
import type { Type } from "../../ir/types/type.js";
import { reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { reachable } from "../../support/graph.js";
import { nodesOf } from "../../support/regular.js";
import { MOST_WITNESSES, opened, witnessPosition } from "./types.js";

/** `(X ...+)` */
export function variableNames(datum: Datum, usage: string): string[] {
  const items = datum.kind === "list" ? datum.items : [];
  if (items.length === 0) reject(datum.span, "expected a list of one or more type variables", usage);
  checkNoDot(items, "names");
  if (items.length > MOST_TYPE_VARIABLES)
    reject(datum.span, `at most ${MOST_TYPE_VARIABLES} type variables can be bound at once`);
  const names = items.map((item) => (item.kind === "symbol" ? item.name : reject(item.span, "expected a name", usage)));
  const repeated = names.findIndex((name, i) => names.indexOf(name) < i);
  return repeated < 0 ? names : reject(items[repeated].span, `the type variable ${names[repeated]} is bound twice`);
}

/** A value of (Rec T (All (X) T)) could be instantiated for ever, and so could one be checked against a Refine. */
export function checkGuarded(root: Type, span: Span): void {
  const under = ({ kind, parts }: Type): Type[] => (kind === "All" || kind === "Refine" ? [parts[0]] : []);
  for (const type of nodesOf(root)) {
    if (reachable(under(type), under).has(type))
      reject(span, `a recursive type must come round through a constructor other than ${type.kind}`);
  }
}

/** A coercion counts the existentials between a seal and its own, so that count must be bounded. */
export function checkWitnesses(root: Type, span: Span): void {
  const packages = nodesOf(root).some(({ kind }) => kind === "Exists");
  reachable(packages ? [root] : [], (type) => {
    if ([...freeIn(type)].some((x) => (witnessPosition(x) ?? 0) >= MOST_WITNESSES)) {
      const note = "That happens when the variable of one Exists is passed to a type that recurs through another.";
      reject(span, `this type uses a variable under more than ${MOST_WITNESSES} existentials`, note);
    }
    return type.data?.constructors.flatMap((ctor) => fieldTypes(type, ctor)).concat(type.parts) ?? opened(type).parts;
  });
}
