/**
 * In the extended runtime a cast may have to call the program, which may collect or cast in its turn. First the
 * objects that the cast is in the middle of move from the scratch stack to a list on the heap. They come back one at
 * a time, so each moves only once however many calls there are.
 */
import { allocate } from "./heap";
import { FORM_PATH, PATH_COERCION, PATH_COPY, PATH_FIELD, PATH_NEXT, PATH_SIZE, PATH_SOURCE } from "./layout";
import { baseOf, PATH, push, sizeOf, truncate } from "./scratch";

const PATH_SHAPE = memory.data<u32>([FORM_PATH, PATH_SIZE, PATH_NEXT, PATH_COPY + 4, 0, 0, 0]);

export function pushStep(coercion: u32, source: usize, copy: usize, field: u32): void {
  push(PATH, coercion);
  push(PATH, <u32>source);
  push(PATH, <u32>copy);
  push(PATH, field);
}

/** Empties the scratch stack onto the list, and gives the list's new start. */
export function shelve(list: usize): usize {
  let first = list;
  for (let at = baseOf(PATH), end = at + sizeOf(PATH); at < end; at += 16) {
    const step = allocate(PATH_SIZE);
    store<usize>(step, PATH_SHAPE);
    store<usize>(step, first, PATH_NEXT);
    store<u32>(step, load<u32>(at), PATH_COERCION);
    store<u32>(step, load<u32>(at, 4), PATH_SOURCE);
    store<u32>(step, load<u32>(at, 8), PATH_COPY);
    store<u32>(step, load<u32>(at, 12), PATH_FIELD);
    first = step;
  }
  truncate(PATH, 0);
  return first;
}

/** Brings a step back if the scratch stack is empty, and gives the rest of the list. */
export function unshelve(list: usize): usize {
  if (list === 0 || sizeOf(PATH) > 0) return list;
  pushStep(
    load<u32>(list, PATH_COERCION),
    load<usize>(list, PATH_SOURCE),
    load<usize>(list, PATH_COPY),
    load<u32>(list, PATH_FIELD),
  );
  return load<usize>(list, PATH_NEXT);
}
