/** The numbers by which a host knows ground types. They are released, so they do not follow the runtime's own. */
import * as layout from "./layout";

export function abiGroundOf(ground: u32): u32 {
  const upper = (ground >> layout.KIND_BITS) << layout.ABI_KIND_BITS;
  switch (ground & layout.KIND_MASK) {
    case layout.KIND_INT:
      return layout.ABI_KIND_INT;
    case layout.KIND_FLOAT:
      return layout.ABI_KIND_FLOAT;
    case layout.KIND_BOOL:
      return layout.ABI_KIND_BOOL;
    case layout.KIND_CHAR:
      return layout.ABI_KIND_CHAR;
    case layout.KIND_UNIT:
      return layout.ABI_KIND_UNIT;
    case layout.KIND_FUNCTION:
      return layout.ABI_KIND_FUNCTION | upper;
    case layout.KIND_TUPLE:
      return layout.ABI_KIND_TUPLE | upper;
    case layout.KIND_REF:
      return layout.ABI_KIND_REF;
    case layout.KIND_VECT:
      return layout.ABI_KIND_VECT;
    case layout.KIND_DATA:
      return layout.ABI_KIND_DATA | upper;
    case layout.KIND_STRING:
      return layout.ABI_KIND_STRING;
    case layout.KIND_PACKAGE:
      return layout.ABI_GROUND_PACKAGE;
    case layout.KIND_SEALED:
      return layout.ABI_GROUND_SEALED;
    case layout.KIND_MREF:
      return layout.ABI_GROUND_MREF;
    case layout.KIND_MVECT:
      return layout.ABI_GROUND_MVECT;
    default:
      return unreachable();
  }
}
