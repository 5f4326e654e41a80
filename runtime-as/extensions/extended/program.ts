/** What the extended runtime calls in the program. The linker supplies each in place of its import. */

/** Calls a polymorphic value with this many keys, each that of Dyn. May collect. */
export declare function instantiateAtDyn(closure: usize, keys: u32): u64;

/** Calls a guard or a bridge. May collect. */
export declare function callProgram(closure: usize, word: u64): u64;
