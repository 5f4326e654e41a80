/** What a user waits for before a program runs, and how compile time grows. */
import fs from "node:fs";
import path from "node:path";
import { SUITE } from "./suite.js";
import { compile, execute, median, SCRATCH, scratchFile } from "./tools.js";

const CLI = "dist/compiler/cli/main.js";
const ONE_LINE = "(+ 40 2)\n";

/** Times are median seconds. */
export interface StartupResult {
  readonly bareNode: number;
  readonly importBinaryen: number;
  readonly firstRun: number;
  readonly cachedRun: number;
  readonly check: number;
  /** Of `onecast build`, less what it takes for the one-line program. */
  readonly compile1000Lines: number;
  readonly compile10000Lines: number;
  readonly moduleBytes: number;
}

/** The suite over and over, with each copy's top-level names made its own, to at least this many lines. */
function longProgram(lines: number): string {
  const texts = SUITE.map(({ name }) => fs.readFileSync(`bench/programs/${name}.gtlc`, "utf8"));
  const copies: string[] = [];
  for (let count = 0; count < lines; count += copies[copies.length - 1].split("\n").length) {
    const text = texts[copies.length % texts.length];
    const names = new Set(Array.from(text.matchAll(/^\(define \(?([^\s()]+)/gm), (match) => match[1]));
    copies.push(text.replace(/[^\s()[\]]+/g, (word) => (names.has(word) ? `${word}.${copies.length}` : word)));
  }
  return copies.join("\n");
}

export async function measureStartup(rounds: number): Promise<StartupResult> {
  const [one, thousand, tenThousand] = [ONE_LINE, longProgram(1000), longProgram(10_000)].map((text) =>
    scratchFile("program.gtlc", text),
  );
  const commands = {
    bareNode: ["-e", "0"],
    importBinaryen: ["-e", 'import("binaryen")'],
    firstRun: [CLI, "run", one],
    cachedRun: [CLI, "run", one],
    check: [CLI, "check", one],
    buildOne: [CLI, "build", one],
    buildThousand: [CLI, "build", thousand],
    buildTenThousand: [CLI, "build", tenThousand],
  };
  const samples = Array.from({ length: rounds }, (_, round) =>
    Object.values(commands).map((args) => {
      const start = performance.now();
      execute(process.execPath, args, "", { ONECAST_CACHE: path.join(SCRATCH, `cache-${round}`) });
      return (performance.now() - start) / 1000;
    }),
  );
  const times = Object.keys(commands).map((name, i) => [name, median(samples.map((sample) => sample[i]))]);
  const { buildOne, buildThousand, buildTenThousand, ...rest } = Object.fromEntries(times) as Record<
    keyof typeof commands,
    number
  >;
  const moduleBytes = (await compile(ONE_LINE)).length;
  return {
    ...rest,
    compile1000Lines: buildThousand - buildOne,
    compile10000Lines: buildTenThousand - buildOne,
    moduleBytes,
  };
}
