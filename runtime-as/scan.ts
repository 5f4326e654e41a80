/** Numbers and booleans from text: the program's input, or a string. */
import { addDigit, beginDecimal, endDecimal } from "./decimal";
import { runTimeError } from "./failure";
import { beginRead, END, nextChar, peek as peekInput, take as takeInput } from "./input";
import { characterAt, lengthOf } from "./objects";

/** The string being scanned, or null for the input. */
let text: usize = 0;
let position: u32 = 0;
/** The word for the last number scanned. */
export let scanned: u64 = 0;

export function scanString(source: usize): void {
  text = source;
  position = 0;
}

/** Ends the scan of a string, and says whether it was valid from start to end. */
export function scannedAll(valid: bool): bool {
  const isWhole = valid && position === lengthOf(text);
  text = 0;
  return isWhole;
}

function peek(): i32 {
  if (text === 0) return peekInput();
  return position < lengthOf(text) ? <i32>characterAt(text, position) : END;
}

function take(): i32 {
  return text === 0 ? takeInput() : <i32>characterAt(text, position++);
}

/** Takes the characters of `word`, in either case, for as long as they come. Says whether they all did. */
function accept(word: string): bool {
  for (let i = 0; i < word.length; i++) {
    const code = peek();
    if ((<u32>(code - 65) < 26 ? code + 32 : code) !== load<u16>(changetype<usize>(word) + 2 * i)) return false;
    take();
  }
  return true;
}

function atDigit(): bool {
  return <u32>(peek() - 48) < 10;
}

/** Takes a sign if there is one, and says whether it was a minus. */
function scanSign(): bool {
  return !accept("+") && accept("-");
}

const NOT_A_NUMBER = 1;
const TOO_LARGE = 2;

/** Gives 0, or why there was no Int. */
export function scanInt(): i32 {
  const negative = scanSign();
  if (!atDigit()) return NOT_A_NUMBER;
  const most = <u64>i64.MAX_VALUE + <u64>negative;
  let magnitude: u64 = 0;
  while (atDigit()) {
    const digit = <u64>(take() - 48);
    if (magnitude > (most - digit) / 10) return TOO_LARGE;
    magnitude = 10 * magnitude + digit;
  }
  scanned = negative ? -magnitude : magnitude;
  return 0;
}

function scanDigits(): i64 {
  let count: i64 = 0;
  for (; atDigit(); count++) addDigit(take() - 48);
  return count;
}

/** `inf` and `nan`, as C or this language prints them. */
function scanSpecialFloat(): bool {
  const infinite = accept("i");
  scanned = reinterpret<u64>(infinite ? Infinity : NaN);
  return accept(infinite ? "nf" : "nan") && (!accept(".") || accept("0"));
}

function scanFiniteFloat(): bool {
  beginDecimal();
  const whole = scanDigits();
  const places = accept(".") ? scanDigits() : 0;
  let power: i64 = 0;
  if (accept("e")) {
    const negative = scanSign();
    if (!atDigit()) return false;
    while (atDigit()) power = min<i64>(10 * power + take() - 48, 1 << 50);
    if (negative) power = -power;
  }
  scanned = reinterpret<u64>(endDecimal(power - places));
  return whole + places > 0;
}

export function scanFloat(): bool {
  const negative = scanSign();
  const valid = atDigit() || peek() === 46 ? scanFiniteFloat() : scanSpecialFloat();
  if (negative) scanned = reinterpret<u64>(-reinterpret<f64>(scanned));
  return valid;
}

function isSpace(code: i32): bool {
  if (code <= 0xa0) return code === 32 || <u32>(code - 9) < 5 || code === 0xa0;
  return <u32>(code - 0x2000) < 11 || code === 0x202f || code === 0x3000;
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
  const continues = <u32>((code | 32) - 97) < 26 || atDigit() || code === 46 || (code > 127 && !isSpace(code));
  if (!valid || continues) runTimeError(site, message);
}

export function readChar(site: u32): u32 {
  return requireInput(nextChar(site), site);
}

export function readBool(site: u32): bool {
  beginToken(site);
  const marked = accept("#");
  const value = marked && accept("t");
  const valid = value ? !accept("r") || accept("ue") : marked && accept("f") && (!accept("a") || accept("lse"));
  endToken(valid, "the input is not a Bool", site);
  return value;
}

export function readInt(site: u32): i64 {
  beginToken(site);
  const fault = scanInt();
  endToken(fault === 0, fault === TOO_LARGE ? "the input does not fit in an Int" : "the input is not an Int", site);
  return scanned;
}

export function readFloat(site: u32): f64 {
  beginToken(site);
  endToken(scanFloat(), "the input is not a Float", site);
  return reinterpret<f64>(scanned);
}
