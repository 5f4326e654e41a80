/** The wording of reports around their first line. */
import type { Diagnostic } from "./diagnostic.js";
import type { Place, Source } from "./source.js";

/** The most of one source line that an excerpt shows. */
const EXCERPT_WIDTH = 120;

/** Control characters would act on the terminal instead of showing. */
function visible(character: string): string {
  return character !== "\t" && /\p{Cc}/u.test(character) ? "\uFFFD" : character;
}

/** The first line of a place, with the place marked below it. */
export function excerpt(source: Source, place: Place): string {
  const whole = Array.from(source.line(place.line), visible);
  const skipped = whole.length > EXCERPT_WIDTH ? Math.max(0, place.column - 1 - EXCERPT_WIDTH / 2) : 0;
  const shown = whole.slice(skipped, skipped + EXCERPT_WIDTH);
  const start = place.column - 1 - skipped;
  const end = Math.min(shown.length, place.end.line === place.line ? place.end.column - 1 - skipped : shown.length);
  const indent = shown.slice(0, start).map((character) => (character === "\t" ? "\t" : " "));
  const gutter = String(place.line);
  const marks = "^".repeat(Math.max(1, end - start));
  return ` ${gutter} | ${shown.join("")}\n ${" ".repeat(gutter.length)} | ${indent.join("")}${marks}\n`;
}

export function renderDiagnostic(diagnostic: Diagnostic, source: Source | undefined): string {
  const { file, line, column, message, note } = diagnostic;
  const first = `${file}:${line}:${column}: error: ${Array.from(message, visible).join("")}\n`;
  return first + (source ? excerpt(source, diagnostic) : "") + (note ? `${note}\n` : "");
}

export function explainBlame(positive: boolean): string {
  return positive
    ? "The marked expression was cast to a type that its value does not live up to.\n"
    : "The marked expression was cast to another type, and the code that used it broke its original type.\n";
}

const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\t": "\\t", '"': '\\"', "\\": "\\\\" };

/** Text as a string literal, always on one line. */
export function quote(text: string): string {
  const escaped = text.replace(/["\\\p{Cc}]/gu, (c) => ESCAPES[c] ?? `\\u{${c.charCodeAt(0).toString(16)}}`);
  return `"${escaped}"`;
}
