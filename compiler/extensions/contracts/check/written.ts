/**
 * Checks every expression in the types that a program writes, whether or not a cast needs it. It only adds to the
 * diagnostics. A declaration is checked with Dyn for its type parameters.
 */

import type { Checker } from "../../../front/check/checker.js";
import type { Environment } from "../../../front/check/environment.js";
import type { LoadedProgram } from "../../../front/syntax/modules.js";
import { freeIn } from "../../../ir/types/binders.js";
import { substitute } from "../../../ir/types/datatype.js";
import { type Datatype, DYN, type Type } from "../../../ir/types/type.js";
import type { Span } from "../../../report/source.js";
import { nodesOf } from "../../../support/regular.js";
import { binderOf } from "../parse/fragments.js";
import { baseFields, freshBody, hasContracts, isContract, UNKNOWN } from "../types.js";
import { PREDICATE, predicateOf, termArguments, valueOfIndex } from "./indices.js";
import { openWithVariables } from "./values.js";

function atDyn(template: Type): Type {
  const count = nodesOf(template).reduce((most, { index = -1 }) => Math.max(most, index + 1), 0);
  return substitute(template, Array(count).fill(DYN));
}

function bindIndices(indices: readonly Type[], types: readonly Type[], environment: Environment): void {
  for (const [i, index] of indices.entries()) environment.bind(binderOf(index), types[i]);
}

/** Checks each `#:when`, and counts the types of the declaration among those that are written. */
function checkDatatype(data: Datatype, checker: Checker): void {
  const { environment } = checker;
  if (data.like) {
    const { terms, termTypes, base } = data.like;
    bindIndices(terms, termTypes, environment);
    for (const type of [base, ...termTypes]) environment.written(type);
  }
  for (const { contracts } of data.constructors) {
    if (!contracts) continue;
    const { names, conditions, baseNames, base } = contracts;
    const fields = contracts.fields.map((field) => environment.written(atDyn(field)));
    bindIndices(names, fields, environment);
    if (base) bindIndices(baseNames, baseFields(data, base, baseNames), environment);
    for (const { test } of conditions) valueOfIndex(test, checker, PREDICATE);
  }
}

/**
 * Checks the expressions at the top of a type, and gives the types inside it.
 * @param nowhere stands in for the place of the variables that a type binds
 */
function checkTop(type: Type, checker: Checker, nowhere: Span): readonly Type[] {
  if (type.kind === "Refine") {
    predicateOf(type, checker);
    return [type.parts[0]];
  }
  if (type.kind === "Like" && !freeIn(type).has(UNKNOWN)) termArguments(type, checker);
  if (type.names) return [openWithVariables(type, checker.environment, nowhere).body];
  if (type.count) return [freshBody(type).body];
  return isContract(type) ? [] : type.parts;
}

export function checkWrittenContracts({ templates, datatypes, features }: LoadedProgram, checker: Checker): void {
  const firstUse = features.firstUse("contracts");
  if (!firstUse) return;
  for (const template of templates.filter(hasContracts)) checker.environment.written(atDyn(template));
  for (const data of datatypes) checkDatatype(data, checker);
  // Checking an expression may add to these.
  const pending = checker.environment.writtenTypes;
  const seen = new Set<Type>();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { type, environment } = next;
    if (!hasContracts(type) || seen.has(type)) continue;
    seen.add(type);
    for (const part of checkTop(type, checker.within(environment), firstUse)) pending.push({ type: part, environment });
  }
}
