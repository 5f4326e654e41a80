/** Values in messages, and the run-time errors that show one. */
import { beginError, endError } from "../failure/errors";
import { ELLIPSIS } from "../system/characters";
import { endLimit, limitTo } from "../system/output";
import { writeChar } from "../system/write";
import { writeValue } from "./print";
import { FOR_ERROR, FOR_MESSAGE } from "./purpose";

/** A value in a message is cut short after this many characters. */
const MOST_IN_MESSAGE = 80;

export function writeBriefly(word: u64, kind: u32): void {
  limitTo(MOST_IN_MESSAGE);
  writeValue(word, kind, false, FOR_MESSAGE);
  if (endLimit()) writeChar(ELLIPSIS);
}

/** `error` */
export function failWith(word: u64, kind: u32, site: u32): void {
  beginError(site, "");
  writeValue(word, kind, true, FOR_ERROR);
  endError();
}

export function failMatch(word: u64, kind: u32, site: u32): void {
  beginError(site, "no clause matches ");
  writeBriefly(word, kind);
  endError();
}
