/** The results as SVG: small charts in a grid, each with a logarithmic vertical axis. */
import type { DialectTimes } from "./dialects.js";
import type { ProjectTimes } from "./projects.js";
import type { SpaceResult } from "./space.js";
import type { Point, ProgramTimes } from "./time.js";

interface Series {
  readonly name: string;
  readonly points: readonly (readonly [x: number, y: number])[];
  readonly joined: boolean;
}

type Tick = readonly [value: number, text: string];

interface Panel {
  readonly title: string;
  readonly series: readonly Series[];
  /** The first and last ticks are the ends of each axis. */
  readonly xTicks: readonly Tick[];
  readonly yTicks: readonly Tick[];
}

const COLOURS = ["#0072b2", "#d55e00", "#009e73"];
const CELL = { width: 250, height: 190, left: 52, right: 18, top: 26, bottom: 28 };
const HEADER = 52;

function text(x: number, y: number, content: string, anchor: string, extra = ""): string {
  const escaped = content.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}"${extra}>${escaped}</text>`;
}

function drawPanel({ title, series, xTicks, yTicks }: Panel, names: readonly string[]): string {
  const share = (value: number, ticks: readonly Tick[], scale: (n: number) => number): number => {
    const [low, high] = [ticks[0][0], ticks[ticks.length - 1][0]].map(scale);
    return (scale(value) - low) / (high - low);
  };
  const x = (value: number): number => CELL.left + share(value, xTicks, Number) * (CELL.width - CELL.left - CELL.right);
  const y = (value: number): number =>
    CELL.height - CELL.bottom - share(value, yTicks, Math.log) * (CELL.height - CELL.top - CELL.bottom);
  const grid = yTicks.map(([value, label]) => {
    const line = `<path d="M${CELL.left} ${y(value).toFixed(1)}H${CELL.width - CELL.right}" stroke="#ddd"/>`;
    return line + text(CELL.left - 6, y(value) + 4, label, "end");
  });
  const marks = series.map(({ name, points, joined }) => {
    const index = names.indexOf(name);
    const places = points.map(([a, b]) => [x(a).toFixed(1), y(b).toFixed(1)]);
    const line = joined ? `<polyline points="${places.join(" ")}" fill="none" stroke="${COLOURS[index]}"/>` : "";
    return line + places.map(([cx, cy]) => marker(cx, cy, index)).join("");
  });
  const labels = xTicks.map(([value, label]) => text(x(value), CELL.height - CELL.bottom + 16, label, "middle"));
  return [text(CELL.left, 16, title, "start", ' font-weight="bold"'), ...grid, ...labels, ...marks].join("\n");
}

/** Later series are rings of growing size, so that one does not hide another. */
function marker(cx: string | number, cy: string | number, index: number): string {
  const paint = index === 0 ? `fill="${COLOURS[0]}"` : `fill="none" stroke="${COLOURS[index]}" stroke-width="1.5"`;
  return `<circle cx="${cx}" cy="${cy}" r="${2.5 + 1.5 * index}" ${paint}/>`;
}

