/** The datatypes whose values can cross at each port. */

import { reachable } from "../../support/graph.js";
import type { Label } from "../calculi/label.js";
import type { Port } from "../calculi/port.js";
import { type Datatype, DYN, type Type } from "../types/type.js";
import { type Boundary, hasHandles } from "./boundary.js";
import { isSeenByHost, publicFields, typesInsideExtension } from "./extensions.js";

function typesInside(type: Type): readonly Type[] {
  const ofExtension = typesInsideExtension(type);
  if (ofExtension) return ofExtension;
  const constructors = type.data?.constructors ?? [];
  return type.parts.concat(constructors.flatMap((ctor) => publicFields(type, ctor)));
}

/** Through a Dyn, any that a host sees can cross. */
function datatypesAt(root: Type, all: readonly Datatype[]): readonly Datatype[] {
  const within = reachable([root], typesInside);
  if (within.has(DYN)) return all.filter(isSeenByHost);
  const datatypes = [...within].map(({ data }) => data).filter((data) => data !== undefined);
  return [...new Set(datatypes)];
}

export interface Crossing {
  readonly port: Port;
  /** The label that blames the host. */
  readonly host: Label;
  readonly datatypes: readonly Datatype[];
}

/** The ports that have handles. The first has every datatype, for values that a host makes with no port in mind. */
export function crossings({ exports, externs, datatypes }: Boundary): Crossing[] {
  const ports = [
    ...exports.map((port) => ({ port, host: port.label.complement })),
    ...externs.map((port) => ({ port, host: port.label })),
  ];
  return ports
    .filter(({ port }) => hasHandles(port))
    .map((each, i) => ({ ...each, datatypes: datatypesAt(i === 0 ? DYN : each.port.type, datatypes) }));
}
