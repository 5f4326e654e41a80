/** The results as Markdown tables. */
import type { CallTimes } from "./calls.js";
import type { DialectName, DialectTimes } from "./dialects.js";
import type { HostName } from "./hosts.js";
import type { PairTimes } from "./pairs.js";
import { reportProjects } from "./project-report.js";
import type { ProjectTimes } from "./projects.js";
import type { OddEvenTimes, SpaceResult } from "./space.js";
import type { StartupResult } from "./startup.js";
import { milliseconds, ratio, type Target, table, targetsAsTable } from "./tables.js";
import type { HostTimes, Point, ProgramTimes } from "./time.js";
import { geometricMean } from "./tools.js";

export interface Results {
  readonly machine: Readonly<Record<string, string | number | undefined>>;
  readonly projects?: readonly ProjectTimes[];
  readonly programs: readonly ProgramTimes[];
  readonly dialects?: readonly DialectTimes[];
  /** With flow analysis off. */
  readonly unrefinedDialects?: readonly DialectTimes[];
  readonly pairs?: readonly PairTimes[];
  readonly space: readonly SpaceResult[];
  readonly oddEven?: OddEvenTimes;
  readonly startup?: StartupResult;
  readonly calls?: readonly CallTimes[];
}

function overheads(points: readonly Point[], times: HostTimes): number[] {
  return points.map(({ seconds }) => seconds / times.typed);
}

function meanAndWorst(values: readonly number[]): string {
  return values.length === 0 ? "–" : `${ratio(geometricMean(values))} (${ratio(Math.max(...values))})`;
}

function programTable(programs: readonly ProgramTimes[], host: HostName): string {
  const head = [`In ${host}`, "Typed", "Typed / AS", "Untyped / typed", "Untyped / Chez", "Mixed / typed (worst)"];
  const rows = programs.flatMap(({ name, chez, [host]: times }) => {
    if (!times) return [];
    const ratios = [times.typed / times.assemblyScript, times.untyped / times.typed, chez && times.untyped / chez].map(
      ratio,
    );
    const [bare, ...others] = overheads(times.unrefined, times);
    const unrefined = host === "node" ? [ratio(bare), meanAndWorst(others)] : [];
    return [[name, milliseconds(times.typed), ...ratios, meanAndWorst(overheads(times.mixed, times)), ...unrefined]];
  });
  return table(host === "node" ? [...head, "Untyped, no analysis", "Mixed, no analysis (worst)"] : head, rows);
}

function dialectTable(title: string, dialects: readonly DialectTimes[]): string {
  const head = [
    title,
    "Guarded untyped",
    "Guarded mixed (worst)",
    ...["Transient", "Monotonic"].flatMap((name) => [`${name} typed`, "Untyped", "Mixed (worst)"]),
  ];
  const rows = dialects.map(({ name, points }) => {
    const cells = Object.values(points).flatMap((each) => {
      const [typed, loose, ...mixed] = each.map(({ seconds }) => seconds / points.guarded[0].seconds);
      return [ratio(typed), ratio(loose), meanAndWorst(mixed)];
    });
    return [name, ...cells.slice(1)];
  });
  return table(head, rows);
}

function spaceTable(space: readonly SpaceResult[]): string {
  const rows = space.flatMap(({ name, levels, blameCalculus }) => [
    ...Object.entries(levels).map(([level, runs]) => {
      const run = runs[runs.length - 1];
      return [name, `-${level}`, run.rounds, run.peakFrames, run.peakRoots, run.peakHeap, run.peakLive, run.allocated];
    }),
    ...blameCalculus.slice(-1).map(({ rounds, peakFrames }) => [name, "λB", rounds, peakFrames, "–", "–", "–", "–"]),
  ]);
  const head = [
    "Loop",
    "Engine",
    "Rounds",
    "Peak frames",
    "Peak root bytes",
    "Peak heap bytes",
    "Peak live bytes",
    "Bytes allocated",
  ];
  return table(
    head,
    rows.map((row) => row.map((cell) => cell.toLocaleString("en-US"))),
  );
}

