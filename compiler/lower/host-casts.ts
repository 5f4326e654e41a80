/** The casts between Dyn and the fields of datatypes, by which a host takes a value apart or builds one. */
import { type Boundary, usesHandles } from "../boundary/boundary.js";
import type { TypedCanonical } from "../calculi/canonical.js";
import { newLabel } from "../calculi/label.js";
import { castToCoercion, coercionToCanonical } from "../calculi/translate.js";
import { dataType, fieldTypes } from "../types/datatype.js";
import { type Constructor, DYN } from "../types/type.js";

/** For each field, the coercion to Dyn and then the one from it. */
export type FieldCasts = ReadonlyMap<Constructor, readonly TypedCanonical[]>;

/** Such a cast belongs to no one port, so it has the constructor's name, at the place of the first. */
export function fieldCastsFor(boundary: Boundary): FieldCasts | undefined {
  if (!usesHandles(boundary)) return undefined;
  const { span } = boundary.exports.concat(boundary.externs)[0].label;
  const castsOf = (ctor: Constructor): TypedCanonical[] => {
    const label = newLabel(span, ctor.name);
    const casts = fieldTypes(dataType(ctor.data), ctor).flatMap((field) => [
      { from: field, to: DYN, label },
      { from: DYN, to: field, label: label.complement },
    ]);
    return casts.map((cast) => ({ from: cast.from, to: cast.to, coercion: coercionToCanonical(castToCoercion(cast)) }));
  };
  return new Map(
    boundary.datatypes.flatMap(({ constructors }) => constructors.map((ctor) => [ctor, castsOf(ctor)] as const)),
  );
}
