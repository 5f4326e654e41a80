/** Reports as text for people. */
import type { Diagnostic } from "./diagnostic.js";
import type { Place, Source } from "./source.js";

/** The most of one source line that an excerpt shows. */
const EXCERPT_WIDTH = 120;

const COLOURS = { error: "1;31", warning: "1;33", quiet: "34", strong: "1" };

/** Control characters would act on the terminal instead of showing. */
function visible(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, "\uFFFD");
}

const ZERO_WIDTH = /\p{M}|\u200b/u;
const DOUBLE_WIDTH =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u30fc\uff01-\uff60]/u;

/** Blank space as wide as a character is on a terminal. */
function blankFor(character: string): string {
  if (character === "\t") return character;
  if (ZERO_WIDTH.test(character)) return "";
  return DOUBLE_WIDTH.test(character) ? "  " : " ";
}

export class Renderer {
  /** @param sourceOf gives the text of a file that a place names, if it can */
  constructor(
    private readonly sourceOf: (file: string) => Source | undefined,
    private readonly inColour = false,
  ) {}

  private paint(colour: keyof typeof COLOURS, text: string): string {
    return this.inColour ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
  }

  /** The first line of a place, with the place marked below it. */
  excerpt(place: Place, colour: keyof typeof COLOURS = "error"): string {
    const source = this.sourceOf(place.file);
    if (!source) return "";
    const whole = [...visible(source.line(place.line))];
    const skipped = whole.length > EXCERPT_WIDTH ? Math.max(0, place.column - 1 - EXCERPT_WIDTH / 2) : 0;
    const shown = whole.slice(skipped, skipped + EXCERPT_WIDTH);
    const start = place.column - 1 - skipped;
    const end = place.end.line === place.line ? place.end.column - 1 - skipped : shown.length;
    const marked = shown.slice(start, end);
    const marks = "^".repeat(Math.max(1, marked.map(blankFor).join("").length));
    const number = String(place.line);
    const gutter = this.paint("quiet", ` ${number} |`);
    const blank = this.paint("quiet", ` ${" ".repeat(number.length)} |`);
    const indent = shown.slice(0, start).map(blankFor).join("");
    return `${gutter} ${shown.join("")}\n${blank} ${indent}${this.paint(colour, marks)}\n`;
  }

  diagnostic(diagnostic: Diagnostic): string {
    const { file, line, column, severity, message, note, related } = diagnostic;
    const text = this.paint("strong", visible(message).replaceAll("\n", " "));
    const first = `${file}:${line}:${column}: ${this.paint(severity, `${severity}:`)} ${text}\n`;
    const noteLine = note ? `${visible(note)}\n` : "";
    const relatedExcerpt = related ? this.excerpt(related, "quiet") : "";
    return first + this.excerpt(diagnostic, severity) + noteLine + relatedExcerpt;
  }

  diagnostics(all: readonly Diagnostic[]): string {
    return all.map((diagnostic) => this.diagnostic(diagnostic)).join("\n");
  }
}