function programTargets(programs: readonly ProgramTimes[], host: HostName): Target[] {
  const over = (of: (times: HostTimes, program: ProgramTimes) => number[]): number[] =>
    programs.flatMap((program) => (program[host] ? of(program[host], program) : []));
  const pair = (what: string, values: readonly number[], mean?: number, worst?: number): Target[] => {
    const both = [
      [`${what}, mean`, geometricMean(values), mean],
      [`${what}, worst`, Math.max(...values), worst],
    ] as const;
    return both.flatMap(([name, value, most]) =>
      most && values.length > 0 ? [[`${name} (${host})`, value, most] as const] : [],
    );
  };
  return [
    ...pair(
      "Typed / AssemblyScript",
      over((t) => [t.typed / t.assemblyScript]),
      1.1,
      1.6,
    ),
    ...pair(
      "The same on allocating programs",
      over((t, p) => (p.allocates ? [t.typed / t.assemblyScript] : [])),
      undefined,
      1,
    ),
    ...pair(
      "Untyped / typed",
      over((t) => [t.untyped / t.typed]),
      1.5,
      3,
    ),
    ...pair(
      "Untyped / Chez Scheme",
      over((t, p) => (p.chez ? [t.untyped / p.chez] : [])),
      0.7,
    ),
    ...pair(
      "Mixed / typed",
      over((t) => overheads(t.mixed, t)),
      2,
      5,
    ),
  ];
}

function dialectTargets(dialects: readonly DialectTimes[]): Target[] {
  const worst = (name: DialectName, programs: readonly DialectTimes[]): number =>
    Math.max(...programs.map(({ points }) => points[name][0].seconds / points.guarded[0].seconds));
  const withVectors = dialects.filter(({ hasVectors }) => hasVectors);
  if (withVectors.length === 0) return [];
  return [
    ["Transient / guarded on typed programs, worst", worst("transient", dialects), 1.5],
    ["Monotonic / proxied on typed vector programs, worst", worst("monotonic", withVectors), 1],
  ];
}

function targetTable({ programs, dialects = [], pairs = [], oddEven, startup, calls = [] }: Results): string {
  const quotient = (what: string, a: number, b: number, most: number | undefined): Target => {
    return [what, a / b, most, `${ratio(a / b)} (${milliseconds(a)} / ${milliseconds(b)})`];
  };
  const targets = [...programTargets(programs, "node"), ...programTargets(programs, "wasmtime")];
  if (oddEven) targets.push(quotient("Mixed odd/even / typed", oddEven.mixed, oddEven.typed, 2));
  targets.push(...dialectTargets(dialects));
  for (const { what, seconds, most } of pairs) targets.push(quotient(what, seconds[0], seconds[1], most));
  if (startup) {
    targets.push(
      quotient("First `run` / importing Binaryen", startup.firstRun, startup.importBinaryen, 2),
      quotient("Cached `run` / bare `node`", startup.cachedRun, startup.bareNode, 3),
      quotient("`check` / bare `node`", startup.check, startup.bareNode, 3),
      quotient("Compiling 10,000 lines / 1,000", startup.compile10000Lines, startup.compile1000Lines, 12),
      ["A one-line program's module, in KB", startup.moduleBytes / 1024, 16],
    );
  }
  for (const { type, loaded, raw } of calls) {
    const shown = `${ratio(loaded / raw)} (${(1e9 * loaded).toFixed(1)} ns / ${(1e9 * raw).toFixed(1)} ns)`;
    targets.push([`Calling an export \`${type}\` / a raw Wasm call`, loaded / raw, 3, shown]);
  }
  return targetsAsTable(targets);
}

export function report(results: Results): string {
  const { programs, space, oddEven, machine } = results;
  const unoptimized = oddEven && `The mixed odd/even loop takes ${milliseconds(oddEven.mixedAtO0)} at -O0.\n\n`;
  const about = Object.entries(machine).map(([key, value]) => `${key}: ${value ?? "not installed, so left out"}`);
  const tables = [
    reportProjects(results.projects ?? []),
    targetTable(results),
    programTable(programs, "node"),
    programTable(programs, "wasmtime"),
    dialectTable("Over guarded typed", results.dialects ?? []),
    dialectTable("No analysis", results.unrefinedDialects ?? []),
    spaceTable(space),
  ];
  return `${tables.join("")}${unoptimized ?? ""}${about.join("; ")}\n`;
}
