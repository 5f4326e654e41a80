/** The accesses to boxes and vectors that compiled code does not do in line. */
import { CASTS_MAY_COLLECT } from "../build";
import { partOf, READ_PART, WRITE_PART } from "../coercions/coercion";
import { collectIfFull } from "../collector/collect";
import { failIndex } from "../failure/errors";
import { writeField } from "../memory/store";
import { coercionOfProxy, kindAt, lengthOf, offsetAt, storedLength, withoutProxy, wordAt } from "../values/objects";
import { restorePointer, savePointer } from "../values/saving";
import { apply, coerce } from "./apply";

/** The box or vector behind `object`, if it has an element `index`. */
function targetFor(object: usize, index: i64, site: u32): usize {
  const target = withoutProxy(object);
  if (<u64>index >= lengthOf(target)) failIndex(index, lengthOf(target), site);
  return target;
}

/** @param object a proxy, or a vector for which the index is out of range */
export function readThrough(object: usize, index: i64, site: u32): u64 {
  const word = wordAt(targetFor(object, index, site), <u32>index);
  return coerce(partOf(coercionOfProxy(object), READ_PART), word);
}

/** As in λB, the value is cast before the index is checked. */
export function writeThrough(object: usize, index: i64, value: u64, site: u32): void {
  const isProxy = withoutProxy(object) !== object;
  if (CASTS_MAY_COLLECT) savePointer(object);
  const word = isProxy ? apply(partOf(coercionOfProxy(object), WRITE_PART), value) : value;
  const target = targetFor(CASTS_MAY_COLLECT ? restorePointer() : object, index, site);
  writeField(target, offsetAt(target, <u32>index), kindAt(target, <u32>index), word);
  collectIfFull();
}

export function vectorLength(object: usize): u32 {
  return storedLength(withoutProxy(object));
}
