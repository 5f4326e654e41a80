/** A program is one `letrec`, whose steps define the names and print the results of each module in turn. */

import { type CheckIn, Indices } from "../../extensions/contracts/check/indices.js";
import { bridgesFor } from "../../extensions/contracts/enforce/bridges.js";
import { Enforcer } from "../../extensions/contracts/enforce/enforce.js";
import { representation } from "../../extensions/contracts/types.js";
import { threadAnswers } from "../../extensions/control/answers.js";
import type { Boundary } from "../../ir/boundary/boundary.js";
import type { Cast } from "../../ir/calculi/blame.js";
import { mapTypes } from "../../ir/calculi/substitute.js";
import { type TermOf, UNIT_TERM } from "../../ir/calculi/term.js";
import { UNIT } from "../../ir/types/type.js";
import type { Diagnostics } from "../../report/diagnostic.js";
import type { LoadedProgram } from "../syntax/modules.js";
import { TypeChecker } from "./check.js";
import type { TermB } from "./context.js";
import { Environment } from "./environment.js";
import { Ports } from "./ports.js";

/** @param isLibrary hands the entry module's exports to the host at the end */
export function checkProgram(
  loaded: LoadedProgram,
  isLibrary: boolean,
  diagnostics: Diagnostics,
): { term: TermB; boundary: Boundary } {
  const { modules, datatypes, templates } = loaded;
  const [contracts, control] = [loaded.features.firstUse("contracts"), loaded.features.firstUse("control")];
  const hasControl = control !== undefined;
  const definitions = new Map(modules.flat().flatMap(({ binder, init }) => (binder ? [[binder, init] as const] : [])));
  const library = new Set(modules[0].flatMap(({ binder }) => binder ?? []));
  const hasStandIns = diagnostics.hasErrors;
  const root = new Environment({ definitions, library, hasControl, hasStandIns, unsteady: new Set(), unchecked: [] });
  const ports = new Ports(diagnostics);
  const checkIn: CheckIn = (inner, expression, expected) =>
    new TypeChecker(inner, indices, diagnostics, ports).check(expression, expected);
  const indices: Indices = new Indices(checkIn);
  const rules = new TypeChecker(root, indices, diagnostics, ports);
  const checked = modules.map((items) => rules.recursive(items));
  const exports = (isLibrary ? loaded.exports : []).map((binder) => rules.export(binder));
  const constructors = loaded.constructors.filter(({ data }) => !data.like);
  const boundary = {
    isLibrary,
    hasControl,
    exports: ports.exports,
    externs: [...ports.externs.values()],
    datatypes,
    constructors,
  };

  const bridges = contracts || control ? bridgesFor(boundary, root, indices) : [];
  const steps = [
    checked.flatMap(([functions]) => functions),
    bridges,
    checked.flatMap(([, rest]) => rest),
    exports,
  ].flat();
  const whole: TermOf<Cast, "letrec"> = { kind: "letrec", type: UNIT, steps, body: UNIT_TERM };
  if (contracts) indices.checkWritten(templates, datatypes, root, contracts);
  // The rest is only for a program that is right so far.
  if (contracts || control) diagnostics.conclude();
  const prepare = (term: TermB): TermB => (control ? threadAnswers(term, diagnostics, control) : term);
  const term = prepare(whole) as typeof whole;
  if (!contracts) return { term, boundary };
  diagnostics.conclude();
  return { term: mapTypes(new Enforcer(indices, root, prepare).program(term), representation), boundary };
}
