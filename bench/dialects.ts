/** The lattice of each program under guarded casts, transient checks and monotonic references. */
import fs from "node:fs";
import type { Dialect } from "../compiler/options.js";
import { cached } from "../compiler/support/collections.js";
import { type Job, timeModules } from "./hosts.js";
import { mixes, untyped } from "./lattice.js";
import type { Benchmark, Trial } from "./suite.js";
import { type Effort, type Point, spread } from "./time.js";
import { compile, scratchFile } from "./tools.js";

export const DIALECTS = {
  guarded: {},
  transient: { semantics: "transient" },
  monotonic: { references: "monotonic" },
} as const satisfies Record<string, Partial<Dialect>>;

export type DialectName = keyof typeof DIALECTS;

export interface DialectTimes {
  readonly name: string;
  readonly hasVectors: boolean;
  /** The typed program, the untyped one, and then some mixes. */
  readonly points: Readonly<Record<DialectName, readonly Point[]>>;
}

export async function timeDialects(
  { name }: Benchmark,
  { size, answer }: Trial,
  effort: Effort,
  recoverTypes: boolean,
): Promise<DialectTimes> {
  const text = fs.readFileSync(`bench/programs/${name}.gtlc`, "utf8");
  const configurations = [
    { text, precision: 1 },
    { text: untyped(text), precision: 0 },
    ...spread(mixes(text, effort.mixes), effort.fewMixes),
  ];
  // The builds of one configuration run side by side, and two that give the very same module are timed once.
  const jobs = new Map<string, Job>();
  const built: Job[][] = [];
  for (const configuration of configurations) {
    const rounds = configuration.text === text ? 2 * effort.rounds - 1 : effort.mixRounds;
    const row: Job[] = [];
    for (const dialect of Object.values(DIALECTS)) {
      const wasm = await compile(configuration.text, { ...dialect, recoverTypes });
      const job = (): Job => ({ file: scratchFile(`${name}.wasm`, wasm), kind: "command", size, rounds });
      row.push(cached(jobs, Buffer.from(wasm).toString("latin1"), job));
    }
    built.push(row);
  }
  const distinct = [...jobs.values()];
  const seconds = timeModules("node", distinct, answer);
  const [guarded, transient, monotonic] = Object.keys(DIALECTS).map((_, column) =>
    configurations.map(({ precision }, i) => ({ precision, seconds: seconds[distinct.indexOf(built[i][column])] })),
  );
  return { name, hasVectors: text.includes("(Vect "), points: { guarded, transient, monotonic } };
}
