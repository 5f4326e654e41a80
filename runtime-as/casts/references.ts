/** The accesses to boxes, vectors and fields that compiled code does not do in line. */
import { CASTS_MAY_COLLECT } from "../build";
import { nodeOf, partOf, READ_PART, WRITE_PART } from "../coercions/coercion";
import { partForField } from "../coercions/fields";
import { collectIfFull } from "../collector/collect";
import { failIndex } from "../failure/errors";
import { PROXY_TARGET } from "../layout";
import { isFull } from "../memory/heap";
import { writeField } from "../memory/store";
import {
  coercionOfProxy,
  headerOf,
  kindAt,
  lengthOf,
  offsetAt,
  storedLength,
  withoutProxy,
  wordAt,
} from "../values/objects";
import { restorePointer, savePointer } from "../values/saving";
import { apply, coerce } from "./apply";
import { fieldOf } from "./copies";
import { newProxy } from "./proxies";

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

/** Reads a field of a datatype value through its proxy. That cannot fail, but may collect. */
export function fieldThrough(proxy: usize, field: u32): u64 {
  const target = load<usize>(proxy, PROXY_TARGET);
  const g = coercionOfProxy(proxy);
  const part = inline.always(partForField(nodeOf(g), target, field));
  const word = inline.always(fieldOf(target, field));
  // The rest of a list or a tree most often needs just such a proxy as this one.
  const isAlike = part === g && headerOf(<usize>word) === headerOf(target) && !isFull();
  if (isAlike) return <u64>inline.always(newProxy(headerOf(proxy), <usize>word, g));
  return inline.always(coerce(part, word));
}
