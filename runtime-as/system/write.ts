/** Texts, characters and integers, written to the output. */
import { TEXT_BYTE_COUNT, TEXT_BYTES } from "../layout";
import { DIGIT_ZERO, LOWER_A, UPPER_A } from "./characters";
import { writeAscii, writeByte } from "./output";

/** As many as a 64-bit number has in decimal. */
const MOST_DIGITS = 20;
const REVERSED_DIGITS = memory.data(MOST_DIGITS);

export function newline(): void {
  writeAscii("\n");
}

/** A text that is missing is null, and the word at address 0 is 0, so it reads as empty. */
export function byteCountOf(text: usize): u32 {
  return load<u32>(text, TEXT_BYTE_COUNT);
}

export function byteAt(text: usize, index: u32): u32 {
  return load<u8>(text + index, TEXT_BYTES);
}

export function writeText(text: usize): void {
  for (let i: u32 = 0; i < byteCountOf(text); i++) writeByte(byteAt(text, i));
}

/** In UTF-8. A first byte starts with a 1 for each byte of the character, and each that follows it holds six bits. */
export function writeChar(code: u32): void {
  let following: u32 = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  const leadingOnes = 0xff80 >> following;
  writeByte(following === 0 ? code : (leadingOnes | (code >> (6 * following))) & 0xff);
  while (following-- > 0) writeByte(0x80 | ((code >> (6 * following)) & 0x3f));
}

/** Writes at least `width` digits. */
export function writeDigits(value: u64, radix: u32, width: u32, lowerCase: bool): void {
  let length: u32 = 0;
  for (let rest = value; rest > 0 || length < width; rest /= radix) {
    const digit = <u32>(rest % radix);
    const letterOffset = lowerCase ? LOWER_A - 10 : UPPER_A - 10;
    store<u8>(REVERSED_DIGITS + length++, digit + (digit < 10 ? DIGIT_ZERO : letterOffset));
  }
  while (length > 0) writeByte(load<u8>(REVERSED_DIGITS + --length));
}

export function writeInt(value: i64): void {
  if (value < 0) writeAscii("-");
  writeDigits(value < 0 ? -value : value, 10, 1, false);
}
