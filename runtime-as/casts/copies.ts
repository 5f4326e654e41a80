/**
 * A tuple or a datatype value is cast field by field, into a copy. While nothing has changed, the source serves as its
 * own copy. The objects that a cast is in the middle of, all but the innermost, wait on the scratch stack PATH.
 *
 *   step   [ source | copy | coercion | the field being cast | how many objects had been visited before it ]
 */
import { CASTS_MAY_COLLECT } from "../build";
import { groundPart } from "../coercions/ends";
import { isPure } from "../coercions/traits";
import { rememberChecked } from "../collector/checked";
import { allocate } from "../memory/heap";
import { PATH, popRecord, pushRecord, sizeOf } from "../memory/scratch";
import { initCopy, writeField } from "../memory/store";
import { headerOf, loadByKind, newObject, newZeroedObject } from "../values/objects";
import { fieldKind, fieldOffset, sizeOfShape } from "../values/shapes";

export const STEP_SOURCE = 0;
export const STEP_COPY = 4;
export const STEP_COERCION = 8;
export const STEP_FIELD = 12;
export const STEP_VISITED = 16;
export const STEP_SIZE = 20;

/** A copy is remembered if making it again would visit this many objects. So no cast repeats more than a few steps. */
const LEAST_REMEMBERED: u32 = 16;

/** Counts the objects that casts visit, with one for all of those that are under a remembered copy. It may wrap around. */
export let visited: u32 = 0;

export function pushStep(source: usize, copy: usize, coercion: u32, field: u32, before: u32): void {
  const step = pushRecord(PATH, STEP_SIZE);
  store<usize>(step, source, STEP_SOURCE);
  store<usize>(step, copy, STEP_COPY);
  store<u32>(step, coercion, STEP_COERCION);
  store<u32>(step, field, STEP_FIELD);
  store<u32>(step, before, STEP_VISITED);
}

export function hasSteps(): bool {
  return sizeOf(PATH) > 0;
}

export function popStep(): usize {
  return popRecord(PATH, STEP_SIZE);
}

export function fieldOf(object: usize, field: u32): u64 {
  const shape = headerOf(object);
  return loadByKind(object + fieldOffset(shape, field), fieldKind(shape, field));
}

export function startCopy(source: usize, shape: usize): usize {
  visited++;
  if (shape === headerOf(source)) return source;
  const size = sizeOfShape(shape);
  return CASTS_MAY_COLLECT ? newZeroedObject(shape, size) : newObject(shape, size);
}

/** Gives the copy with `word` in a field. A half-built copy may have survived a collection, and so be old. */
export function withField(source: usize, copy: usize, field: u32, word: u64): usize {
  const shape = headerOf(copy);
  let changed = copy;
  if (copy === source) {
    if (word === fieldOf(source, field)) return source;
    changed = allocate(sizeOfShape(shape));
    initCopy(changed, source, 0, sizeOfShape(shape));
  }
  writeField(changed, fieldOffset(shape, field), fieldKind(shape, field), word);
  return changed;
}

/** @param before what `visited` was when the copy was started */
export function finishCopy(source: usize, c: u32, copy: usize, before: u32): void {
  if (visited - before < LEAST_REMEMBERED) return;
  const g = groundPart(c);
  if (isPure(g)) rememberChecked(source, g, copy);
  // From now on, meeting this object again is one step.
  visited = before + 1;
}
