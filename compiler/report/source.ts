/** Source text and places in it. */

/** Lines and columns count from 1. A column is one Unicode code point. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export interface Span {
  readonly source: Source;
  /** Offsets into the source's text; `end` is just past the last character. */
  readonly start: number;
  readonly end: number;
}

/** A span as plain data, for reports. `end` is just past the last character. */
export interface Place extends Position {
  readonly file: string;
  readonly end: Position;
}

/** How many of the ascending `offsets` are at most `offset`. */
function countUpTo(offsets: readonly number[], offset: number): number {
  let low = 0;
  for (let high = offsets.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (offsets[middle] <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class Source {
  /** Without a byte-order mark, and with every line end as `\n`. */
  readonly text: string;
  private readonly lineStarts: readonly number[];
  /** Where the characters that take two UTF-16 units end. */
  private readonly pairEnds: readonly number[];

  /** The top-level definitions, in order, once the file has been outlined. */
  private readonly definitions: { readonly name: string; readonly start: number; readonly end: number }[] = [];

  constructor(
    readonly name: string,
    text: string,
  ) {
    this.text = text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
    const endsOf = (pattern: RegExp): number[] => Array.from(this.text.matchAll(pattern), (m) => m.index + m[0].length);
    this.lineStarts = [0].concat(endsOf(/\n/g));
    this.pairEnds = endsOf(/[\u{10000}-\u{10FFFF}]/gu);
  }

  position(offset: number): Position {
    const line = countUpTo(this.lineStarts, offset);
    const start = this.lineStarts[line - 1];
    const pairs = countUpTo(this.pairEnds, offset) - countUpTo(this.pairEnds, start);
    return { line, column: offset - start - pairs + 1 };
  }

  noteDefinition(name: string, { start, end }: Span): void {
    this.definitions.push({ name, start, end });
  }

  /** The name of the top-level definition that an offset is in. */
  definitionAt(offset: number): string | undefined {
    return this.definitions.find(({ start, end }) => start <= offset && offset < end)?.name;
  }

  line(line: number): string {
    const start = this.lineStarts[line - 1] ?? this.text.length;
    return this.text.slice(start, (this.lineStarts[line] ?? this.text.length + 1) - 1);
  }
}

export function placeOf({ source, start, end }: Span): Place {
  return { file: source.name, ...source.position(start), end: source.position(end) };
}

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

/** Where a span starts, and how many columns of that line it covers at most. */
export function siteOf(span: Span): Position & { readonly file: string; readonly width: number } {
  const { file, line, column, end } = placeOf(span);
  return { file, line, column, width: end.line === line ? end.column - column : span.end - span.start };
}
