/** The values that a host makes. One with parts takes them from the buffer. */
import { newHostFunction } from "../collector/host-functions";
import { hostError } from "../failure/stop";
import {
  HOST_BOX_SHAPE,
  HOST_FIRST_ENTRY,
  HOST_TUPLE_COUNT,
  HOST_TUPLES,
  HOST_VECTOR_SHAPE,
  KIND_BOOL,
  KIND_CHAR,
  KIND_FLOAT,
  KIND_FUNCTION,
  KIND_INT,
  KIND_REF,
  KIND_STRING,
  KIND_TUPLE,
  KIND_UNIT,
  KIND_VECT,
  VECTOR_ELEMENTS,
  WORD_SIZE,
} from "../layout";
import { HOST_BUFFER, stackWord } from "../memory/scratch";
import { initDyn } from "../memory/store";
import { stringOfStack } from "../primitives/strings";
import { isScalarValue } from "../system/characters";
import { inject, tagged } from "../values/dyn";
import { newObject, setLength } from "../values/objects";
import { LOOSE_TUPLE_SHAPE } from "../values/shapes";
import { addressInList } from "../values/table";
import { bufferLength, give, giveObject, hostSetting, requireStarted, takeArgument } from "./buffer";

const MOST_ARITY: u32 = 10_000;

/** A NaN of the host's could have the bits of a tag. */
function canonicalFloat(value: f64): f64 {
  return isNaN(value) ? NaN : value;
}

export function hostInt(value: i64): u32 {
  requireStarted();
  return give(inject(KIND_INT, value));
}

export function hostFloat(value: f64): u32 {
  return give(inject(KIND_FLOAT, reinterpret<u64>(canonicalFloat(value))));
}

export function hostBool(value: u32): u32 {
  return give(tagged(KIND_BOOL, <u32>(value !== 0)));
}

function requireChar(code: u32): u32 {
  if (!isScalarValue(code)) hostError("gave a character that is no Unicode scalar value");
  return code;
}

export function hostChar(code: u32): u32 {
  return give(tagged(KIND_CHAR, requireChar(code)));
}

export function hostString(): u32 {
  for (let i: u32 = 0; i < bufferLength(); i++) requireChar(stackWord(HOST_BUFFER, i));
  return giveObject(KIND_STRING, 0, stringOfStack(HOST_BUFFER));
}

/** A box, a tuple and a vector that hold only Dyns are laid out alike:   [ shape | length, or unused | Dyns … ] */
function objectOfBuffer(shape: usize): usize {
  const count = bufferLength();
  const object = newObject(shape, VECTOR_ELEMENTS + count * WORD_SIZE);
  setLength(object, count);
  for (let i: u32 = 0; i < count; i++) initDyn(object, VECTOR_ELEMENTS + i * WORD_SIZE, takeArgument(i));
  return object;
}

/** A length that the program never casts to has no shape of its own. */
function tupleShape(count: u32): usize {
  const shape = count < hostSetting(HOST_TUPLE_COUNT) ? addressInList(hostSetting(HOST_TUPLES), count) : 0;
  return shape !== 0 ? shape : LOOSE_TUPLE_SHAPE;
}

/** With no fields, this is (). */
export function hostTuple(): u32 {
  const count = bufferLength();
  if (count === 0) return give(tagged(KIND_UNIT, 0));
  if (count > MOST_ARITY) hostError("made a tuple with too many fields");
  return giveObject(KIND_TUPLE, count, objectOfBuffer(tupleShape(count)));
}

export function hostVector(): u32 {
  return giveObject(KIND_VECT, 0, objectOfBuffer(hostSetting(HOST_VECTOR_SHAPE)));
}

export function hostBox(): u32 {
  if (bufferLength() !== 1) hostError("must make a box of one value");
  return giveObject(KIND_REF, 0, objectOfBuffer(hostSetting(HOST_BOX_SHAPE)));
}

/** The program has code to call only the arities that it casts to, and any other can only be handed back. */
export function hostFunction(arity: u32): u32 {
  requireStarted();
  if (arity > MOST_ARITY) hostError("made a function with too many parameters");
  return giveObject(KIND_FUNCTION, arity, newHostFunction(hostSetting(HOST_FIRST_ENTRY) + arity));
}
