/** Boxes and vectors: making a vector, and the accesses that compiled code does not do in line. */
import { apply, coerce } from "./cast";
import { nodeOf, nodePart } from "./coercion";
import { collect, collectHolding, isFull, restore, save } from "./collector";
import { failIndex, failLength, noMoreMemory } from "./failure";
import { allocate, heapLimit, heapTop } from "./heap";
import { KIND_POINTER, PROXY_COERCION, VECTOR_ELEMENTS, VECTOR_LENGTH } from "./layout";
import {
  addressAt,
  fieldKind,
  isWide,
  kindAt,
  lengthOf,
  objectSize,
  storeWord,
  vectorSize,
  withoutProxy,
  wordAt,
} from "./objects";

const WRITE = 0;
const READ = 1;

export function newVector(shape: usize, length: i64, fill: u64, site: u32): usize {
  if (length < 0) failLength(length, site);
  if (length > <i64>u32.MAX_VALUE) noMoreMemory();
  const size = vectorSize(shape, length);
  const kind = fieldKind(shape, 0);
  const word = heapTop + size > heapLimit ? collectHolding(fill, kind, size) : fill;
  const vector = allocate(<usize>size);
  store<usize>(vector, shape);
  store<u32>(vector, <u32>length, VECTOR_LENGTH);
  const pattern = isWide(kind) ? word : word | (word << 32);
  const end = vector + <usize>size;
  for (let at = vector + VECTOR_ELEMENTS; at < end; at += 8) store<u64>(at, pattern);
  return vector;
}

/** The box or vector behind `object`, if it has an element `index`. */
function targetFor(object: usize, index: i64, site: u32): usize {
  const target = withoutProxy(object);
  if (<u64>index >= lengthOf(target)) failIndex(index, lengthOf(target), site);
  return target;
}

/** @param object a proxy, or a vector for which the index is out of range */
export function readThrough(object: usize, index: i64, site: u32): u64 {
  const word = wordAt(targetFor(object, index, site), <u32>index);
  return coerce(nodePart(nodeOf(load<u32>(object, PROXY_COERCION)), READ), word);
}

/** As in λB, the value is cast before the index is checked. */
export function writeThrough(object: usize, index: i64, value: u64, site: u32): void {
  const isProxy = withoutProxy(object) !== object;
  if (EXTENDED) save(object, KIND_POINTER);
  const word = isProxy ? apply(nodePart(nodeOf(load<u32>(object, PROXY_COERCION)), WRITE), value) : value;
  const target = targetFor(EXTENDED ? <usize>restore(0, KIND_POINTER) : object, index, site);
  storeWord(addressAt(target, <u32>index), kindAt(target, <u32>index), word);
  if (isFull()) collect(0);
}

export function vectorLength(object: usize): u32 {
  return load<u32>(withoutProxy(object), VECTOR_LENGTH);
}

/** Settles an open monotonic cell. The copy is no larger, and the collector never walks over what is left. */
export function become(cell: usize, copy: usize): void {
  memory.copy(cell, copy, objectSize(copy, load<usize>(copy)));
}
