/** The casts between Dyn and the fields of datatypes, by which a host takes a value apart or builds one. */
import { type Boundary, hasHandles, usesHandles } from "../boundary/boundary.js";
import type { TypedCanonical } from "../calculi/canonical.js";
import type { Label } from "../calculi/label.js";
import { castToCoercion, coercionToCanonical } from "../calculi/translate.js";
import { dataType, fieldTypes } from "../types/datatype.js";
import { type Constructor, DYN } from "../types/type.js";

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
  return casts.map((cast) => ({ from: cast.from, to: cast.to, coercion: coercionToCanonical(castToCoercion(cast)) }));
}

export function fieldCastsFor(boundary: Boundary): FieldCasts | undefined {
  if (!usesHandles(boundary)) return undefined;
  const constructors = boundary.datatypes.flatMap((data) => data.constructors);
  return boundary.exports.concat(boundary.externs).map((port, i) => {
    const host = i < boundary.exports.length ? port.label.complement : port.label;
    return hasHandles(port) ? new Map(constructors.map((ctor) => [ctor, castsOf(ctor, host)])) : undefined;
  });
}
