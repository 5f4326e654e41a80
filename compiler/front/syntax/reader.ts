/** Text to data: brackets, names, constants and strings, each with its span. */

import { isScalarValue, type Literal } from "../../ir/literal.js";
import { reject } from "../../report/diagnostic.js";
import type { Source, Span } from "../../report/source.js";
import { parseCharacter, parseLiteral } from "./constants.js";
import { MOST_ITEMS, MOST_NESTING } from "./limits.js";

export type Datum = { readonly span: Span } & (
  | { readonly kind: "symbol"; readonly name: string }
  /** An option of a form, such as `#:forall`. */
  | { readonly kind: "keyword"; readonly name: string }
  | { readonly kind: "literal"; readonly literal: Literal }
  | { readonly kind: "string"; readonly text: string }
  | { readonly kind: "list"; readonly items: readonly Datum[] }
);

export type ListDatum = Datum & { readonly kind: "list" };

export function isSymbol(datum: Datum | undefined, name: string): boolean {
  return datum?.kind === "symbol" && datum.name === name;
}

export function isKeyword(datum: Datum | undefined, name: string): boolean {
  return datum?.kind === "keyword" && datum.name === name;
}

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r", '"': '"', "\\": "\\" };

const SHEBANG = /#!.*/y;
const BLANK = /[\s\u200b]+|;[^\n]*/y;
const TOKEN = /[^\s\u200b()[\]{}";]+/y;
const CHARACTER = /#\\(?:[\p{L}\p{N}][^\s()[\]{}";#]*|.)?/suy;
const STRING_PIECE = /[^"\\]+|\\u\{[\da-fA-F]{1,6}\}|\\./suy;

/** A list that is not yet closed, or the file itself. */
interface Open {
  readonly start: number;
  readonly items: Datum[];
  /** Each `#;` that still waits for its datum. */
  readonly comments: Span[];
}

class Reader {
  private at = 0;
  private count = 0;
  private readonly enclosing: Open[] = [];
  private open: Open = { start: 0, items: [], comments: [] };

  constructor(private readonly source: Source) {}

  readAll(): Datum[] {
    const { text } = this.source;
    this.take(SHEBANG);
    while (this.at < text.length) {
      const start = this.at;
      const first = text[start];
      if (this.take(BLANK)) continue;
      if (text.startsWith("#|", start)) this.skipBlockComment();
      else if (this.take(/#;/y)) this.open.comments.push(this.spanFrom(start));
      else if (first in CLOSERS) this.openList();
      else if (")]}".includes(first)) this.closeList();
      else this.add(first === '"' ? this.readString() : this.readAtom());
    }
    if (this.enclosing.length > 0) {
      const { start } = this.open;
      // What starts a line was probably meant to be at top level, so the bracket is missing before it.
      const next = this.open.items.find(({ span }) => text[span.start - 1] === "\n");
      const note = `A ${CLOSERS[text[start]]} is missing${next ? ", probably before this:" : " before the end of the file."}`;
      reject(this.spanFrom(start, start + 1), `this ${text[start]} is never closed`, note, next?.span);
    }
    return this.finish();
  }

  private spanFrom(start: number, end = this.at): Span {
    return { source: this.source, start, end };
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const taken = pattern.exec(this.source.text)?.[0];
    this.at += taken?.length ?? 0;
    return taken;
  }

  private add(datum: Datum): void {
    if (++this.count > MOST_ITEMS)
      reject(
        datum.span,
        `this file is past the limit of ${MOST_ITEMS} names, constants and forms`,
        "Split it into modules.",
      );
    const isCommentedOut = this.open.comments.pop() !== undefined;
    if (!isCommentedOut) this.open.items.push(datum);
  }

  private finish(): Datum[] {
    if (this.open.comments.length > 0) reject(this.open.comments[0], "this #; has nothing after it to comment out");
    return this.open.items;
  }

  private openList(): void {
    const start = this.at++;
    this.enclosing.push(this.open);
    if (this.enclosing.length > MOST_NESTING) {
      reject(this.spanFrom(start), `brackets are nested past the limit of ${MOST_NESTING}`);
    }
    this.open = { start, items: [], comments: [] };
  }

  private closeList(): void {
    const { text } = this.source;
    const closer = text[this.at++];
    const { start } = this.open;
    const outer = this.enclosing.pop();
    if (!outer) reject(this.spanFrom(this.at - 1), `this ${closer} closes nothing`);
    if (CLOSERS[text[start]] !== closer) {
      const { line, column } = this.source.position(start);
      const message = `expected ${CLOSERS[text[start]]} to close the ${text[start]} at ${line}:${column}, got ${closer}`;
      reject(this.spanFrom(this.at - 1), message, "It was opened here:", this.spanFrom(start, start + 1));
    }
    const items = this.finish();
    this.open = outer;
    this.add({ kind: "list", items, span: this.spanFrom(start) });
  }

  private skipBlockComment(): void {
    const start = this.at;
    const marks = /#\||\|#/g;
    marks.lastIndex = start;
    let depth = 0;
    do {
      const mark = marks.exec(this.source.text);
      if (!mark) reject(this.spanFrom(start, start + 2), "this #| comment is never closed");
      depth += mark[0] === "#|" ? 1 : -1;
    } while (depth > 0);
    this.at = marks.lastIndex;
  }

  private readString(): Datum {
    const start = this.at++;
    let text = "";
    for (let piece = this.take(STRING_PIECE); piece; piece = this.take(STRING_PIECE)) {
      text += piece.startsWith("\\") ? this.unescape(piece) : piece;
    }
    if (!this.take(/"/y)) reject(this.spanFrom(start, start + 1), "this string is never closed");
    return { kind: "string", text, span: this.spanFrom(start) };
  }

  private unescape(piece: string): string {
    const code = piece.startsWith("\\u{") ? Number.parseInt(piece.slice(3), 16) : -1;
    const meaning = isScalarValue(code) ? String.fromCodePoint(code) : ESCAPES[piece.slice(1)];
    const note = 'The escapes are \\n \\t \\r \\" \\\\ and \\u{...} with a Unicode scalar value.';
    return meaning ?? reject(this.spanFrom(this.at - piece.length), `there is no escape ${piece}`, note);
  }

  private readAtom(): Datum {
    const start = this.at;
    const character = this.take(CHARACTER);
    const token = character ?? this.take(TOKEN) ?? "";
    const span = this.spanFrom(start);
    const literal = character ? parseCharacter(character.slice(2), span) : parseLiteral(token, span);
    if (literal) return { kind: "literal", literal, span };
    if (token === "#lang") reject(span, "a program has no #lang line", "Remove this line.");
    if (token.startsWith("#:")) return { kind: "keyword", name: token, span };
    if (token.startsWith("#")) reject(span, `${token} is not a constant that the language has`);
    if (/^['`,]/.test(token)) reject(span, `the language has no quotation, so nothing starts with ${token[0]}`);
    if (/^[“”„‘’]/.test(token)) reject(span, `${token[0]} is a curly quote`, 'Use a straight one: ".');
    return { kind: "symbol", name: token.normalize(), span };
  }
}

export function read(source: Source): Datum[] {
  return new Reader(source).readAll();
}
