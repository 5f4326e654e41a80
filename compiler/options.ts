/** What a compilation can be asked for. */

export const SEMANTICS = ["guarded", "transient"] as const;
export const REFERENCES = ["proxied", "monotonic"] as const;

/** The choices that change what a program means. */
export interface Dialect {
  readonly semantics: (typeof SEMANTICS)[number];
  readonly references: (typeof REFERENCES)[number];
}

export const DEFAULT_DIALECT: Dialect = { semantics: "guarded", references: "proxied" };

export interface Options extends Dialect {
  /** -O2 rather than -O0. */
  readonly optimize: boolean;
  /** Whether -O2 includes flow analysis. Benchmarks and tests turn it off to reach the casts that it removes. */
  readonly recoverTypes: boolean;
  /** In bytes. A host may change both limits before it starts the module. */
  readonly maxHeap: number;
  readonly maxStack: number;
  /** Count call frames for `--stats`, at some cost to every call. */
  readonly countFrames: boolean;
}

/** The most that a 32-bit memory can hold. */
export const LARGEST_SIZE = 2 ** 32 - 1;

export const LEAST_SIZE = 1024;

export const DEFAULT_OPTIONS: Options = {
  ...DEFAULT_DIALECT,
  optimize: true,
  recoverTypes: true,
  maxHeap: LARGEST_SIZE,
  maxStack: 2 ** 30,
  countFrames: false,
};

export const CALCULI = ["B", "C", "S", "T"] as const;
export type CalculusName = (typeof CALCULI)[number];

export const STAGES = ["data", ...CALCULI, "closures", "wat"] as const;
export type Stage = (typeof STAGES)[number];
