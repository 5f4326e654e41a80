/** The casts between Dyn and the fields of datatypes, by which a host takes a value apart or builds one. */

import { Eraser } from "../../extensions/polymorphism/erase.js";
import { type Boundary, usesHandles } from "../../ir/boundary/boundary.js";
import { crossings } from "../../ir/boundary/crossings.js";
import { needsBridge } from "../../ir/boundary/extensions.js";
import type { TypedCanonical } from "../../ir/calculi/canonical.js";
import type { Label } from "../../ir/calculi/label.js";
import { castToCoercion, coercionToCanonical } from "../../ir/calculi/translate.js";
import { dataType, fieldTypes } from "../../ir/types/datatype.js";
import { type Constructor, DYN } from "../../ir/types/type.js";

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

/** A constructor that has a bridge needs none. */
export function fieldCastsFor(boundary: Boundary): FieldCasts | undefined {
  if (!usesHandles(boundary)) return undefined;
  const byPort = new Map(crossings(boundary).map((crossing) => [crossing.port, crossing]));
  return boundary.exports.concat(boundary.externs).map((port) => {
    const { host, datatypes } = byPort.get(port) ?? {};
    const constructors = datatypes?.flatMap((data) => data.constructors) ?? [];
    return (
      host &&
      new Map(
        constructors.map((ctor) => [
          ctor,
          needsBridge(ctor, boundary) ? [] : castsOf(boundary.twins?.ctor(ctor) ?? ctor, host),
        ]),
      )
    );
  });
}
