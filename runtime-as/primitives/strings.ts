/**
 * Strings. One whose characters all fit in a byte may be narrow, and any other has four bytes for each, so
 * indexing takes constant time. A primitive that makes a string collects afterwards, holding only its result.
 *
 *   [ shape | length | characters … ]
 */
import { collectHolding } from "../collector/collect";
import { failRange } from "../failure/errors";
import { HALF_WORD_SIZE, KIND_POINTER, LAST_NARROW_CHAR, VECTOR_ELEMENTS } from "../layout";
import { isFull, noMoreMemory } from "../memory/heap";
import { stackWord, wordCountOf } from "../memory/scratch";
import { setBits8, setBits32, setBytes } from "../memory/store";
import { characterAt, headerOf, isNarrow, newObject, setLength, storedLength, vectorSize } from "../values/objects";
import { NARROW_STRING_SHAPE, sizeOfShape, WIDE_STRING_SHAPE } from "../values/shapes";

function newString(length: u64, narrow: bool): usize {
  const shape = narrow ? NARROW_STRING_SHAPE : WIDE_STRING_SHAPE;
  const size = vectorSize(shape, length);
  if (size > <u64>u32.MAX_VALUE) noMoreMemory();
  const text = newObject(shape, <usize>size);
  setLength(text, <u32>length);
  return text;
}

function setCharacter(text: usize, index: u32, code: u32): void {
  if (isNarrow(text)) setBits8(text + index + VECTOR_ELEMENTS, code);
  else setBits32(text + index * HALF_WORD_SIZE + VECTOR_ELEMENTS, code);
}

function copyCharacters(to: usize, at: u32, from: usize, start: u32, count: u32): void {
  const width = sizeOfShape(headerOf(to));
  if (isNarrow(to) === isNarrow(from)) {
    setBytes(to + VECTOR_ELEMENTS + at * width, from + VECTOR_ELEMENTS + start * width, count * width);
  } else {
    for (let i: u32 = 0; i < count; i++) setCharacter(to, at + i, characterAt(from, start + i));
  }
}

/** A string of the bytes at an address. Never collects. */
export function stringOfBytes(bytes: usize, length: u32): usize {
  const text = newString(length, true);
  setBytes(text + VECTOR_ELEMENTS, bytes, length);
  return text;
}

/** A string of the characters on a scratch stack. Never collects. */
export function stringOfStack(stack: usize): usize {
  const length = wordCountOf(stack);
  let bits: u32 = 0;
  for (let i: u32 = 0; i < length; i++) bits |= stackWord(stack, i);
  const text = newString(length, bits <= <u32>LAST_NARROW_CHAR);
  for (let i: u32 = 0; i < length; i++) setCharacter(text, i, stackWord(stack, i));
  return text;
}

/** Collects if the heap is full, and gives the address that a primitive's result has then. */
export function asResult(object: usize): usize {
  return isFull() ? <usize>collectHolding(object, KIND_POINTER, 0) : object;
}

export function substring(text: usize, start: i64, end: i64, site: u32): usize {
  const length = storedLength(text);
  if (start < 0 || start > end || end > <i64>length) failRange(start, end, length, site);
  const part = newString(end - start, isNarrow(text));
  copyCharacters(part, 0, text, <u32>start, <u32>(end - start));
  return asResult(part);
}

export function appendStrings(a: usize, b: usize): usize {
  const whole = newString(<u64>storedLength(a) + <u64>storedLength(b), isNarrow(a) && isNarrow(b));
  copyCharacters(whole, 0, a, 0, storedLength(a));
  copyCharacters(whole, storedLength(a), b, 0, storedLength(b));
  return asResult(whole);
}

export function charToString(code: u32): usize {
  const text = newString(1, code <= <u32>LAST_NARROW_CHAR);
  setCharacter(text, 0, code);
  return asResult(text);
}

/** Negative, zero or positive, by code point. */
function compareStrings(a: usize, b: usize): i32 {
  const shared = min(storedLength(a), storedLength(b));
  for (let i: u32 = 0; i < shared; i++) {
    const difference = <i32>characterAt(a, i) - <i32>characterAt(b, i);
    if (difference !== 0) return difference;
  }
  return <i32>(storedLength(a) > storedLength(b)) - <i32>(storedLength(a) < storedLength(b));
}

export function stringsEqual(a: usize, b: usize): bool {
  return storedLength(a) === storedLength(b) && compareStrings(a, b) === 0;
}

export function stringPrecedes(a: usize, b: usize): bool {
  return compareStrings(a, b) < 0;
}