function figure(title: string, panels: readonly Panel[], columns: number): string {
  const names = [...new Set(panels.flatMap(({ series }) => series.map(({ name }) => name)))];
  const width = columns * CELL.width;
  const height = HEADER + Math.ceil(panels.length / columns) * CELL.height;
  const legend = names.map((name, i) => marker(20 + 200 * i, 38, i) + text(32 + 200 * i, 42, name, "start"));
  const cells = panels.map((panel, i) => {
    const at = `${(i % columns) * CELL.width} ${HEADER + Math.floor(i / columns) * CELL.height}`;
    return `<g transform="translate(${at})">\n${drawPanel(panel, names)}\n</g>`;
  });
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="11" fill="#222">`,
    '<rect width="100%" height="100%" fill="white"/>',
    text(14, 20, title, "start", ' font-size="14" font-weight="bold"'),
    ...legend,
    ...cells,
    "</svg>\n",
  ].join("\n");
}

/** Powers of `base`, from `least` to the first that is at least `most`. */
function powers(base: number, least: number, most: number, label: (value: number) => string): Tick[] {
  const count = Math.max(1, Math.ceil(Math.log(most / least) / Math.log(base)));
  return Array.from({ length: count + 1 }, (_, i) => [least * base ** i, label(least * base ** i)]);
}

/** @param programs the points of each series of each program, and the time that they are measured against */
function plotOverheads(
  title: string,
  programs: readonly { name: string; base: number; series: Readonly<Record<string, readonly Point[]>> }[],
  share = "its types that are kept",
): string {
  const all = programs.map(({ name, base, series }) => ({
    title: name,
    series: Object.entries(series).map(
      ([key, points]): Series => ({
        name: key,
        points: points.map((p) => [p.precision, p.seconds / base]),
        joined: false,
      }),
    ),
  }));
  const values = all.flatMap(({ series }) => series.flatMap(({ points }) => points.map(([, value]) => value)));
  const yTicks = powers(
    2,
    2 ** Math.floor(Math.log2(Math.min(0.5, ...values))),
    Math.max(...values),
    (value) => `${value}×`,
  );
  const xTicks = [0, 0.5, 1].map((part): Tick => [part, `${100 * part}%`]);
  return figure(
    `${title}, against the share of ${share}`,
    all.map((panel) => ({ ...panel, xTicks, yTicks })),
    4,
  );
}

export function plotLattice(programs: readonly ProgramTimes[]): string {
  const panels = programs.map(({ name, node }) => {
    const ends = [
      { precision: 0, seconds: node.untyped },
      { precision: 1, seconds: node.typed },
    ];
    return {
      name,
      base: node.typed,
      series: { "-O2": [...ends, ...node.mixed], "-O2 without flow analysis": node.unrefined },
    };
  });
  return plotOverheads("Time over that of the typed program", panels);
}

export function plotProjects(projects: readonly ProjectTimes[]): string {
  const panels = projects.map(({ name, typed, untyped, mixed, unrefined }) => ({
    name,
    base: typed.seconds,
    series: { "-O2": [typed, untyped, ...mixed], "-O2 without flow analysis": unrefined },
  }));
  return plotOverheads("Time over that of the typed program", panels, "its modules that are typed");
}

export function plotDialects(programs: readonly DialectTimes[]): string {
  const panels = programs.map(({ name, points }) => ({ name, base: points.guarded[0].seconds, series: points }));
  return plotOverheads("Time over that of the typed program with guarded casts", panels);
}

export function plotSpace(space: readonly SpaceResult[]): string {
  const power = (value: number): string =>
    `10${[...String(Math.round(Math.log10(value)))].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[+digit]).join("")}`;
  const panel = <Run extends { rounds: number }>(
    title: string,
    runs: Record<string, readonly Run[]>,
    of: (run: Run) => number,
  ): Panel => {
    const series = Object.entries(runs).map(([name, each]) => {
      // A logarithmic axis has no zero, so nothing at all is drawn at 1.
      return { name, joined: true, points: each.map((run) => [Math.log10(run.rounds), Math.max(1, of(run))] as const) };
    });
    const xTicks = [3, 4, 5, 6, 7, 8].map((exponent): Tick => [exponent, power(10 ** exponent)]);
    return { title, series, xTicks, yTicks: powers(100, 1, 1e7, (value) => (value === 1 ? "≤ 1" : power(value))) };
  };
  const wasm = ({ levels }: SpaceResult): Record<string, SpaceResult["levels"]["O0"]> => ({
    "Wasm at -O2": levels.O2,
    "Wasm at -O0": levels.O0,
  });
  const stacks = space.map((result) =>
    panel(`${result.name}: peak frames`, { ...wasm(result), λB: result.blameCalculus }, (run) => run.peakFrames),
  );
  const heaps = space.map((result) => panel(`${result.name}: peak heap bytes`, wasm(result), (run) => run.peakHeap));
  return figure("Space against the number of rounds", [...stacks, ...heaps], Math.max(3, space.length));
}
