/** The casts between Dyn and the fields of datatypes, by which a host takes a value apart or builds one. */

import { type Boundary, usesHandles } from "../../ir/boundary/boundary.js";
import { type Crossing, crossings } from "../../ir/boundary/crossings.js";
import { needsBridge } from "../../ir/boundary/extensions.js";
import type { TypedCanonical } from "../../ir/calculi/canonical.js";
import type { Label } from "../../ir/calculi/label.js";
import { castToCoercion, coercionToCanonical } from "../../ir/calculi/translate.js";
import { dataType, fieldTypes } from "../../ir/types/datatype.js";
import { type Constructor, DYN } from "../../ir/types/type.js";
import { asCompiled } from "./extensions.js";

/** For each field, the coercion to Dyn and then the one from it. */
export type ConstructorCasts = ReadonlyMap<Constructor, readonly TypedCanonical[]>;

/** For each export and then each extern, the casts that blame it. A first-order one has none. */
export type FieldCasts = readonly (ConstructorCasts | undefined)[];

/** @param host the label that blames the host */
function castsOf(ctor: Constructor, host: Label): TypedCanonical[] {
  const casts = fieldTypes(dataType(ctor.data), ctor).flatMap((field) => [
    { from: field, to: DYN, label: host.complement },
    { from: DYN, to: field, label: host },
  ]);
  return casts.map((cast) => asCompiled({ ...cast, coercion: coercionToCanonical(castToCoercion(cast)) }));
}

/** A constructor that has a bridge needs none. */
function castsAt({ host, datatypes }: Crossing, boundary: Boundary): ConstructorCasts {
  const casts = new Map<Constructor, TypedCanonical[]>();
  for (const ctor of datatypes.flatMap((data) => data.constructors))
    casts.set(ctor, needsBridge(ctor, boundary) ? [] : castsOf(boundary.twins?.ctor(ctor) ?? ctor, host));
  return casts;
}

export function fieldCastsFor(boundary: Boundary): FieldCasts | undefined {
  if (!usesHandles(boundary)) return undefined;
  const byPort = new Map(crossings(boundary).map((crossing) => [crossing.port, crossing]));
  return boundary.exports.concat(boundary.externs).map((port) => {
    const crossing = byPort.get(port);
    return crossing && castsAt(crossing, boundary);
  });
}
