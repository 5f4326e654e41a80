/** Ground types, as messages name them. */
import {
  CONTROL_DATATYPES,
  DATATYPE_NAME,
  DATATYPE_NAMES_SIZE,
  DATATYPE_ORIGIN,
  KIND_BOOL,
  KIND_CHAR,
  KIND_DATA,
  KIND_FLOAT,
  KIND_FUNCTION,
  KIND_INT,
  KIND_LONG_TUPLE,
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
import { writeAscii } from "../system/output";
import { writeInt, writeText } from "../system/write";

function writeCount(before: string, count: u32, noun: string): void {
  writeAscii(before);
  writeInt(count);
  writeAscii(noun);
  if (count !== 1) writeAscii("s");
}

/** @param ground that of a datatype */
function namesOf(ground: u32): usize {
  return load<usize>(CONTROL_DATATYPES) + arityOf(ground) * DATATYPE_NAMES_SIZE;
}

function nameOfKind(kind: u32): string {
  switch (kind) {
    case KIND_INT:
      return "Int";
    case KIND_FLOAT:
      return "Float";
    case KIND_BOOL:
      return "Bool";
    case KIND_CHAR:
      return "Char";
    case KIND_UNIT:
      return "Unit";
    case KIND_REF:
      return "Ref";
    case KIND_VECT:
      return "Vect";
    case KIND_STRING:
      return "String";
    case KIND_PACKAGE:
      return "Package";
    case KIND_SEALED:
      return "Sealed";
    case KIND_MREF:
      return "MRef";
    case KIND_MVECT:
      return "MVect";
    default:
      return unreachable();
  }
}

export function writeGround(ground: u32): void {
  const kind = kindOfGround(ground);
  const arity = arityOf(ground);
  if (kind === KIND_FUNCTION) writeCount("Function of ", arity, " argument");
  else if (kind === KIND_TUPLE) writeCount("Tuple of ", arity, " field");
  else if (kind === KIND_LONG_TUPLE) writeCount("Tuple of at least ", arity, " field");
  else if (kind === KIND_DATA) writeText(load<usize>(namesOf(ground), DATATYPE_NAME));
  else writeAscii(nameOfKind(kind));
}

/** Tells two datatypes of one name apart. Equal texts have one address. */
export function writeNamesakes(expected: u32, got: u32): void {
  if (kindOfGround(expected) !== KIND_DATA || kindOfGround(got) !== KIND_DATA) return;
  if (load<usize>(namesOf(expected), DATATYPE_NAME) !== load<usize>(namesOf(got), DATATYPE_NAME)) return;
  writeAscii(" from ");
  writeText(load<usize>(namesOf(got), DATATYPE_ORIGIN));
  writeAscii(", not the one from ");
  writeText(load<usize>(namesOf(expected), DATATYPE_ORIGIN));
}
