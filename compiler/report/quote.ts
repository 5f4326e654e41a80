const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\t": "\\t", '"': '\\"', "\\": "\\\\" };

/** Text as a string literal, always on one line. */
export function quote(text: string): string {
  const escaped = text.replace(/["\\\p{Cc}]/gu, (c) => ESCAPES[c] ?? `\\u{${c.charCodeAt(0).toString(16)}}`);
  return `"${escaped}"`;
}
