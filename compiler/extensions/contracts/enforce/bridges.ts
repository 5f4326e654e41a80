/**
 * A host builds a datatype value from Dyns, and reads its fields as Dyns. For some constructors the runtime
 * cannot do those casts from a table, so the program gives it functions: one that builds, and one for each field.
 */

import type { Checker } from "../../../front/check/checker.js";
import { partCast } from "../../../front/check/conform.js";
import type { CheckOperand, TermB } from "../../../front/check/expectation.js";
import type { CheckedProgram } from "../../../front/check/program.js";
import type { Boundary } from "../../../ir/boundary/boundary.js";
import { crossings } from "../../../ir/boundary/crossings.js";
import { needsBridge } from "../../../ir/boundary/extensions.js";
import type { Cast } from "../../../ir/calculi/blame.js";
import { BULLET } from "../../../ir/calculi/label.js";
import { type Definition, define } from "../../../ir/calculi/term.js";
import { dataType } from "../../../ir/types/datatype.js";
import { type Constructor, DYN, UNIT } from "../../../ir/types/type.js";
import { constructFrom } from "../check/constructors.js";
import { mentions, writtenFields } from "../types.js";
import { lambdaOver, naming, readingFields, type Whereabouts } from "./build.js";

/** Takes a tuple of the fields. */
function builderFor(ctor: Constructor, site: Whereabouts): TermB {
  const { label: host, checker } = site;
  return lambdaOver([DYN], site, ([{ value: tuple }]) => {
    const check: CheckOperand = (index, wanted) =>
      partCast({ kind: "field", type: DYN, subject: tuple, index, label: host }, wanted, host);
    return partCast(constructFrom(ctor, dataType(ctor.data), check, host, checker), DYN, BULLET);
  });
}

function readerFor(ctor: Constructor, wanted: number, site: Whereabouts): TermB {
  const { label: host } = site;
  const type = dataType(ctor.data);
  const types = writtenFields(type, ctor);
  const names = ctor.contracts?.names ?? [];
  const isMentioned = (i: number): boolean => types.some((each) => mentions(each, names.slice(i, i + 1)));
  const needed = [...types.keys()].filter((i) => i === wanted || (i < wanted && isMentioned(i)));
  return lambdaOver([DYN], site, ([dyn]) =>
    naming(partCast(dyn.value, type, host), site, ({ value }) =>
      readingFields({ subject: value, ctor, names, types }, needed, site, (fields) =>
        partCast(fields[wanted].value, DYN, host.complement),
      ),
    ),
  );
}

function bridgesFor(boundary: Boundary, checker: Checker): Definition<Cast>[] {
  const bridges: Definition<Cast>[] = [];
  for (const { port, host, datatypes } of crossings(boundary)) {
    const site = { checker, label: host };
    for (const ctor of datatypes.flatMap(({ constructors }) => constructors)) {
      if (!needsBridge(ctor, boundary)) continue;
      const args = [builderFor(ctor, site), ...ctor.fields.map((_, i) => readerFor(ctor, i, site))];
      bridges.push(define(undefined, { kind: "operate", type: UNIT, operator: "bridge", args, ctor, port }));
    }
  }
  return bridges;
}

/** The bridges come after the program's functions, which they may call, and before anything that may call the host. */
export function withBridges(program: CheckedProgram): CheckedProgram {
  const { term, endOfFunctions, boundary, checker } = program;
  const { features } = checker.whole;
  if (!features.firstUse("contracts") && !features.firstUse("control")) return program;
  if (term.kind !== "letrec") throw new Error("a program is a letrec");
  const steps = term.steps
    .slice(0, endOfFunctions)
    .concat(bridgesFor(boundary, checker), term.steps.slice(endOfFunctions));
  return { ...program, term: { ...term, steps } };
}
