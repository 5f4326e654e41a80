/** Markdown tables, and the figures in them. */

export type Row = readonly string[];

export function table(head: Row, rows: readonly Row[]): string {
  const line = (cells: Row): string => `| ${cells.join(" | ")} |\n`;
  return rows.length === 0 ? "" : `${line(head)}|${"---|".repeat(head.length)}\n${rows.map(line).join("")}\n`;
}

export function ratio(value: number | undefined): string {
  return value === undefined || !Number.isFinite(value) ? "–" : value.toFixed(2);
}

export function milliseconds(seconds: number): string {
  return `${(1000 * seconds).toFixed(0)} ms`;
}

/** A figure, the most that it may be, and the figure as it is shown. */
export type Target = readonly [what: string, value: number, most: number | undefined, shown?: string];

export function targetsAsTable(targets: readonly Target[]): string {
  const rows = targets.map(([what, value, most, shown]) => [
    what,
    shown ?? ratio(value),
    most === undefined ? "–" : `${most}${value > most ? ": missed" : ""}`,
  ]);
  return table(["Measure", "Figure", "Target, at most"], rows);
}
