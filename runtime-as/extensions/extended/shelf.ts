/**
 * A cast may have to call the program, which may collect or cast in its turn. First the steps of its path move from the
 * scratch stack to a list on the heap, the shelf. They come back one at a time, so each moves only once however many
 * calls there are.
 *
 *   [ shape | next | source | copy | coercion | field ]
 */
import {
  hasSteps,
  pushStep,
  STEP_COERCION,
  STEP_COPY,
  STEP_FIELD,
  STEP_SIZE,
  STEP_SOURCE,
  visited,
} from "../../casts/copies";
import { IDENTITY } from "../../coercions/coercion";
import { FORM_PATH, PATH_COERCION, PATH_COPY, PATH_FIELD, PATH_NEXT, PATH_SIZE, PATH_SOURCE } from "../../layout";
import { baseOf, PATH, sizeOf, truncate } from "../../memory/scratch";
import { initCoercion, initPointer, setBits32 } from "../../memory/store";
import { newObject } from "../../values/objects";

// biome-ignore format: one line shows which word is which
const PATH_SHAPE = memory.data<u32>([
  FORM_PATH, PATH_SIZE, /* pointers */ PATH_NEXT, PATH_COERCION, /* Dyns */ 0, 0, /* fields */ 0,
]);

/** What is left of a coercion after the guard or the instantiation that has just been applied. */
export let unapplied: u32 = IDENTITY;

export function leaveUnapplied(c: u32): void {
  unapplied = c;
}

/** Empties the scratch stack onto the shelf, and gives the shelf's new start. */
export function shelve(shelf: usize): usize {
  let first = shelf;
  const end = baseOf(PATH) + sizeOf(PATH);
  for (let step = baseOf(PATH); step < end; step += STEP_SIZE) {
    const shelved = newObject(PATH_SHAPE, PATH_SIZE);
    initPointer(shelved, PATH_NEXT, first);
    initPointer(shelved, PATH_SOURCE, load<usize>(step, STEP_SOURCE));
    initPointer(shelved, PATH_COPY, load<usize>(step, STEP_COPY));
    initCoercion(shelved, PATH_COERCION, load<u32>(step, STEP_COERCION));
    setBits32(shelved + PATH_FIELD, load<u32>(step, STEP_FIELD));
    first = shelved;
  }
  truncate(PATH, 0);
  return first;
}

/** Brings a step back if the scratch stack is empty, and gives the rest of the shelf. */
export function unshelve(shelf: usize): usize {
  if (shelf === 0 || hasSteps()) return shelf;
  pushStep(
    load<usize>(shelf, PATH_SOURCE),
    load<usize>(shelf, PATH_COPY),
    load<u32>(shelf, PATH_COERCION),
    load<u32>(shelf, PATH_FIELD),
    // A cast that has called the program is never remembered.
    visited,
  );
  return load<usize>(shelf, PATH_NEXT);
}
