/**
 * A host builds a datatype value from Dyns, and reads its fields as Dyns. For some constructors the runtime
 * cannot do those casts from a table, so the program gives it functions: one that builds, and one for each field.
 */

import { constructChecked } from "../../../front/check/construct.js";
import { partCast, type TermB } from "../../../front/check/context.js";
import type { Environment } from "../../../front/check/environment.js";
import { type Boundary, crossings, needsBridge } from "../../../ir/boundary/boundary.js";
import type { Cast } from "../../../ir/calculi/blame.js";
import { BULLET } from "../../../ir/calculi/label.js";
import { construct, type Definition, define } from "../../../ir/calculi/term.js";
import { replace } from "../../../ir/types/binders.js";
import { dataType } from "../../../ir/types/datatype.js";
import { type Constructor, DYN, type Type, UNIT } from "../../../ir/types/type.js";
import { last } from "../../../support/collections.js";
import type { Indices } from "../check/indices.js";
import { mentions, writtenFields } from "../types.js";
import { eachInTurn, fieldOf, lambdaOver, naming, type Whereabouts } from "./build.js";

/** @param site has the label that blames the host */
function functionsFor(ctor: Constructor, site: Whereabouts, indices: Indices): TermB[] {
  const { label: host, environment } = site;
  const type = dataType(ctor.data);
  const builder = lambdaOver([DYN], site, ([{ value: tuple }]) => {
    const check = (index: number, wanted: Type): TermB =>
      partCast({ kind: "field", type: DYN, subject: tuple, index, label: host }, wanted, host);
    const made = ctor.contracts
      ? constructChecked(ctor, type, { expressions: [], check }, host, { environment, indices })
      : construct(
          ctor,
          writtenFields(type, ctor).map((field, i) => check(i, field)),
          type,
        );
    return partCast(made, DYN, BULLET);
  });
  const [types, names] = [writtenFields(type, ctor), ctor.contracts?.names ?? []];
  const readerOf = (wanted: number): TermB =>
    lambdaOver([DYN], site, ([dyn]) =>
      naming(partCast(dyn.value, type, host), site, ({ value }) => {
        const given = new Map<Type, Type>();
        const read = (i: number, next: (field: TermB) => TermB): TermB =>
          naming(fieldOf(value, ctor, i, replace(types[i], given)), site, (named) => {
            given.set(names[i], named.index);
            return next(named.value);
          });
        const needed = [...types.keys()].filter(
          (i) => i === wanted || (i < wanted && types.some((each) => mentions(each, names.slice(i, i + 1)))),
        );
        return eachInTurn(needed, read, (fields) => partCast(last(fields), DYN, host.complement));
      }),
    );
  return [builder, ...types.map((_, i) => readerOf(i))];
}

export function bridgesFor(boundary: Boundary, environment: Environment, indices: Indices): Definition<Cast>[] {
  return crossings(boundary).flatMap(({ port, host, datatypes }) =>
    datatypes
      .flatMap(({ constructors }) => constructors.filter((ctor) => needsBridge(ctor, boundary)))
      .map((ctor) => {
        const args = functionsFor(ctor, { environment, label: host }, indices);
        return define<Cast>(undefined, { kind: "operate", type: UNIT, operator: "bridge", args, ctor, port });
      }),
  );
}
