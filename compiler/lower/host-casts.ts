/** The casts between Dyn and the fields of datatypes, by which a host takes a value apart or builds one. */
import { type Boundary, hasHandles, usesHandles } from "../boundary/boundary.js";
import type { TypedCanonical } from "../calculi/canonical.js";
import type { Label } from "../calculi/label.js";
import { castToCoercion, coercionToCanonical } from "../calculi/translate.js";
import { Eraser } from "../specialise/erase.js";
import { dataType, fieldTypes } from "../types/datatype.js";
import { instanceAtDyn } from "../types/quantifiers.js";
import { type Constructor, type Datatype, DYN, isQuantified, type Type } from "../types/type.js";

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
  const eraser = new Eraser();
  return casts.map((cast) => ({
    from: eraser.type(cast.from),
    to: eraser.type(cast.to),
    coercion: eraser.coercion({ ...cast, coercion: coercionToCanonical(castToCoercion(cast)) }).coercion,
  }));
}

/** The datatypes whose values can cross at a type. Through a Dyn, all can. */
function datatypesAt(root: Type, all: readonly Datatype[]): readonly Datatype[] {
  const types = new Set([root]);
  for (const type of types) {
    if (type === DYN) return all;
    if (isQuantified(type)) {
      types.add(instanceAtDyn(type));
      continue;
    }
    const fields = type.data?.constructors.flatMap((ctor) => fieldTypes(type, ctor)) ?? [];
    for (const part of type.parts.concat(fields)) types.add(part);
  }
  return [...new Set([...types].flatMap(({ data }) => data ?? []))];
}

/** The first port with handles has the casts of every datatype, for values that a host makes with no port in mind. */
export function fieldCastsFor(boundary: Boundary): FieldCasts | undefined {
  if (!usesHandles(boundary)) return undefined;
  const ports = boundary.exports.concat(boundary.externs);
  const first = ports.find(hasHandles);
  return ports.map((port, i) => {
    if (!hasHandles(port)) return undefined;
    const host = i < boundary.exports.length ? port.label.complement : port.label;
    const datatypes = datatypesAt(port === first ? DYN : port.type, boundary.datatypes);
    return new Map(datatypes.flatMap((data) => data.constructors).map((ctor) => [ctor, castsOf(ctor, host)]));
  });
}
