/**
 * The objects that the printer is in the middle of. Each has [ object | next field ] on the scratch stack PATH, and in
 * the extended runtime [ view | depth ] on VIEWS. A box or a vector among them is marked, so that a cycle shows.
 */
import { restore, save } from "./collector";
import { popRoot, pushRoot } from "./heap";
import { FORM_BOX, FORM_VECTOR, HEADER_PRINTING, KIND_POINTER } from "./layout";
import { formOf, shapeOf } from "./objects";
import { restoreCoercion, saveCoercion } from "./reclaim";
import { baseOf, PATH, pushPair, sizeOf, truncate, VIEWS } from "./scratch";

/** Whether PATH is the printer's, and not that of a cast. */
export let printing = false;

export function setPrinting(isPrinting: bool): void {
  printing = isPrinting;
}

export function markOpen(object: usize): void {
  const form = formOf(object);
  if (form === FORM_BOX || form === FORM_VECTOR) store<usize>(object, load<usize>(object) | HEADER_PRINTING);
}

export function closeObject(): void {
  const size = sizeOf(PATH) - 8;
  const object = load<usize>(baseOf(PATH) + size);
  store<usize>(object, shapeOf(object));
  truncate(PATH, size);
}

/** Moves the path to the root stack, so that the program can run, and gives its length. */
export function suspendPrinting(): u32 {
  const length = <u32>sizeOf(PATH) / 8;
  for (let i = length; i-- > 0; ) {
    save(load<u32>(baseOf(PATH) + 8 * i), KIND_POINTER);
    pushRoot(load<u32>(baseOf(PATH) + 8 * i, 4));
    saveCoercion(load<u32>(baseOf(VIEWS) + 8 * i));
    pushRoot(load<u32>(baseOf(VIEWS) + 8 * i, 4));
    closeObject();
  }
  truncate(VIEWS, 0);
  printing = false;
  return length;
}

export function resumePrinting(length: u32): void {
  printing = true;
  for (let i: u32 = 0; i < length; i++) {
    const depth = <u32>popRoot();
    pushPair(VIEWS, restoreCoercion(), depth);
    const field = <u32>popRoot();
    const object = <usize>restore(0, KIND_POINTER);
    pushPair(PATH, <u32>object, field);
    markOpen(object);
  }
}
