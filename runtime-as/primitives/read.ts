/** `read-int` and the other primitives that read the input. */
import { runTimeError } from "../failure/errors";
import { PATH, push, truncate } from "../memory/scratch";
import {
  DELETE,
  FULL_STOP,
  isAsciiLetter,
  isBetween,
  NEWLINE,
  NO_BREAK_SPACE,
  RETURN,
  SPACE,
  TAB,
} from "../system/characters";
import { newSome } from "./convert";
import { beginRead, END, nextChar } from "./input";
import { accept, atDigit, INT_SCANNED, INT_TOO_LARGE, peek, scanFloat, scanInt, scanned, take } from "./scan";
import { stringOfStack } from "./strings";

// The spaces of Unicode beyond Latin-1.
const EN_QUAD = 0x2000;
const HAIR_SPACE = 0x200a;
const NARROW_NO_BREAK_SPACE = 0x202f;
const IDEOGRAPHIC_SPACE = 0x3000;

function isSpace(code: i32): bool {
  if (code <= NO_BREAK_SPACE) return code === SPACE || isBetween(code, TAB, RETURN) || code === NO_BREAK_SPACE;
  return isBetween(code, EN_QUAD, HAIR_SPACE) || code === NARROW_NO_BREAK_SPACE || code === IDEOGRAPHIC_SPACE;
}

function requireInput(code: i32, site: u32): i32 {
  if (code === END) runTimeError(site, "the input has ended");
  return code;
}

function beginToken(site: u32): void {
  beginRead(site);
  while (isSpace(peek())) take();
  requireInput(peek(), site);
}

/** A token ends at white space or punctuation, so that `1.5` or `12x` is never taken for an Int. */
function endToken(valid: bool, message: string, site: u32): void {
  const code = peek();
  const continues = isAsciiLetter(code) || atDigit() || code === FULL_STOP || (code > DELETE && !isSpace(code));
  if (!valid || continues) runTimeError(site, message);
}

export function readChar(site: u32): u32 {
  return requireInput(nextChar(site), site);
}

/** Takes `#t`, `#true`, `#f` or `#false`. */
export function readBool(site: u32): bool {
  beginToken(site);
  const marked = accept("#");
  const value = marked && accept("t");
  let valid: bool;
  if (value) valid = !accept("r") || accept("ue");
  else valid = marked && accept("f") && (!accept("a") || accept("lse"));
  endToken(valid, "the input is not a Bool", site);
  return value;
}

export function readInt(site: u32): i64 {
  beginToken(site);
  const outcome = scanInt();
  const message = outcome === INT_TOO_LARGE ? "the input does not fit in an Int" : "the input is not an Int";
  endToken(outcome === INT_SCANNED, message, site);
  return scanned;
}

export function readFloat(site: u32): f64 {
  beginToken(site);
  endToken(scanFloat(), "the input is not a Float", site);
  return reinterpret<f64>(scanned);
}

export function readLine(someShape: usize, none: usize, site: u32): usize {
  let code = nextChar(site);
  if (code === END) return none;
  for (; code !== END && code !== NEWLINE; code = nextChar(site)) push(PATH, code);
  const line = stringOfStack(PATH);
  truncate(PATH, 0);
  return newSome(someShape, line);
}
