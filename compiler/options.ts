/** What a compilation can be asked for. */

export interface Options {
  /** -O2 rather than -O0. */
  readonly optimize: boolean;
  /** In bytes. A host may change both limits before it starts the module. */
  readonly maxHeap: number;
  readonly maxStack: number;
  /** Count call frames for `--stats`, at some cost to every call. */
  readonly countFrames: boolean;
  /** For testing the compiler: collect at every allocation, and spoil the memory that was left. */
  readonly collectAlways: boolean;
}

/** The most that a 32-bit memory can hold. */
export const LARGEST_SIZE = 2 ** 32 - 1;

export const DEFAULT_OPTIONS: Options = {
  optimize: true,
  maxHeap: LARGEST_SIZE,
  maxStack: 2 ** 30,
  countFrames: false,
  collectAlways: false,
};

export const STAGES = ["B", "C", "S", "T", "closures", "wat"] as const;
export type Stage = (typeof STAGES)[number];
