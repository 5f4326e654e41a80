/** A boundary as the data that a module's custom section holds. */

import type { Description, PortDescription, TypeDescription } from "../../host/abi.js";
import { placeOf } from "../../report/source.js";
import { cached } from "../../support/collections.js";
import type { Port } from "../calculi/port.js";
import { dataType } from "../types/datatype.js";
import { showType } from "../types/show.js";
import { DYN, type Type } from "../types/type.js";
import { type Boundary, usesHandles } from "./boundary.js";
import { describedType, publicFields } from "./extensions.js";

export function describeBoundary(boundary: Boundary): Description {
  const indices = new Map<Type, number>();
  const indexOf = (type: Type): number => cached(indices, describedType(type), () => indices.size);
  indexOf(DYN);
  const port = ({ name, type, label }: Port): PortDescription => {
    const { file, line, column } = placeOf(label.span);
    return { name, type: indexOf(type), written: showType(type), file, line, column };
  };
  const exports = boundary.exports.map(port);
  const externs = boundary.externs.map(port);
  const known = usesHandles(boundary) ? boundary : { datatypes: [], constructors: [] };
  const datatypes = known.datatypes.map((data) => indexOf(dataType(data)));
  const constructors = known.constructors.map(({ name, data, tag }) => ({ name, datatype: data.number, tag }));
  const types: TypeDescription[] = [];
  for (const type of indices.keys()) {
    const { kind, data } = type;
    const each = data?.constructors.map((ctor) => ({ name: ctor.name, fields: publicFields(type, ctor).map(indexOf) }));
    types.push({ kind, parts: type.parts.map(indexOf), name: data?.name, datatype: data?.number, constructors: each });
  }
  return { exports, externs, types, datatypes, constructors };
}
