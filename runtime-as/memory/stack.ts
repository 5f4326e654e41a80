/** The call stack, which is the host's, and may run out at any call. */
import { CONTROL_RECOVERS } from "../layout";
import { exhausted } from "./heap";

/** In frames of `descend`: more than the deepest of the runtime's own calls need. */
const STACK_MARGIN: u32 = 128;

/** Keeps the calls of `descend` from being optimised away. */
export let claims: u32 = 0;

function descend(frames: u32): void {
  if (frames > 0) descend(frames - 1);
  claims++;
}

/**
 * Uses up some of the host's stack and gives it back. Work that must not be cut off halfway does this first, so that
 * if the stack is about to run out, it runs out here and the instance stays usable.
 */
export function claimStack(): void {
  if (load<u32>(CONTROL_RECOVERS) !== 0) descend(STACK_MARGIN);
}

/** Only the host knows what would make its stack larger. */
export function outOfHostStack(): void {
  exhausted("stack", "");
}
