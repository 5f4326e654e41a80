/** Buffered standard input, as UTF-8. A byte-order mark is skipped and every line end reads as a newline. */
import { addDigit, beginDecimal, endDecimal } from "./decimal";
import { runTimeError } from "./failure";
import { ERRNO_AGAIN, ERRNO_INTERRUPTED, flush, TRANSFER } from "./output";
import { fd_read } from "./wasi_snapshot_preview1";

const CAPACITY = 65536;
const BUFFER = memory.data(CAPACITY);
const END = -1;
/** No character has been looked at yet. */
const NONE = -2;
const BYTE_ORDER_MARK = 0xfeff;
const NEWLINE = 10;
const RETURN = 13;

let next: usize = 0;
let filled: usize = 0;
let ahead: i32 = NONE;
/** The last character decoded, as it was written. */
let previous: i32 = NONE;
/** The read in progress. */
let site: u32 = 0;

function nextByte(): i32 {
  if (next === filled) {
    // Whoever types the input should see the prompt first.
    flush();
    store<usize>(TRANSFER, BUFFER);
    store<usize>(TRANSFER, CAPACITY, 4);
    let errno = ERRNO_AGAIN;
    while (errno === ERRNO_AGAIN || errno === ERRNO_INTERRUPTED) errno = fd_read(0, TRANSFER, 1, TRANSFER + 8);
    if (errno !== 0) runTimeError(site, "the input cannot be read");
    next = 0;
    filled = load<usize>(TRANSFER, 8);
    if (filled === 0) return END;
  }
  return load<u8>(BUFFER + next++);
}

function decode(): i32 {
  const first = nextByte();
  if (first < 0x80) return first;
  const following = clz(~first << 24) - 1;
  let code = first & (0x3f >> following);
  let valid = following >= 1 && following <= 3;
  for (let i = 0; valid && i < following; i++) {
    const byte = nextByte();
    valid = byte >> 6 === 2;
    code = (code << 6) | (byte & 0x3f);
  }
  const least = following === 1 ? 0x80 : following === 2 ? 0x800 : 0x10000;
  if (!valid || code < least || code > 0x10ffff || code >> 11 === 0xd800 >> 11) {
    runTimeError(site, "the input is not valid UTF-8");
  }
  return code;
}

function peek(): i32 {
  while (ahead === NONE) {
    const code = decode();
    const skipped = (code === BYTE_ORDER_MARK && previous === NONE) || (code === NEWLINE && previous === RETURN);
    if (!skipped) ahead = code === RETURN ? NEWLINE : code;
    previous = code;
  }
  return ahead;
}

function take(): i32 {
  const code = peek();
  if (code !== END) ahead = NONE;
  return code;
}

/** Takes the next character if it is the one in `text`, in either case. */
function accept(text: string): bool {
  const code = peek();
  if ((<u32>(code - 65) < 26 ? code + 32 : code) !== load<u16>(changetype<usize>(text))) return false;
  take();
  return true;
}

function acceptAll(text: string): bool {
  let matches = true;
  for (let i = 0; matches && i < text.length; i++)
    matches = accept(changetype<string>(changetype<usize>(text) + 2 * i));
  return matches;
}

function isSpace(code: i32): bool {
  if (code <= 0xa0) return code === 32 || <u32>(code - 9) < 5 || code === 0xa0;
  return <u32>(code - 0x2000) < 11 || code === 0x202f || code === 0x3000;
}

function atDigit(): bool {
  return <u32>(peek() - 48) < 10;
}

function requireInput(at: u32): void {
  site = at;
  if (peek() === END) runTimeError(site, "the input has ended");
}

function beginToken(at: u32): void {
  site = at;
  while (isSpace(peek())) take();
  requireInput(at);
}

/** A token ends at white space or punctuation, so that `1.5` or `12x` is never taken for an Int. */
function endToken(valid: bool, message: string): void {
  const code = peek();
  const continues = <u32>((code | 32) - 97) < 26 || atDigit() || code === 46 || (code > 127 && !isSpace(code));
  if (!valid || continues) runTimeError(site, message);
}

/** Takes a sign if there is one, and says whether it was a minus. */
function readSign(): bool {
  return !accept("+") && accept("-");
}

export function readChar(at: u32): u32 {
  requireInput(at);
  return take();
}

export function readBool(at: u32): bool {
  beginToken(at);
  const marked = accept("#");
  const value = marked && accept("t");
  const valid = value ? !accept("r") || acceptAll("ue") : marked && accept("f") && (!accept("a") || acceptAll("lse"));
  endToken(valid, "the input is not a Bool");
  return value;
}

export function readInt(at: u32): i64 {
  beginToken(at);
  const negative = readSign();
  const valid = atDigit();
  const most = <u64>i64.MAX_VALUE + <u64>negative;
  let magnitude: u64 = 0;
  while (atDigit()) {
    const digit = <u64>(take() - 48);
    if (magnitude > (most - digit) / 10) runTimeError(site, "the input does not fit in an Int");
    magnitude = 10 * magnitude + digit;
  }
  endToken(valid, "the input is not an Int");
  return negative ? -magnitude : magnitude;
}

function readDigits(): i64 {
  let count: i64 = 0;
  for (; atDigit(); count++) addDigit(take() - 48);
  return count;
}

const NOT_A_FLOAT = "the input is not a Float";

/** `inf` and `nan`, as C or this language prints them. */
function readSpecialFloat(): f64 {
  const infinite = accept("i");
  const named = acceptAll(infinite ? "nf" : "nan");
  endToken(named && (!accept(".") || accept("0")), NOT_A_FLOAT);
  return infinite ? Infinity : NaN;
}

function readFiniteFloat(): f64 {
  beginDecimal();
  const whole = readDigits();
  const places = accept(".") ? readDigits() : 0;
  let valid = whole + places > 0;
  let power: i64 = 0;
  if (accept("e")) {
    const negative = readSign();
    valid = valid && atDigit();
    while (atDigit()) power = min<i64>(10 * power + take() - 48, 1 << 50);
    if (negative) power = -power;
  }
  endToken(valid, NOT_A_FLOAT);
  return endDecimal(power - places);
}

export function readFloat(at: u32): f64 {
  beginToken(at);
  const negative = readSign();
  const magnitude = atDigit() || peek() === 46 ? readFiniteFloat() : readSpecialFloat();
  return negative ? -magnitude : magnitude;
}
