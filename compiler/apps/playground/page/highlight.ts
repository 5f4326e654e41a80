/** Colours for source text. The tokens follow syntax/reader.ts, but nothing is ever rejected. */
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

const KEYWORDS = new Set(
  `and ann begin cond define define-data define-type else exports extern if imports is? lambda let let* letrec match
   inst module or pack repeat reset shift switch time tlambda unless unpack when : ->`.split(/\s+/),
);

/** What is still open at the end of a line. */
interface State {
  comments: number;
  inString: boolean;
}

function blockComment(stream: StringStream, state: State): string {
  if (stream.match("#|")) state.comments++;
  else if (stream.match("|#")) state.comments--;
  else stream.match(/^.[^#|]*/s);
  return "comment";
}

function restOfString(stream: StringStream, state: State): string {
  stream.match(/^(?:[^"\\]|\\.?)*/s);
  state.inString = !stream.eat('"');
  return "string";
}

function token(stream: StringStream, state: State): string | null {
  if (state.inString) return restOfString(stream, state);
  if (state.comments > 0 || stream.match("#|", false)) return blockComment(stream, state);
  if (stream.eatSpace()) return null;
  if (stream.match(/^(?:#;|;.*)/)) return "comment";
  if (stream.eat('"')) return restOfString(stream, state);
  if (stream.match(/^#\\(?:\w+|.)/u)) return "string";
  if (stream.eat(/[()[\]{}]/)) return "bracket";
  if (!stream.eatWhile(/[^\s()[\]{}";]/)) stream.next();
  const word = stream.current();
  if (KEYWORDS.has(word) || word.startsWith("#:")) return "keyword";
  if (/^(?:#|[+-]?\.?\d)/.test(word)) return "number";
  return /^\p{Lu}/u.test(word) ? "typeName" : null;
}

export const HIGHLIGHTING: Extension = [
  StreamLanguage.define<State>({
    startState: () => ({ comments: 0, inString: false }),
    token,
    languageData: { commentTokens: { line: ";" }, closeBrackets: { brackets: ["(", "[", "{", '"'] } },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: [tags.comment, tags.bracket], color: "var(--quiet)" },
      { tag: tags.keyword, color: "var(--accent)" },
      { tag: tags.typeName, color: "var(--type)" },
      { tag: [tags.number, tags.string], color: "var(--literal)" },
    ]),
  ),
];
