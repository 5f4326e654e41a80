/**
 * Buffered standard input, as UTF-8, or as UTF-16 if it starts with a byte-order mark. The mark is skipped, and every
 * line end reads as a newline.
 */
import { runTimeError } from "../failure/errors";
import { FIRST_SURROGATE, isContinuationByte, isScalarValue, NEWLINE, NUL, RETURN } from "../system/characters";
import { flush } from "../system/output";
import { ERRNO_AGAIN, readSome, transferred } from "../system/transfer";

const STANDARD_INPUT = 0;
const INPUT_CAPACITY = 65536;
const INPUT_BUFFER = memory.data(INPUT_CAPACITY);
export const END = -1;
/** No character has been looked at yet. */
const NONE = -2;
const BYTE_ORDER_MARK = 0xfeff;
const MARK_HIGH_BYTE = BYTE_ORDER_MARK >> 8;

const UTF_8 = 0;
const UTF_16_LITTLE = 1;
const UTF_16_BIG = 2;

// Each half of a surrogate pair has ten bits of the character, below six that say which half it is.
const SURROGATE_BITS = 10;
const SURROGATE_MASK = (1 << SURROGATE_BITS) - 1;
const HIGH_SURROGATE = FIRST_SURROGATE >> SURROGATE_BITS;
const LOW_SURROGATE = HIGH_SURROGATE + 1;
const FIRST_PAIRED = 0x10000;

let encoding = UTF_8;
let next: usize = 0;
let received: usize = 0;
let ahead: i32 = NONE;
/** The last character decoded, as it was written. */
let previous: i32 = NONE;
/** The read in progress. */
let site: u32 = 0;

function nextByte(): i32 {
  if (next === received) {
    // Whoever types the input should see the prompt first.
    flush();
    const errno = readSome(STANDARD_INPUT, INPUT_BUFFER, INPUT_CAPACITY);
    if (errno !== 0)
      runTimeError(site, errno === ERRNO_AGAIN ? "the input is never ready" : "the input cannot be read");
    next = 0;
    received = transferred();
    if (received === 0) return END;
  }
  return load<u8>(INPUT_BUFFER + next++);
}

/** A first byte starts with a 1 for each byte of the character, and each that follows it holds six bits. */
function decodeUtf8(first: i32): i32 {
  if (first < 0x80) return first;
  const leadingOnes = clz(~first << 24);
  const following = leadingOnes - 1;
  let code = first & (0x3f >> following);
  let valid = following >= 1 && following <= 3;
  for (let i = 0; valid && i < following; i++) {
    const byte = nextByte();
    valid = isContinuationByte(byte);
    code = (code << 6) | (byte & 0x3f);
  }
  const least = following === 1 ? 0x80 : following === 2 ? 0x800 : 0x10000;
  if (!valid || code < least || !isScalarValue(code)) runTimeError(site, "the input is not valid UTF-8");
  return code;
}

/** The 16 bits that start with this byte, or a negative number if the input ends first. */
function codeUnit(first: i32): i32 {
  const second = nextByte();
  return encoding === UTF_16_BIG ? (first << 8) | second : (second << 8) | first;
}

function decodeUtf16(first: i32): i32 {
  let code = codeUnit(first);
  if (code >> SURROGATE_BITS === HIGH_SURROGATE) {
    const low = codeUnit(nextByte());
    if (low >> SURROGATE_BITS === LOW_SURROGATE) {
      code = FIRST_PAIRED + ((code & SURROGATE_MASK) << SURROGATE_BITS) + (low & SURROGATE_MASK);
    }
  }
  if (!isScalarValue(code)) runTimeError(site, "the input is not valid UTF-16");
  return code;
}

/** Takes a byte-order mark of UTF-16, FE FF or FF FE. No UTF-8 has either of its bytes. */
function decodeMark(first: i32): i32 {
  encoding = first === MARK_HIGH_BYTE ? UTF_16_BIG : UTF_16_LITTLE;
  if (codeUnit(first) !== BYTE_ORDER_MARK) {
    encoding = UTF_8;
    runTimeError(site, "the input is not valid UTF-8");
  }
  return BYTE_ORDER_MARK;
}

function decode(): i32 {
  const first = nextByte();
  if (first === END) return END;
  if (previous === NONE && first >= MARK_HIGH_BYTE) return decodeMark(first);
  if (encoding === UTF_8) return decodeUtf8(first);
  const code = decodeUtf16(first);
  // The mark of UTF-32 starts as that of UTF-16 does, and goes on with two zeroes.
  if (code === NUL && previous === BYTE_ORDER_MARK && encoding === UTF_16_LITTLE)
    runTimeError(site, "the input is UTF-32, and must be UTF-8 or UTF-16");
  return code;
}

export function peekInput(): i32 {
  while (ahead === NONE) {
    const code = decode();
    const skipped = (code === BYTE_ORDER_MARK && previous === NONE) || (code === NEWLINE && previous === RETURN);
    if (!skipped) ahead = code === RETURN ? NEWLINE : code;
    previous = code;
  }
  return ahead;
}

export function takeInput(): i32 {
  const code = peekInput();
  if (code !== END) ahead = NONE;
  return code;
}

/** Says which read is in progress, for any error in the input. */
export function beginRead(at: u32): void {
  site = at;
}

/** The next character, or END. */
export function nextChar(at: u32): i32 {
  beginRead(at);
  return takeInput();
}
