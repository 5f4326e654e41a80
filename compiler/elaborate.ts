/** A program is one `letrec`, whose steps define the names and print the results of each module in turn. */
import type { Boundary } from "./boundary/boundary.js";
import type { Cast } from "./calculi/blame.js";
import { mapTypes } from "./calculi/substitute.js";
import { type TermOf, UNIT_TERM } from "./calculi/term.js";
import { threadAnswers } from "./check/answers.js";
import { Rules } from "./check/check.js";
import type { Checked } from "./check/context.js";
import { Environment } from "./check/environment.js";
import { type CheckIn, Indices } from "./check/indices.js";
import { Ports } from "./check/ports.js";
import { bridgesFor } from "./enforce/bridges.js";
import { Enforcer } from "./enforce/enforce.js";
import type { Diagnostics } from "./report/diagnostic.js";
import type { LoadedProgram } from "./syntax/modules.js";
import { representation } from "./types/contracts.js";
import { UNIT } from "./types/type.js";

/** @param isLibrary hands the entry module's exports to the host at the end */
export function checkProgram(
  loaded: LoadedProgram,
  isLibrary: boolean,
  diagnostics: Diagnostics,
): { term: Checked; boundary: Boundary } {
  const { modules, datatypes, templates } = loaded;
  const [contracts, control] = [loaded.features.firstUse("contracts"), loaded.features.firstUse("control")];
  const hasControl = control !== undefined;
  const definitions = new Map(modules.flat().flatMap(({ binder, init }) => (binder ? [[binder, init] as const] : [])));
  const library = new Set(modules[0].flatMap(({ binder }) => binder ?? []));
  const hasStandIns = diagnostics.hasErrors;
  const root = new Environment({ definitions, library, hasControl, hasStandIns, unsteady: new Set(), unchecked: [] });
  const ports = new Ports(diagnostics);
  const checkIn: CheckIn = (inner, expression, expected) =>
    new Rules(inner, indices, diagnostics, ports).check(expression, expected);
  const indices: Indices = new Indices(checkIn);
  const rules = new Rules(root, indices, diagnostics, ports);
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
  const prepare = (term: Checked): Checked => (control ? threadAnswers(term, diagnostics, control) : term);
  const term = prepare(whole) as typeof whole;
  if (!contracts) return { term, boundary };
  diagnostics.conclude();
  return { term: mapTypes(new Enforcer(indices, root, prepare).program(term), representation), boundary };
}
