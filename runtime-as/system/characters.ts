/** The characters that the runtime knows by their codes. */

export const NUL = 0;
export const BACKSPACE = 8;
export const TAB = 9;
export const NEWLINE = 10;
export const VERTICAL_TAB = 11;
export const FORM_FEED = 12;
export const RETURN = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const HASH = 35;
export const FULL_STOP = 46;
export const DIGIT_ZERO = 48;
export const LESS_THAN = 60;
export const UPPER_A = 65;
export const BACKSLASH = 92;
export const LOWER_A = 97;
export const DELETE = 127;
export const NO_BREAK_SPACE = 160;
export const ELLIPSIS = 0x2026;

const LAST_CODE_POINT: u32 = 0x10ffff;
export const FIRST_SURROGATE = 0xd800;
const LAST_SURROGATE = 0xdfff;
const LETTERS = 26;

/** One comparison does, since a code below the first wraps around. */
export function isBetween(code: u32, first: u32, last: u32): bool {
  return code - first <= last - first;
}

export function isScalarValue(code: u32): bool {
  return code <= LAST_CODE_POINT && !isBetween(code, FIRST_SURROGATE, LAST_SURROGATE);
}

export function isControl(code: u32): bool {
  return code < <u32>SPACE || isBetween(code, DELETE, NO_BREAK_SPACE - 1);
}

/** Changes only the letters of ASCII. */
export function lowerCased(code: u32): u32 {
  return isBetween(code, UPPER_A, UPPER_A + LETTERS - 1) ? code + (LOWER_A - UPPER_A) : code;
}

export function isAsciiLetter(code: u32): bool {
  return isBetween(lowerCased(code), LOWER_A, LOWER_A + LETTERS - 1);
}

/** In UTF-8, each byte of a character but the first is 10xxxxxx. */
export function isContinuationByte(byte: u32): bool {
  return byte >> 6 === 0b10;
}

/** A character of a string literal of the runtime's own, which AssemblyScript keeps as UTF-16. */
export function asciiAt(literal: string, index: i32): u32 {
  return load<u16>(changetype<usize>(literal) + index * sizeof<u16>());
}
