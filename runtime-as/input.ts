/** Buffered standard input, as UTF-8. A byte-order mark is skipped and every line end reads as a newline. */
import { runTimeError } from "./failure";
import { ERRNO_AGAIN, ERRNO_INTERRUPTED, flush, TRANSFER } from "./output";
import { fd_read } from "./wasi_snapshot_preview1";

const CAPACITY = 65536;
const BUFFER = memory.data(CAPACITY);
export const END = -1;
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
  if (!valid || code < least || !isScalarValue(code)) {
    const isMarked = previous === NONE && first >= 0xfe;
    runTimeError(site, isMarked ? "the input is UTF-16, and must be UTF-8" : "the input is not valid UTF-8");
  }
  return code;
}

export function peek(): i32 {
  while (ahead === NONE) {
    const code = decode();
    const skipped = (code === BYTE_ORDER_MARK && previous === NONE) || (code === NEWLINE && previous === RETURN);
    if (!skipped) ahead = code === RETURN ? NEWLINE : code;
    previous = code;
  }
  return ahead;
}

export function take(): i32 {
  const code = peek();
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
  return take();
}

export function isScalarValue(code: u32): bool {
  return code <= 0x10ffff && code >> 11 !== 0xd800 >> 11;
}
