/** The results for the projects as Markdown tables. A figure after ">" counts a run that was cut off. */
import type { Build, ProjectTimes } from "./projects.js";
import { milliseconds, type Row, ratio, type Target, table, targetsAsTable } from "./tables.js";
import { geometricMean } from "./tools.js";

interface Figure {
  readonly value: number;
  readonly isCutOff: boolean;
}

function show({ value, isCutOff }: Figure): string {
  return `${isCutOff ? ">" : ""}${ratio(value)}`;
}

/** Each time over a base, such as that of a peer, which may be missing. */
function over(base: number | undefined, builds: readonly Build[]): Figure[] {
  return base === undefined ? [] : builds.map(({ seconds, isCutOff }) => ({ value: seconds / base, isCutOff }));
}

function summary(figures: readonly Figure[], combine: (values: number[]) => number): Figure {
  return { value: combine(figures.map(({ value }) => value)), isCutOff: figures.some(({ isCutOff }) => isCutOff) };
}

function largest(values: readonly number[]): number {
  return Math.max(...values);
}

/** The mean, and the worst if there are several. */
function cell(figures: readonly Figure[]): string {
  if (figures.length === 0) return "–";
  const mean = show(summary(figures, geometricMean));
  return figures.length === 1 ? mean : `${mean} (${show(summary(figures, largest))})`;
}

interface Measure {
  readonly what: string;
  readonly of: (project: ProjectTimes) => Figure[];
  /** The most that the mean and the worst may be. */
  readonly mean?: number;
  readonly worst?: number;
}

const AGAINST_TYPED: readonly Measure[] = [
  { what: "Untyped / typed", of: (p) => over(p.typed.seconds, [p.untyped]), mean: 1.15, worst: 1.5 },
  { what: "Mixed modules / typed", of: (p) => over(p.typed.seconds, p.mixed), mean: 1.2, worst: 2 },
  { what: "Mixed annotations / typed", of: (p) => over(p.typed.seconds, p.sampled), mean: 1.2, worst: 2 },
  { what: "Mixed modules, no analysis / typed", of: (p) => over(p.typed.seconds, p.unrefined), mean: 2.5, worst: 6 },
];

const AGAINST_PEERS: readonly Measure[] = [
  { what: "Typed / JavaScript", of: (p) => over(p.javaScript, [p.typed]) },
  { what: "Untyped / JavaScript", of: (p) => over(p.javaScript, [p.untyped]) },
  { what: "Typed / Chez", of: (p) => over(p.chez, [p.typed]) },
  { what: "Untyped / Chez", of: (p) => over(p.chez, [p.untyped]) },
];

function targets(projects: readonly ProjectTimes[]): Target[] {
  const target = (what: string, figure: Figure, most?: number): Target => [what, figure.value, most, show(figure)];
  return [...AGAINST_TYPED, ...AGAINST_PEERS].flatMap(({ what, of, mean, worst }) => {
    const figures = projects.flatMap(of);
    if (figures.length === 0) return [];
    return [
      target(`${what}, mean (projects)`, summary(figures, geometricMean), mean),
      target(`${what}, worst (projects)`, summary(figures, largest), worst),
    ];
  });
}

function slowest(builds: readonly Build[]): string {
  return builds.toSorted((a, b) => b.seconds - a.seconds)[0]?.label ?? "–";
}

function mixingRow(project: ProjectTimes): Row {
  const { name, typed, mixed, sampled, skipped } = project;
  const ratios = AGAINST_TYPED.map(({ of }) => cell(of(project)));
  return [name, milliseconds(typed.seconds), ...ratios, slowest(mixed), `${sampled.length} (${skipped})`];
}

function kilobytes(bytes: number): string {
  return (bytes / 1024).toFixed(0);
}

function costRow(project: ProjectTimes): Row {
  const { name, typed, untyped, mixed } = project;
  const costs = (of: (build: Build) => number, write: (value: number) => string): string =>
    [of(typed), of(untyped), largest(mixed.map(of))].map(write).join(", ");
  return [
    name,
    ...AGAINST_PEERS.map(({ of }) => cell(of(project))),
    costs(({ bytes }) => bytes, kilobytes),
    costs(({ compileSeconds }) => compileSeconds, ratio),
  ];
}

export function reportProjects(projects: readonly ProjectTimes[]): string {
  const titles = (measures: readonly Measure[]): string[] => measures.map(({ what }) => what);
  return [
    targetsAsTable(targets(projects)),
    table(
      ["Mean (worst)", "Typed", ...titles(AGAINST_TYPED), "Untyped in the worst mix", "Samples (skipped)"],
      projects.map(mixingRow),
    ),
    table(
      ["Project", ...titles(AGAINST_PEERS), "KB: typed, untyped, largest mix", "Seconds to compile, likewise"],
      projects.map(costRow),
    ),
  ].join("");
}
