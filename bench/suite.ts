/** The benchmark programs. Each reads its size and prints one Int, which every implementation must agree on. */

export interface Trial {
  readonly size: number;
  readonly answer: string;
}

export interface Benchmark {
  /** The name of its files in programs/ and assemblyscript/. */
  readonly name: string;
  /** Whether it spends much of its time making short-lived objects. */
  readonly allocates: boolean;
  /** For the tests, for a quick run, and for a full one. */
  readonly trials: readonly [tiny: Trial, quick: Trial, full: Trial];
}

export type TrialRow = readonly [size: number, answer: number];

export function trialsOf(rows: readonly TrialRow[]): Benchmark["trials"] {
  const [tiny, quick, full] = rows.map(([size, answer]) => ({ size, answer: String(answer) }));
  return [tiny, quick, full];
}

function benchmark(name: string, allocates: boolean, ...rows: TrialRow[]): Benchmark {
  return { name, allocates, trials: trialsOf(rows) };
}

export const SUITE: readonly Benchmark[] = [
  benchmark("tak", false, [4, 5], [9, 18], [10, 11]),
  benchmark("array", false, [5, 20], [3000, 8997000], [20000, 299980000]),
  benchmark("matrix", false, [9, 46097], [320, 2097090921], [600, 13823878853]),
  benchmark("fft", false, [2, 27297], [300, 1507309], [2000, 10053692]),
  benchmark("n-body", false, [50, 2994356], [300000, 2496606], [2000000, 2894610]),
  benchmark("quicksort", false, [200, 750924428], [500000, 954061281], [3000000, 353439584]),
  benchmark("ray", true, [12, 38], [450, 52830], [1200, 375641]),
  benchmark("black-scholes", false, [1, 11495], [1000, 11495078], [6000, 68970473]),
  benchmark("sieve", true, [30, 127], [2200, 19427], [5000, 48619]),
  benchmark("binary-trees", true, [6, 4143], [14, 3156655], [17, 29447519]),
  benchmark("interpreter", false, [10, 2178], [50000, 12049768], [400000, 96399768]),
];
