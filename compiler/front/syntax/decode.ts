/** Bytes to text: UTF-8, or UTF-16 with a byte-order mark. Anything else is rejected where it goes wrong. */
import { reject } from "../../report/diagnostic.js";
import { Source } from "../../report/source.js";

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return "utf-8";
}

/** The text of `bytes`, or nothing if they are invalid. With `partial`, they may stop inside a character. */
function tryDecode(bytes: Uint8Array, encoding: string, partial: boolean): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: partial });
  } catch {
    return undefined;
  }
}

function longestValidPrefix(bytes: Uint8Array, encoding: string): string {
  let valid = 0;
  for (let invalid = bytes.length + 1; invalid - valid > 1; ) {
    const middle = (valid + invalid) >>> 1;
    if (tryDecode(bytes.subarray(0, middle), encoding, true) === undefined) invalid = middle;
    else valid = middle;
  }
  return tryDecode(bytes.subarray(0, valid), encoding, true) ?? "";
}

export function decodeSource(name: string, bytes: Uint8Array): Source {
  const encoding = encodingOf(bytes);
  const text = tryDecode(bytes, encoding, false);
  const source = new Source(name, text ?? longestValidPrefix(bytes, encoding));
  const nul = source.text.indexOf("\0");
  if (nul >= 0) {
    reject(
      { source, start: nul, end: nul + 1 },
      "this file has a NUL byte: it is binary, or UTF-16 without a byte-order mark",
      "Save the program as UTF-8.",
    );
  }
  if (text === undefined) {
    const end = source.text.length;
    reject(
      { source, start: end, end },
      `this file is not valid ${encoding === "utf-8" ? "UTF-8" : "UTF-16"}`,
      "It may be in a legacy encoding such as Latin-1. Save it as UTF-8.",
    );
  }
  return source;
}
