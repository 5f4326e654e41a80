/** Pending casts against steps, in λB and in λS. */
import type { ResultOf, Series } from "../protocol.js";
import type { Context } from "./context.js";
import { byId, chosen, element, showCount } from "./dom.js";
import { type View, viewOf } from "./view.js";

const MARGIN = { left: 48, right: 24, top: 28, bottom: 44 };
const HEIGHT = 300;
const PIXELS_PER_TICK = 70;

function svg(tag: string, attributes: Readonly<Record<string, string | number>>, text = ""): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

function peakOf({ pending }: Series): number {
  return pending.reduce((a, b) => Math.max(a, b));
}

/** Round whole numbers, from 0 to the first that is at least `most`. */
function ticksTo(most: number, pixels: number): number[] {
  const rough = Math.max(1, most / Math.max(1, pixels / PIXELS_PER_TICK));
  const power = 10 ** Math.floor(Math.log10(rough));
  const gap = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  return Array.from({ length: Math.max(1, Math.ceil(most / gap)) + 1 }, (_, i) => i * gap);
}

function chart({ B, S }: ResultOf<"plot">, width: number): SVGElement {
  const left = MARGIN.left;
  const right = width - MARGIN.right;
  const top = MARGIN.top;
  const bottom = HEIGHT - MARGIN.bottom;
  const across = ticksTo(Math.max(B.pending.length, S.pending.length) - 1, right - left);
  const up = ticksTo(Math.max(peakOf(B), peakOf(S)), 2 * (bottom - top));
  const x = (step: number): number => left + ((right - left) * step) / Math.max(...across);
  const y = (count: number): number => bottom - ((bottom - top) * count) / Math.max(...up);
  const line = ({ pending }: Series, name: string): SVGElement =>
    svg("polyline", { class: name, points: pending.map((n, i) => `${x(i).toFixed(1)},${y(n).toFixed(1)}`).join(" ") });

  const label = "Pending casts at each step, in λB and in λS";
  const made = svg("svg", { viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": label });
  for (const count of up) {
    made.append(svg("line", { x1: left, x2: right, y1: y(count), y2: y(count) }));
    made.append(svg("text", { x: left - 8, y: y(count) + 4, "text-anchor": "end" }, showCount(count)));
  }
  for (const step of across) {
    made.append(svg("text", { x: x(step), y: bottom + 18, "text-anchor": "middle" }, showCount(step)));
  }
  made.append(svg("text", { x: 0, y: 12 }, "pending casts"));
  made.append(svg("text", { x: (left + right) / 2, y: HEIGHT - 6, "text-anchor": "middle" }, "steps"));
  made.append(line(B, "series-B"), line(S, "series-S"));
  return made;
}

function legend(name: string, series: Series): HTMLElement {
  const steps = `${series.hasEnded ? "all" : "the first"} ${showCount(series.pending.length - 1)} steps`;
  return element("p", `legend series-${name}`, `λ${name}: at most ${showCount(peakOf(series))} in ${steps}`);
}

export function plotView({ workers, draft }: Context): View {
  const view = viewOf(
    "plot",
    () => workers.checker.ask("plot", { ...draft(), steps: Number(chosen("steps-choice")) }),
    (both) => [chart(both, byId("plot").clientWidth), legend("B", both.B), legend("S", both.S)],
  );
  byId("steps-choice").addEventListener("change", view.refresh);
  return view;
}
