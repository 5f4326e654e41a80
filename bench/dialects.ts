/** The lattice of each program under guarded casts, transient checks and monotonic references. */
import fs from "node:fs";
import type { Dialect } from "../compiler/options.js";
import { cached } from "../compiler/support/collections.js";
import { timeModules } from "./hosts.js";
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
): Promise<DialectTimes> {
  const text = fs.readFileSync(`bench/programs/${name}.gtlc`, "utf8");
  const configurations = [
    { text, precision: 1 },
    { text: untyped(text), precision: 0 },
    ...spread(mixes(text, effort.mixes), effort.fewMixes),
  ];
  // Two builds that give the very same module are timed once.
  const files = new Map<string, string>();
  const built: string[] = [];
  for (const dialect of Object.values(DIALECTS)) {
    for (const configuration of configurations) {
      const wasm = await compile(configuration.text, dialect);
      built.push(cached(files, Buffer.from(wasm).toString("latin1"), () => scratchFile(`${name}.wasm`, wasm)));
    }
  }
  const distinct = [...files.values()];
  const seconds = timeModules(
    "node",
    distinct.map((file) => ({ file, kind: "command", size, rounds: effort.mixRounds })),
    answer,
  );
  const [guarded, transient, monotonic] = Object.keys(DIALECTS).map((_, row) =>
    configurations.map(({ precision }, i) => ({
      precision,
      seconds: seconds[distinct.indexOf(built[row * configurations.length + i])],
    })),
  );
  return { name, hasVectors: text.includes("(Vect "), points: { guarded, transient, monotonic } };
}
