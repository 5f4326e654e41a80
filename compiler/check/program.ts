/** A program is one `letrec`, whose steps define the names and print the results of each module in turn. */
import type { Boundary } from "../boundary/boundary.js";
import { mapTypes } from "../calculi/substitute.js";
import { UNIT_TERM } from "../calculi/term.js";
import { bridgesFor } from "../enforce/bridges.js";
import { Enforcer } from "../enforce/enforce.js";
import type { Diagnostics } from "../report/diagnostic.js";
import type { LoadedProgram } from "../syntax/modules.js";
import { representation } from "../types/contracts.js";
import { UNIT } from "../types/type.js";
import { Rules } from "./check.js";
import type { Checked } from "./context.js";
import { Environment } from "./environment.js";
import { type CheckIn, Indices } from "./indices.js";
import { Ports } from "./ports.js";

/** @param isLibrary hands the entry module's exports to the host at the end */
export function checkProgram(
  loaded: LoadedProgram,
  isLibrary: boolean,
  diagnostics: Diagnostics,
): { term: Checked; boundary: Boundary } {
  const { modules, datatypes, templates } = loaded;
  const definitions = new Map(modules.flat().flatMap(({ binder, init }) => (binder ? [[binder, init] as const] : [])));
  const [root, ports] = [new Environment({ definitions, unchecked: [] }), new Ports(diagnostics)];
  const checkIn: CheckIn = (inner, expression, expected) =>
    new Rules(inner, indices, diagnostics, ports).check(expression, expected);
  const indices: Indices = new Indices(checkIn);
  const rules = new Rules(root, indices, diagnostics, ports);
  const checked = modules.map((items) => rules.recursive(items));
  const exports = (isLibrary ? loaded.exports : []).map((binder) => rules.export(binder));
  const constructors = loaded.constructors.filter(({ data }) => !data.like);
  const boundary = { isLibrary, exports: ports.exports, externs: [...ports.externs.values()], datatypes, constructors };

  const contracts = loaded.features.firstUse("contracts");
  const bridges = contracts ? bridgesFor(boundary, root, indices) : [];
  const steps = [
    checked.flatMap(([functions]) => functions),
    bridges,
    checked.flatMap(([, rest]) => rest),
    exports,
  ].flat();
  const term: Checked = { kind: "letrec", type: UNIT, steps, body: UNIT_TERM };
  if (!contracts) return { term, boundary };
  indices.checkWritten(templates, datatypes, root, contracts);
  // Guards are made only for a program that is otherwise right.
  diagnostics.conclude();
  return { term: mapTypes(new Enforcer(indices, root).program(term), representation), boundary };
}
