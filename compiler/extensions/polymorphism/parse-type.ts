/** Reads All and Exists, and the variables of `tlambda`, and checks the types that have them. */

import { itemsOf, namesOf, symbolIn } from "../../front/syntax/datum.js";
import { MOST_TYPE_VARIABLES } from "../../front/syntax/limits.js";
import { checkNoDot } from "../../front/syntax/misreadings.js";
import type { Datum, ListDatum } from "../../front/syntax/reader.js";
import {
  applicationOf,
  type InnerTypes,
  type TypeLayer,
  type TypeReader,
  type WrittenType,
} from "../../front/syntax/written-type.js";
import { freeIn } from "../../ir/types/binders.js";
import { anywhere } from "../../ir/types/summaries.js";
import type { Quantifier, Type } from "../../ir/types/type.js";
import { instanceFields } from "../../ir/types/within.js";
import { reject } from "../../report/diagnostic.js";
import type { Span } from "../../report/source.js";
import { reachable } from "../../support/graph.js";
import { nodesOf } from "../../support/regular.js";
import { MOST_WITNESSES, opened, witnessPosition } from "./types.js";

/** `(X ...+)` */
export function variableNames(datum: Datum, usage: string): string[] {
  const items = itemsOf(datum);
  if (items.length === 0) reject(datum.span, "expected a list of one or more type variables", usage);
  checkNoDot(items, "names");
  if (items.length > MOST_TYPE_VARIABLES)
    reject(datum.span, `at most ${MOST_TYPE_VARIABLES} type variables can be bound at once`);
  const names = items.map((item) => symbolIn(item, datum, usage).name);
  const repeated = names.findIndex((name, i) => names.indexOf(name) < i);
  return repeated < 0 ? names : reject(items[repeated].span, `the type variable ${names[repeated]} is bound twice`);
}

export function quantifierOf(datum: Datum): Quantifier | undefined {
  const name = datum.kind === "list" ? applicationOf(datum)?.name : undefined;
  return name === "All" || name === "Exists" ? name : undefined;
}

export function insideQuantified(datum: ListDatum): InnerTypes | undefined {
  const [, variables, ...body] = datum.items;
  if (!quantifierOf(datum) || variables?.kind !== "list") return undefined;
  return { types: body, binds: namesOf(variables.items) };
}

export function readQuantified(
  kind: Quantifier,
  args: readonly Datum[],
  written: WrittenType,
  reader: TypeReader,
): TypeLayer {
  const { span } = written.datum;
  const form = kind === "All" ? "(All (X ...) T)" : "(Exists (X) T)";
  if (args.length !== 2) reject(span, `expected ${form}`);
  const [variables, body] = args;
  const names = variableNames(variables, `The form is ${form}.`);
  if (kind === "Exists" && names.length > 1)
    reject(variables.span, "an Exists has one variable", "For more, put one Exists inside another.");
  const hidden = names.find((name) => written.params.includes(name));
  if (hidden) reject(variables.span, `${hidden} is already a parameter of this declaration`, "Give it another name.");
  reader.names.features.note("polymorphism", span);
  reader.requireFinish();
  const level = reader.newLevel();
  let { locals } = written;
  for (const [i, name] of names.entries()) locals = { name, meaning: level + i, outer: locals };
  return { head: { kind, level, count: names.length }, seeds: [reader.seed({ ...written, datum: body, locals })] };
}

/** A value of (Rec T (All (X) T)) could be instantiated for ever, and so could one be checked against a Refine. */
export function checkGuarded(root: Type, span: Span): void {
  const under = ({ kind, parts }: Type): Type[] => (kind === "All" || kind === "Refine" ? [parts[0]] : []);
  for (const type of nodesOf(root)) {
    if (reachable(under(type), under).has(type))
      reject(span, `a recursive type must come round through a constructor other than ${type.kind}`);
  }
}

const mentionsExists = anywhere<Type>(({ kind }) => kind === "Exists");

/** A coercion counts the existentials between a seal and its own, so that count must be bounded. */
export function checkWitnesses(root: Type, span: Span): void {
  if (!mentionsExists(root)) return;
  reachable([root], (type) => {
    if ([...freeIn(type)].some((x) => (witnessPosition(x) ?? 0) >= MOST_WITNESSES)) {
      const note = "That happens when the variable of one Exists is passed to a type that recurs through another.";
      reject(span, `this type uses a variable under more than ${MOST_WITNESSES} existentials`, note);
    }
    return type.data ? instanceFields(type).concat(type.parts) : opened(type).parts;
  });
}
