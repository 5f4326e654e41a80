/**
 * A host builds a datatype value from Dyns, and reads its fields as Dyns. For some constructors the runtime
 * cannot do those casts from a table, so the program gives it functions: one that builds, and one for each field.
 */
import { type Boundary, crossings, needsBridge } from "../boundary/boundary.js";
import type { Cast } from "../calculi/blame.js";
import { BULLET } from "../calculi/label.js";
import { construct, type Definition, define } from "../calculi/term.js";
import { constructChecked } from "../check/construct.js";
import { type Checked, partCast } from "../check/context.js";
import type { Environment } from "../check/environment.js";
import type { Indices } from "../check/indices.js";
import { last } from "../support/collections.js";
import { mentions, writtenFields } from "../types/contracts.js";
import { dataType } from "../types/datatype.js";
import { replace } from "../types/quantifiers.js";
import { type Constructor, DYN, type Type, UNIT } from "../types/type.js";
import { eachInTurn, fieldOf, lambdaOver, naming, type Scope } from "./build.js";

/** @param site has the label that blames the host */
function functionsFor(ctor: Constructor, site: Scope, indices: Indices): Checked[] {
  const { label: host, environment } = site;
  const type = dataType(ctor.data);
  const builder = lambdaOver([DYN], site, ([{ value: tuple }]) => {
    const check = (index: number, wanted: Type): Checked =>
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
  const readerOf = (wanted: number): Checked =>
    lambdaOver([DYN], site, ([dyn]) =>
      naming(partCast(dyn.value, type, host), site, ({ value }) => {
        const given = new Map<Type, Type>();
        const read = (i: number, next: (field: Checked) => Checked): Checked =>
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
