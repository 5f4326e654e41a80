/** What a later part of the language costs: programs in pairs/ that do the same work with it and without. */
import fs from "node:fs";
import type { Options } from "../compiler/options.js";
import { present } from "../compiler/support/collections.js";
import { type Job, timeModules, timeScript } from "./hosts.js";
import { SUITE, type Trial } from "./suite.js";
import { compile, scratchFile } from "./tools.js";

export interface Side {
  /** Under bench/. */
  readonly file: string;
  readonly options?: Partial<Options>;
  /** Put before the file's text. */
  readonly prefix?: string;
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

/** Lets a function that captures escape, at each arity up to that of `tak`. */
const SHIFTS = `(define escaped (box (ann () Dyn)))
(box-set! escaped (list (lambda () (shift k 0)) (lambda (a) (shift k a)) (lambda (a b) (shift k a)) (lambda (a b c) (shift k a))))
`;

function trialsOf(name: string): Pair["trials"] {
  const [tiny, timed] = present(
    SUITE.find((each) => each.name === name),
    name,
  ).trials;
  return [tiny, timed];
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
  {
    what: "A generator / a JavaScript generator",
    sides: [{ file: "pairs/generator.gtlc" }, { file: "pairs/generator.js" }],
    most: 1,
    trials: [
      { size: 4, answer: "6" },
      { size: 10_240_000, answer: "1305600000" },
    ],
  },
  {
    what: "Typed `tak` in a program that uses `shift` / on its own",
    sides: [{ file: "programs/tak.gtlc", prefix: SHIFTS }, { file: "programs/tak.gtlc" }],
    most: 1.1,
    trials: trialsOf("tak"),
  },
  {
    what: "Typed code on a vector that untyped code made, monotonic / proxied",
    sides: [
      { file: "pairs/shared-vector.gtlc", options: { references: "monotonic" } },
      { file: "pairs/shared-vector.gtlc" },
    ],
    most: 1,
    trials: [
      { size: 2, answer: "3000" },
      { size: 20_000, answer: "200010000000" },
    ],
  },
];

export interface PairTimes extends Pick<Pair, "what" | "most"> {
  readonly seconds: readonly number[];
}

export function textOfSide({ file, prefix = "" }: Side): string {
  return prefix + fs.readFileSync(`bench/${file}`, "utf8");
}

export function isJavaScript({ file }: Side): boolean {
  return file.endsWith(".js");
}

export async function timePair({ what, most, sides, trials: [, trial] }: Pair, rounds: number): Promise<PairTimes> {
  const jobs: Job[] = [];
  for (const side of sides.filter((each) => !isJavaScript(each))) {
    const file = scratchFile("pair.wasm", await compile(textOfSide(side), side.options));
    jobs.push({ file, kind: "command", size: trial.size * (side.scale ?? 1), rounds });
  }
  const scripts = sides.filter(isJavaScript).map(({ file }) => timeScript(`bench/${file}`, trial, rounds));
  return { what, most, seconds: timeModules("node", jobs, trial.answer).concat(scripts) };
}
