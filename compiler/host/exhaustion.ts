/**
 * What would help a program that has run out of stack or memory depends on its host. A module names an option only
 * for a limit that it was built with, and a host that knows better puts its own remedy in that place.
 */
import { ADDRESS_END, CONTROL_MAX_HEAP } from "../../runtime-as/layout.js";

/** One that is left out means that nothing would help. */
export interface Remedies {
  readonly stack?: string;
  readonly memory?: string;
}

/** Ends a report whose limit no option raises. runtime-as/memory/heap.ts has the same words. */
export const NO_MORE = "there is no more to be had";

const LIMIT_REACHED = /: out of (stack|memory)(?:; --max-.*)?(?=\n?$)/;

export function withRemedy(report: string, remedies: Remedies): string {
  return report.replace(LIMIT_REACHED, (_, what: keyof Remedies) => `: out of ${what}; ${remedies[what] ?? NO_MORE}`);
}

export function canRaise(limit: number): boolean {
  return limit < ADDRESS_END;
}

/** Those that could help the module with this memory. */
export function remediesIn(memory: DataView, remedies: Remedies): Remedies {
  return canRaise(memory.getUint32(CONTROL_MAX_HEAP, true)) ? remedies : { stack: remedies.stack };
}
