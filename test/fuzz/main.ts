/** npm run fuzz -- [--programs N] [--minutes N] [--seed N], or [--mutations N] for damaged programs */
import { parseArgs } from "node:util";
import fc from "fast-check";
import { crossingPrograms } from "./crossing.js";
import { programs } from "./generator.js";
import { checkSource, mutatedSources } from "./mutations.js";
import { checkProgram, Mix } from "./properties.js";

const BATCH = 100;
/** One batch in this many is of programs that pass large values between typed and untyped code. */
const CROSSING_EVERY = 4;
/** For one batch. It matters only when a large program is being shrunk. */
const MOST_MILLISECONDS = 300_000;

const text = { type: "string" };
const { values } = parseArgs({ options: { programs: text, minutes: text, seed: text, mutations: text } });
const mutations = Number(values.mutations ?? 0);
const wanted = Number(values.programs ?? (values.minutes ? Number.POSITIVE_INFINITY : mutations ? 0 : 1000));
const deadline = Date.now() + 60_000 * Number(values.minutes ?? Number.POSITIVE_INFINITY);
const firstSeed = Number(values.seed ?? Date.now() % 1e9);
if ([wanted, deadline, firstSeed, mutations].some(Number.isNaN)) {
  console.error("--programs, --mutations, --minutes and --seed each take a number");
  process.exit(2);
}

const sources = mutatedSources();
for (let done = 0, accepted = 0; done < mutations; ) {
  const [seed, numRuns] = [firstSeed + done, Math.min(20 * BATCH, mutations - done)];
  const result = fc.check(
    fc.property(sources, ({ bytes, dialect }) => {
      accepted += Number(checkSource(bytes, dialect));
    }),
    { seed, numRuns },
  );
  if (result.failed) {
    const [{ bytes, dialect }] = result.counterexample;
    console.log(
      `FAILED with --seed ${seed}, under ${JSON.stringify(dialect)}:\n\n${Buffer.from(bytes)}\n\n${result.errorInstance.stack}`,
    );
    process.exit(1);
  }
  done += numRuns;
  console.log(`${done} mutated programs passed, and ${accepted} of them were accepted`);
  await new Promise((resolve) => setTimeout(resolve));
}

const mix = new Mix();
for (let seed = firstSeed; mix.counts.programs < wanted && Date.now() < deadline; seed++) {
  const numRuns = Math.min(BATCH, wanted - mix.counts.programs);
  const result = fc.check(
    fc.property(seed % CROSSING_EVERY === 0 ? crossingPrograms : programs, (program) => mix.add(checkProgram(program))),
    { seed, numRuns, interruptAfterTimeLimit: MOST_MILLISECONDS },
  );
  if (result.failed) {
    const [{ text: program, looser }] = result.counterexample;
    const cause = result.errorInstance;
    console.log(
      `FAILED with --seed ${seed}, and shrunk ${result.numShrinks} times to:\n\n${program}\n\n${cause.stack}`,
    );
    if (cause.message.includes("loosening")) console.log(`\nThe looser program is:\n\n${looser}`);
    process.exit(1);
  }
  console.log(`seed ${seed}: ${mix}`);
  // Lets the weak tables of types and coercions drop what the batch made.
  await new Promise((resolve) => setTimeout(resolve));
}
