/** Each project typed, untyped, in every mix of its modules and in samples of its annotations, beside its peers. */
import fs from "node:fs";
import { toWasm } from "../compiler/compile.js";
import { DEFAULT_OPTIONS, type Options } from "../compiler/options.js";
import { CompileError } from "../compiler/report/diagnostic.js";
import { medianSeconds, nodeTimer, timeScheme, timeScript } from "./hosts.js";
import { seeded } from "./lattice.js";
import { type Run, runProject } from "./project-run.js";
import { driverOf, fileOf, type Project, programOf, samplesOf, type Version, versionsOf } from "./project-suite.js";
import type { Trial } from "./suite.js";
import type { Effort, Point } from "./time.js";
import type { Batch } from "./time-project.js";
import { execute, scratchFile } from "./tools.js";

/** How many samples may be tried for each that is wanted. */
const TRIES = 6;

export interface ProjectEffort extends Pick<Effort, "rounds" | "mixRounds"> {
  readonly samples: number;
  /** The most mixes that are also run without flow analysis. */
  readonly unrefinedMixes: number;
  /** The seconds after which a run is cut off. */
  readonly limit: number;
}

export interface Build extends Point {
  readonly label: string;
  /** If so, `seconds` is the limit. */
  readonly isCutOff: boolean;
  readonly bytes: number;
  readonly compileSeconds: number;
}

export interface ProjectTimes {
  readonly name: string;
  readonly size: number;
  readonly typed: Build;
  readonly untyped: Build;
  readonly mixed: readonly Build[];
  readonly sampled: readonly Build[];
  /** Samples that were rejected, or did not give the answer. */
  readonly skipped: number;
  /** Mixes with flow analysis off. */
  readonly unrefined: readonly Build[];
  readonly javaScript: number;
  readonly chez?: number;
}

export function build(version: Version, options: Partial<Options> = {}): Promise<Uint8Array<ArrayBuffer>> {
  return toWasm(programOf(version), { ...DEFAULT_OPTIONS, ...options });
}

/** Loosening a type variable changes what is sealed, so a sample is tried first: at -O0, and at the tiny size. */
async function keepsAnswer(project: Project, sample: Version, limit: number): Promise<boolean> {
  const { size, answer } = project.trials[0];
  try {
    const module = new WebAssembly.Module(await build(sample, { optimize: false }));
    const run = await runProject(module, { driver: driverOf(project), size, limit });
    return run === "cut off" || run.out.trim() === answer;
  } catch (error) {
    if (error instanceof CompileError) return false;
    throw error;
  }
}

/** The first sample that works in each band of precision. */
export async function chooseSamples(
  project: Project,
  { samples, limit }: Pick<ProjectEffort, "samples" | "limit">,
): Promise<{ chosen: Version[]; skipped: number }> {
  const candidates = samplesOf(versionsOf(project).typed, samples * TRIES);
  const chosen: Version[] = [];
  let skipped = 0;
  for (let band = 0; band < candidates.length; band += TRIES) {
    for (const sample of candidates.slice(band, band + TRIES)) {
      if (await keepsAnswer(project, sample, limit)) {
        chosen.push(sample);
        break;
      }
      skipped++;
    }
  }
  return { chosen, skipped };
}

/** The same ones each time. */
function someOf<T>(items: readonly T[], count: number): T[] {
  const random = seeded(1);
  const drawn = items.map((item) => ({ item, lot: random() })).sort((a, b) => a.lot - b.lot);
  return drawn.slice(0, count).map(({ item }) => item);
}

export function timePeers(project: Project, trial: Trial, rounds: number): Pick<ProjectTimes, "javaScript" | "chez"> {
  const peer = fs.readFileSync(fileOf(project, "peer.ss"), "utf8");
  return {
    javaScript: timeScript(fileOf(project, "peer.mjs"), trial, rounds),
    chez: timeScheme("bench/projects/common.ss", peer, trial, rounds),
  };
}

interface Compiled extends Omit<Build, "seconds" | "isCutOff"> {
  readonly file: string;
  readonly rounds: number;
}

async function compileAll(
  versions: readonly Version[],
  rounds: number,
  options?: Partial<Options>,
): Promise<Compiled[]> {
  const compiled: Compiled[] = [];
  for (const version of versions) {
    const start = performance.now();
    const wasm = await build(version, options);
    const compileSeconds = (performance.now() - start) / 1000;
    const { label, precision } = version;
    const file = scratchFile("project.wasm", wasm);
    compiled.push({ label, precision, bytes: wasm.length, compileSeconds, file, rounds });
  }
  return compiled;
}

export async function timeProject(project: Project, trial: Trial, effort: ProjectEffort): Promise<ProjectTimes> {
  const { name } = project;
  const { limit, mixRounds } = effort;
  const versions = versionsOf(project);
  const { chosen, skipped } = await chooseSamples(project, effort);
  // The typed and untyped builds come last, so that their compile times are those of a warm compiler.
  const unrefined = await compileAll(someOf(versions.mixed, effort.unrefinedMixes), mixRounds, { recoverTypes: false });
  const sampled = await compileAll(chosen, mixRounds);
  const mixed = await compileAll(versions.mixed, mixRounds);
  const [typed, untyped] = await compileAll([versions.typed, versions.untyped], effort.rounds);

  const jobs = [typed, untyped, ...mixed, ...sampled, ...unrefined];
  const batch: Batch = { driver: driverOf(project), size: trial.size, limit, jobs };
  const [command, ...args] = nodeTimer("time-project.js");
  const runs: Run[][] = JSON.parse(execute(command, args, JSON.stringify(batch)).out);

  const timed = (job: Compiled): Build => {
    const { label, precision, bytes, compileSeconds } = job;
    const own = runs[jobs.indexOf(job)];
    const finished = own.filter((run) => run !== "cut off");
    const isCutOff = finished.length < own.length;
    const seconds = isCutOff ? limit : medianSeconds(finished, trial.answer, `${name} (${label || "typed"})`);
    return { label, precision, seconds, isCutOff, bytes, compileSeconds };
  };
  return {
    name,
    size: trial.size,
    typed: timed(typed),
    untyped: timed(untyped),
    mixed: mixed.map(timed),
    sampled: sampled.map(timed),
    skipped,
    unrefined: unrefined.map(timed),
    ...timePeers(project, trial, effort.rounds),
  };
}
