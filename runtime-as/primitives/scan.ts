/** Numbers from text: the program's input, or a string. */
import { addDigit, beginDecimal, endDecimal } from "../numbers/decimal";
import { asciiAt, DIGIT_ZERO, FULL_STOP, isBetween, lowerCased } from "../system/characters";
import { characterAt, storedLength } from "../values/objects";
import { END, peekInput, takeInput } from "./input";

/** The string being scanned, or null for the input. */
let text: usize = 0;
let position: u32 = 0;
/** The word for the last number scanned. */
export let scanned: u64 = 0;

export function beginStringScan(source: usize): void {
  text = source;
  position = 0;
}

export function isAtEndOfString(): bool {
  return position >= storedLength(text);
}

export function endStringScan(): void {
  text = 0;
}

export function peek(): i32 {
  if (text === 0) return peekInput();
  return isAtEndOfString() ? END : <i32>characterAt(text, position);
}

export function take(): i32 {
  return text === 0 ? takeInput() : <i32>characterAt(text, position++);
}

/** Takes the characters of `word`, in either case, for as long as they come. Says whether they all did. */
export function accept(word: string): bool {
  for (let i = 0; i < word.length; i++) {
    if (lowerCased(peek()) !== asciiAt(word, i)) return false;
    take();
  }
  return true;
}

export function atDigit(): bool {
  return isBetween(peek(), DIGIT_ZERO, DIGIT_ZERO + 9);
}

function takeDigit(): u32 {
  return take() - DIGIT_ZERO;
}

/** Takes a sign if there is one, and says whether it was a minus. */
function scanSign(): bool {
  return !accept("+") && accept("-");
}

// What `scanInt` gives.
export const INT_SCANNED = 0;
const INT_MISSING = 1;
export const INT_TOO_LARGE = 2;

export function scanInt(): i32 {
  const negative = scanSign();
  if (!atDigit()) return INT_MISSING;
  const most = <u64>i64.MAX_VALUE + <u64>negative;
  let magnitude: u64 = 0;
  while (atDigit()) {
    const digit = <u64>takeDigit();
    if (magnitude > (most - digit) / 10) return INT_TOO_LARGE;
    magnitude = 10 * magnitude + digit;
  }
  scanned = negative ? -magnitude : magnitude;
  return INT_SCANNED;
}

function scanDigits(): i64 {
  let count: i64 = 0;
  for (; atDigit(); count++) addDigit(takeDigit());
  return count;
}

/** `inf` and `nan`, as C or this language prints them. */
function scanSpecialFloat(): bool {
  const infinite = accept("i");
  scanned = reinterpret<u64>(infinite ? Infinity : NaN);
  return accept(infinite ? "nf" : "nan") && (!accept(".") || accept("0"));
}

/** A larger power of ten gives the same float, however many digits there are, and could overflow. */
const MOST_POWER: i64 = 1 << 50;

function scanFiniteFloat(): bool {
  beginDecimal();
  const whole = scanDigits();
  const places = accept(".") ? scanDigits() : 0;
  let power: i64 = 0;
  if (accept("e")) {
    const negative = scanSign();
    if (!atDigit()) return false;
    while (atDigit()) power = min(10 * power + takeDigit(), MOST_POWER);
    if (negative) power = -power;
  }
  scanned = reinterpret<u64>(endDecimal(power - places));
  return whole + places > 0;
}

export function scanFloat(): bool {
  const negative = scanSign();
  const valid = atDigit() || peek() === FULL_STOP ? scanFiniteFloat() : scanSpecialFloat();
  if (negative) scanned = reinterpret<u64>(-reinterpret<f64>(scanned));
  return valid;
}
