/** Numbers to strings and back. */
import { writeFloat } from "../numbers/digits";
import { beginCapture, CAPTURED, endCapture } from "../system/output";
import { writeInt } from "../system/write";
import { initFieldAt, newObject } from "../values/objects";
import { sizeOfShape } from "../values/shapes";
import { beginStringScan, endStringScan, INT_SCANNED, isAtEndOfString, scanFloat, scanInt, scanned } from "./scan";
import { asResult, stringOfBytes } from "./strings";

function capturedString(): usize {
  return asResult(stringOfBytes(CAPTURED, endCapture()));
}

export function intToString(value: i64): usize {
  beginCapture();
  writeInt(value);
  return capturedString();
}

export function floatToString(value: f64): usize {
  beginCapture();
  writeFloat(value);
  return capturedString();
}

/** May collect. */
export function newSome(someShape: usize, word: u64): usize {
  const option = newObject(someShape, sizeOfShape(someShape));
  initFieldAt(option, 0, word);
  return asResult(option);
}

export function stringToInt(text: usize, someShape: usize, none: usize): usize {
  beginStringScan(text);
  const isValid = scanInt() === INT_SCANNED && isAtEndOfString();
  endStringScan();
  return isValid ? newSome(someShape, scanned) : none;
}

export function stringToFloat(text: usize, someShape: usize, none: usize): usize {
  beginStringScan(text);
  const isValid = scanFloat() && isAtEndOfString();
  endStringScan();
  return isValid ? newSome(someShape, scanned) : none;
}
