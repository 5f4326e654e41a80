/**
 * Making a vector.
 *
 *   [ shape | length | elements … ]
 */
import { collectHolding } from "../collector/collect";
import { failLength } from "../failure/errors";
import { heapLimit, heapTop, noMoreMemory } from "../memory/heap";
import { initElements } from "../memory/store";
import { newObject, setLength, vectorSize } from "../values/objects";
import { elementKind } from "../values/shapes";

/** May collect. */
export function newVector(shape: usize, length: i64, fill: u64, site: u32): usize {
  if (length < 0) failLength(length, site);
  if (length > <i64>u32.MAX_VALUE) noMoreMemory();
  const size = vectorSize(shape, length);
  const kind = elementKind(shape);
  const word = heapTop + size > heapLimit ? collectHolding(fill, kind, size) : fill;
  const vector = newObject(shape, <usize>size);
  setLength(vector, <u32>length);
  initElements(vector, <usize>size, kind, word);
  return vector;
}
