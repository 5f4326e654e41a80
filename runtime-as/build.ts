/**
 * The runtime is built three times, and tools/build.ts defines two constants for each build. EXTENDED is true in the one
 * for programs whose coercions have seals or guards, and TRANSIENT in the one for transient checks. Only a file that
 * imports from extensions/ tests them. The rest of the core needs to know just these two facts of its build.
 */

/** Whether a cast may call the program, and so collect. */
export const CASTS_MAY_COLLECT: bool = <bool>EXTENDED;

/** Whether a collection also collects the coercion table, which changes the words of coercions. */
export const COERCIONS_MOVE: bool = <bool>EXTENDED;
