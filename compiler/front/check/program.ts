/**
 * Takes the syntax trees of a program's modules; gives one `letrec` of λB, whose steps define the names and print the
 * results of each module in turn. It goes on after an error, so the term is only of use if the diagnostics have none.
 */

import type { Boundary } from "../../ir/boundary/boundary.js";
import { extensionsAtBoundary, isSeenByHost } from "../../ir/boundary/extensions.js";
import { UNIT_TERM } from "../../ir/calculi/term.js";
import { UNIT } from "../../ir/types/type.js";
import type { Diagnostics } from "../../report/diagnostic.js";
import type { LoadedProgram } from "../syntax/modules.js";
import type { Binder, Expression, Item } from "../syntax/tree.js";
import { checkExport } from "./adapters.js";
import { TypeChecker } from "./check.js";
import type { Checker, Whole } from "./checker.js";
import { checkItems } from "./definitions.js";
import { withEarlyUsesCast } from "./early-uses.js";
import { Environment } from "./environment.js";
import type { TermB } from "./expectation.js";
import { newExtensionState } from "./extensions.js";
import { Ports } from "./ports.js";

export interface CheckedProgram {
  readonly term: TermB;
  /** The position of the first step that does not make a function of a module. Nothing has run before it. */
  readonly endOfFunctions: number;
  readonly boundary: Boundary;
  /** The checker at top level, for the passes that have more to check. */
  readonly checker: Checker;
}

function definitionsIn(items: readonly Item[]): Map<Binder, Expression> {
  const definitions = new Map<Binder, Expression>();
  for (const { binder, init } of items) if (binder) definitions.set(binder, init);
  return definitions;
}

/** @param isLibrary hands the entry module's exports to the host at the end */
export function checkProgram(loaded: LoadedProgram, isLibrary: boolean, diagnostics: Diagnostics): CheckedProgram {
  const { modules, datatypes, features } = loaded;
  const ports = new Ports(diagnostics);
  const whole: Whole = {
    definitions: definitionsIn(modules.flat()),
    library: new Set(definitionsIn(modules[0]).keys()),
    features,
    hasStandIns: diagnostics.hasErrors,
    ports,
    extensions: newExtensionState(),
  };
  const checker = new TypeChecker(whole, diagnostics, new Environment());
  const checked = modules.map((items) => checkItems(items, "file", checker));
  const exports = isLibrary ? loaded.exports.map((binder) => checkExport(binder, checker)) : [];

  const functions = checked.flatMap((module) => module.functions);
  const rest = checked.flatMap((module) => module.rest);
  const letrec: TermB = { kind: "letrec", type: UNIT, steps: functions.concat(rest, exports), body: UNIT_TERM };
  const boundary: Boundary = {
    isLibrary,
    ...extensionsAtBoundary(features),
    exports: ports.exports,
    externs: [...ports.externs.values()],
    datatypes,
    constructors: loaded.constructors.filter(({ data }) => isSeenByHost(data)),
  };
  return { term: withEarlyUsesCast(letrec, checker.environment), endOfFunctions: functions.length, boundary, checker };
}
