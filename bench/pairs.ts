/** What a later part of the language costs: programs in pairs/ that do the same work with it and without. */
import fs from "node:fs";
import type { Options } from "../compiler/options.js";
import { type Job, timeModules } from "./hosts.js";
import type { Trial } from "./suite.js";
import { compile, scratchFile } from "./tools.js";

export interface Side {
  /** Under bench/. */
  readonly file: string;
  readonly options?: Partial<Options>;
}

export interface Pair {
  readonly what: string;
  readonly sides: readonly [measured: Side, baseline: Side];
  /** The target for the ratio of their times. */
  readonly most: number;
  /** For the tests, and for timing. */
  readonly trials: readonly [tiny: Trial, timed: Trial];
}

export const PAIRS: readonly Pair[] = [
  {
    what: "Polymorphic list processing / its monomorphic twin",
    sides: [{ file: "pairs/lists-polymorphic.gtlc" }, { file: "pairs/lists-monomorphic.gtlc" }],
    most: 1.5,
    trials: [
      { size: 2, answer: "1307332" },
      { size: 3000, answer: "7997163620" },
    ],
  },
];

export interface PairTimes extends Pick<Pair, "what" | "most"> {
  readonly seconds: readonly number[];
}

export function textOfSide({ file }: Side): string {
  return fs.readFileSync(`bench/${file}`, "utf8");
}

export async function timePair({ what, most, sides, trials: [, trial] }: Pair, rounds: number): Promise<PairTimes> {
  const jobs: Job[] = [];
  for (const side of sides) {
    const file = scratchFile("pair.wasm", await compile(textOfSide(side), side.options));
    jobs.push({ file, kind: "command", size: trial.size, rounds });
  }
  return { what, most, seconds: timeModules("node", jobs, trial.answer) };
}
