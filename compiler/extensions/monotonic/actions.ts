/** Monotonic boxes and vectors as compiled code has them. monotonic/cells.ts says what their two states are. */
import type { Type } from "../../ir/types/type.js";

/** The tag of a cell that holds Dyns and a list of types. Any other tag numbers a fully static type. */
export const OPEN = 0;

/**
 * None of these tests the cell's tag. A box has no length N and no index I.
 *
 *   make N V       with no V, the elements must be written before they are read
 *   read C I,  write C I V,  length C
 *   types C,  set-types! C L      the list of an open cell
 *   become C D     gives the open cell C the tag and the elements of D, in place
 */
export interface MonotonicAction {
  readonly kind: "make" | "read" | "write" | "length" | "types" | "set-types!" | "become";
  readonly tag: number;
  readonly element: Type;
}
