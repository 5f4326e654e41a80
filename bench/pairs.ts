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
  /** What to multiply the size by. */
  readonly scale?: number;
}

export interface Pair {
  readonly what: string;
  readonly sides: readonly [measured: Side, baseline: Side];
  /** The target for the ratio of their times, if it has one. */
  readonly most?: number;
  /** For the tests, and for timing. */
  readonly trials: readonly [tiny: Trial, timed: Trial];
}

function growthOf(what: string, name: string, answer: string): Pair {
  const file = `pairs/insert-${name}.gtlc`;
  return {
    what,
    sides: [{ file, scale: 4 }, { file }],
    trials: [
      { size: 2, answer },
      { size: 150, answer },
    ],
  };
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
  growthOf("Inserting into a sorted list four times as long, with the whole list refined", "refined-list", "200"),
  { ...growthOf("The same with refined constructors", "refined-constructors", "20000"), most: 6 },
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
    jobs.push({ file, kind: "command", size: trial.size * (side.scale ?? 1), rounds });
  }
  return { what, most, seconds: timeModules("node", jobs, trial.answer) };
}
