/**
 * Monotonic boxes and vectors. Compiled code does all else that they need, and a cast to one is a guard.
 *
 *   [ shape | length, or unused | if it is open, its list of types : 64 | elements … ]
 */
import { writeObject } from "../../memory/store";
import { headerOf, objectSize } from "../../values/objects";

/** Settles an open cell. The copy is no larger, and the collector never walks over what is left. */
export function become(cell: usize, copy: usize): void {
  writeObject(cell, copy, objectSize(copy, headerOf(copy)));
}
