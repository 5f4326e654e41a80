/** Engines differ in the class of this error, and a RangeError may be anything, so it is known by its message. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack|too much recursion/i.test(error.message);
}
