/** Space against the number of rounds, for loops that cast at every round, in Wasm and in λB. */

import fs from "node:fs";
import { frontEnd } from "../compiler/compile.js";
import { runCommand, type Statistics } from "../compiler/host/command.js";
import { MemoryStreams } from "../compiler/host/memory-streams.js";
import { evaluate } from "../compiler/reference/run.js";
import { Source } from "../compiler/report/source.js";
import { timeModules } from "./hosts.js";
import { compile, scratchFile } from "./tools.js";

export const SPACE_PROGRAMS = ["odd-even", "continuation", "vector"];

/** Every program here prints this for an even number of rounds. */
const ANSWER = "#f";

export interface SpaceResult {
  readonly name: string;
  /** At -O0 every cast is composed at run time. At -O2 most are proved away. */
  readonly levels: Record<"O0" | "O2", readonly (Statistics & { readonly rounds: number })[]>;
  readonly blameCalculus: readonly { readonly rounds: number; readonly peakFrames: number }[];
}

/** Median seconds for 10^8 rounds of the odd/even loop. */
export interface OddEvenTimes {
  readonly rounds: number;
  readonly typed: number;
  readonly mixed: number;
  readonly mixedAtO0: number;
}

function textOf(name: string): string {
  return fs.readFileSync(`bench/space/${name}.gtlc`, "utf8");
}

/** Runs a program for 10^3 up to 10^`most` rounds. */
function forEachSize<T>(most: number, run: (streams: MemoryStreams) => T): (T & { rounds: number })[] {
  return Array.from({ length: most - 2 }, (_, i) => {
    const rounds = 10 ** (i + 3);
    const streams = new MemoryStreams(`${rounds}\n`);
    const result = run(streams);
    if (streams.text().out.trim() !== ANSWER) throw new Error(`a space benchmark failed: ${streams.text().err}`);
    return { rounds, ...result };
  });
}

/** The sizes go up to ten to the given powers. */
export async function measureSpace(name: string, mostInWasm: number, mostInB: number): Promise<SpaceResult> {
  const atLevel = async (optimize: boolean): Promise<SpaceResult["levels"]["O0"]> => {
    const module = new WebAssembly.Module(await compile(textOf(name), { optimize, countFrames: true }));
    return forEachSize(mostInWasm, (streams) => runCommand(module, streams).statistics);
  };
  const program = frontEnd(new Source(name, textOf(name)));
  const blameCalculus = forEachSize(mostInB, (streams) => ({ peakFrames: evaluate(program, "B", streams).peakFrames }));
  return { name, levels: { O0: await atLevel(false), O2: await atLevel(true) }, blameCalculus };
}

export async function timeOddEven(size: number, rounds: number): Promise<OddEvenTimes> {
  const modules = [
    await compile(textOf("odd-even-typed")),
    await compile(textOf("odd-even")),
    await compile(textOf("odd-even"), { optimize: false }),
  ];
  const jobs = modules.map(
    (wasm) => ({ file: scratchFile("odd-even.wasm", wasm), kind: "command", size, rounds }) as const,
  );
  const [typed, mixed, mixedAtO0] = timeModules("node", jobs, ANSWER);
  return { rounds: size, typed, mixed, mixedAtO0 };
}
