/** Kinds and ground types. A value of any type travels as a word, its bits widened to 64, and a kind says what that holds. */
import { KIND_BITS, KIND_DYN, KIND_FLOAT, KIND_MASK, KIND_POINTER, KIND_REF, KIND_VECT } from "../layout";

export function isWide(kind: u32): bool {
  return kind <= <u32>KIND_FLOAT || kind === KIND_DYN;
}

/** Whether the collector must see words of this kind. */
export function isTraced(kind: u32): bool {
  return kind >= <u32>KIND_DYN;
}

export function isPointer(kind: u32): bool {
  return kind >= <u32>KIND_POINTER;
}

export function isReference(kind: u32): bool {
  return kind === KIND_REF || kind === KIND_VECT;
}

export function kindOfGround(ground: u32): u32 {
  return ground & KIND_MASK;
}

/** A function's arity, a tuple's length or a datatype's number. */
export function arityOf(ground: u32): u32 {
  return ground >> KIND_BITS;
}

export function withArity(kind: u32, arity: u32): u32 {
  return kind | (arity << KIND_BITS);
}
