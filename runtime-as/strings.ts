/**
 * Strings. One whose characters all fit in a byte may be narrow, and any other has four bytes for each, so
 * indexing takes constant time. A function that makes a string collects afterwards, holding only its result.
 */
import { collectHolding, isFull } from "./collector";
import { writeFloat } from "./decimal";
import { failRange, noMoreMemory } from "./failure";
import { allocate } from "./heap";
import { nextChar } from "./input";
import { KIND_POINTER, LAST_NARROW_CHAR, SHAPE_SIZE, VECTOR_ELEMENTS, VECTOR_LENGTH } from "./layout";
import {
  characterAt,
  fieldKind,
  fieldOffset,
  NARROW_STRING_SHAPE,
  storeWord,
  vectorSize,
  WIDE_STRING_SHAPE,
} from "./objects";
import { beginCapture, CAPTURED, endCapture, writeInt } from "./output";
import { scanFloat, scanInt, scanned, scannedAll, scanString } from "./scan";
import { baseOf, PATH, push, sizeOf, truncate } from "./scratch";

function lengthOf(text: usize): u32 {
  return load<u32>(text, VECTOR_LENGTH);
}

function isNarrow(text: usize): bool {
  return load<usize>(text) === NARROW_STRING_SHAPE;
}

function newString(length: u64, narrow: bool): usize {
  const shape = narrow ? NARROW_STRING_SHAPE : WIDE_STRING_SHAPE;
  const size = vectorSize(shape, length);
  if (size > <u64>u32.MAX_VALUE) noMoreMemory();
  const text = allocate(<usize>size);
  store<usize>(text, shape);
  store<u32>(text, <u32>length, VECTOR_LENGTH);
  return text;
}

function setCharacter(text: usize, index: u32, code: u32): void {
  if (isNarrow(text)) store<u8>(text + index, code, VECTOR_ELEMENTS);
  else store<u32>(text + index * 4, code, VECTOR_ELEMENTS);
}

function copyCharacters(to: usize, at: u32, from: usize, start: u32, count: u32): void {
  const width = load<u32>(load<usize>(to), SHAPE_SIZE);
  if (isNarrow(to) === isNarrow(from))
    memory.copy(to + VECTOR_ELEMENTS + at * width, from + VECTOR_ELEMENTS + start * width, count * width);
  else for (let i: u32 = 0; i < count; i++) setCharacter(to, at + i, characterAt(from, start + i));
}

function made(object: usize): usize {
  return isFull() ? <usize>collectHolding(object, KIND_POINTER, 0) : object;
}

export function substring(text: usize, start: i64, end: i64, site: u32): usize {
  if (start < 0 || start > end || end > <i64>lengthOf(text)) failRange(start, end, lengthOf(text), site);
  const part = newString(end - start, isNarrow(text));
  copyCharacters(part, 0, text, <u32>start, <u32>(end - start));
  return made(part);
}

export function appendStrings(a: usize, b: usize): usize {
  const whole = newString(<u64>lengthOf(a) + <u64>lengthOf(b), isNarrow(a) && isNarrow(b));
  copyCharacters(whole, 0, a, 0, lengthOf(a));
  copyCharacters(whole, lengthOf(a), b, 0, lengthOf(b));
  return made(whole);
}

/** Negative, zero or positive, by code point. */
function compare(a: usize, b: usize): i32 {
  for (let i: u32 = 0, shared = min(lengthOf(a), lengthOf(b)); i < shared; i++) {
    const difference = <i32>characterAt(a, i) - <i32>characterAt(b, i);
    if (difference !== 0) return difference;
  }
  return <i32>(lengthOf(a) > lengthOf(b)) - <i32>(lengthOf(a) < lengthOf(b));
}

export function stringsEqual(a: usize, b: usize): bool {
  return lengthOf(a) === lengthOf(b) && compare(a, b) === 0;
}

export function stringPrecedes(a: usize, b: usize): bool {
  return compare(a, b) < 0;
}

export function charToString(code: u32): usize {
  const text = newString(1, code <= <u32>LAST_NARROW_CHAR);
  setCharacter(text, 0, code);
  return made(text);
}

function captured(): usize {
  const length = endCapture();
  const text = newString(length, true);
  memory.copy(text + VECTOR_ELEMENTS, CAPTURED, length);
  return made(text);
}

export function intToString(value: i64): usize {
  beginCapture();
  writeInt(value);
  return captured();
}

export function floatToString(value: f64): usize {
  beginCapture();
  writeFloat(value);
  return captured();
}

/** @param shape that of the Some to make */
function some(shape: usize, word: u64): usize {
  const option = allocate(load<usize>(shape, SHAPE_SIZE));
  store<usize>(option, shape);
  storeWord(option + fieldOffset(shape, 0), fieldKind(shape, 0), word);
  return made(option);
}

export function stringToInt(text: usize, someShape: usize, none: usize): usize {
  scanString(text);
  return scannedAll(scanInt() === 0) ? some(someShape, scanned) : none;
}

export function stringToFloat(text: usize, someShape: usize, none: usize): usize {
  scanString(text);
  return scannedAll(scanFloat()) ? some(someShape, scanned) : none;
}

/** A string of the 32-bit characters at an address. Never collects. */
export function stringOfCodes(codes: usize, length: u32): usize {
  let bits: u32 = 0;
  for (let i: u32 = 0; i < length; i++) bits |= load<u32>(codes + i * 4);
  const text = newString(length, bits <= <u32>LAST_NARROW_CHAR);
  for (let i: u32 = 0; i < length; i++) setCharacter(text, i, load<u32>(codes + i * 4));
  return text;
}

export function readLine(someShape: usize, none: usize, site: u32): usize {
  let code = nextChar(site);
  if (code < 0) return none;
  for (; code >= 0 && code !== 10; code = nextChar(site)) push(PATH, code);
  const line = stringOfCodes(baseOf(PATH), <u32>sizeOf(PATH) / 4);
  truncate(PATH, 0);
  return some(someShape, line);
}
