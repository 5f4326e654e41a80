/** The numbers by which a host knows ground types. They are released, so they do not follow the runtime's own. */
import {
  ABI_GROUND_MREF,
  ABI_GROUND_MVECT,
  ABI_GROUND_PACKAGE,
  ABI_GROUND_SEALED,
  ABI_KIND_BITS,
  ABI_KIND_BOOL,
  ABI_KIND_CHAR,
  ABI_KIND_DATA,
  ABI_KIND_FLOAT,
  ABI_KIND_FUNCTION,
  ABI_KIND_INT,
  ABI_KIND_REF,
  ABI_KIND_STRING,
  ABI_KIND_TUPLE,
  ABI_KIND_UNIT,
  ABI_KIND_VECT,
  KIND_BOOL,
  KIND_CHAR,
  KIND_DATA,
  KIND_FLOAT,
  KIND_FUNCTION,
  KIND_INT,
  KIND_MREF,
  KIND_MVECT,
  KIND_PACKAGE,
  KIND_REF,
  KIND_SEALED,
  KIND_STRING,
  KIND_TUPLE,
  KIND_UNIT,
  KIND_VECT,
} from "../layout";
import { arityOf, kindOfGround } from "../memory/kinds";

export function abiGroundOf(ground: u32): u32 {
  const upper = arityOf(ground) << ABI_KIND_BITS;
  switch (kindOfGround(ground)) {
    case KIND_INT:
      return ABI_KIND_INT;
    case KIND_FLOAT:
      return ABI_KIND_FLOAT;
    case KIND_BOOL:
      return ABI_KIND_BOOL;
    case KIND_CHAR:
      return ABI_KIND_CHAR;
    case KIND_UNIT:
      return ABI_KIND_UNIT;
    case KIND_FUNCTION:
      return ABI_KIND_FUNCTION | upper;
    case KIND_TUPLE:
      return ABI_KIND_TUPLE | upper;
    case KIND_REF:
      return ABI_KIND_REF;
    case KIND_VECT:
      return ABI_KIND_VECT;
    case KIND_DATA:
      return ABI_KIND_DATA | upper;
    case KIND_STRING:
      return ABI_KIND_STRING;
    case KIND_PACKAGE:
      return ABI_GROUND_PACKAGE;
    case KIND_SEALED:
      return ABI_GROUND_SEALED;
    case KIND_MREF:
      return ABI_GROUND_MREF;
    case KIND_MVECT:
      return ABI_GROUND_MVECT;
    default:
      return unreachable();
  }
}
