/**
 * The objects that the printer is in the middle of, on the scratch stack PATH. A box or a vector among them is marked,
 * so that a cycle shows. It stays on the path for as long as it is marked, wherever the host may cut the printer off.
 *
 *   open object   [ object | the index of its next field ]
 */
import { FORM_BOX, FORM_VECTOR, HEADER_PRINTING } from "../layout";
import { PATH, popRecord, pushRecord, sizeOf, topRecord, truncate } from "../memory/scratch";
import { setHeader } from "../memory/store";
import { formOfObject, headerOf, shapeOf } from "../values/objects";

export const OPEN_OBJECT = 0;
export const OPEN_INDEX = 4;
const OPEN_SIZE = 8;

/** Whether PATH is the printer's, and not that of a cast. */
let isPrinting = false;

export function beginPrinting(): void {
  // A cast that has just failed leaves its own path behind.
  truncate(PATH, 0);
  isPrinting = true;
}

export function endPrinting(): void {
  isPrinting = false;
}

export function hasOpenObjects(): bool {
  return sizeOf(PATH) > 0;
}

export function innermostOpen(): usize {
  return topRecord(PATH, OPEN_SIZE);
}

export function isMarkedOpen(object: usize): bool {
  return (headerOf(object) & HEADER_PRINTING) !== 0;
}

export function openObject(object: usize, index: u32): void {
  const open = pushRecord(PATH, OPEN_SIZE);
  store<usize>(open, object, OPEN_OBJECT);
  store<u32>(open, index, OPEN_INDEX);
  const form = formOfObject(object);
  if (form === FORM_BOX || form === FORM_VECTOR) setHeader(object, headerOf(object) | HEADER_PRINTING);
}

export function closeObject(): void {
  const object = load<usize>(innermostOpen(), OPEN_OBJECT);
  setHeader(object, shapeOf(object));
  popRecord(PATH, OPEN_SIZE);
}

/** Takes the marks off the objects that were being printed when the host cut a call off. */
export function abandonPrinting(): void {
  while (isPrinting && hasOpenObjects()) closeObject();
  endPrinting();
}
