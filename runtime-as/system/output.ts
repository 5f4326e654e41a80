/**
 * Buffered output. One buffer serves standard output and standard error in turn, which keeps them in order.
 *
 * A write to standard output that fails does not stop the program at once, since the program may be about to fail
 * itself, and that must be reported. It stops when it has lost a whole buffer, or comes to its end.
 */
import { CONTROL_FAILED_SITE, CONTROL_FAILING, CONTROL_LINE_BUFFERED, EXIT_USAGE } from "../layout";
import { asciiAt, isContinuationByte, NEWLINE } from "./characters";
import { ERRNO_AGAIN, ERRNO_CLOSED_PIPE, transferred, writeSome } from "./transfer";
import { proc_exit } from "./wasi_snapshot_preview1";

const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;

const OUTPUT_CAPACITY = 65536;
const OUTPUT_BUFFER = memory.data(OUTPUT_CAPACITY);
/** More than the longest Int or Float has. */
const MOST_CAPTURED = 32;
export const CAPTURED = memory.data(MOST_CAPTURED);

let stream: u32 = STANDARD_OUTPUT;
export let filled: usize = 0;
let sent: usize = 0;
/** Why standard output has failed, or 0. Nothing more is written to it after that, so what it took has no gaps. */
let fault: u32 = 0;
/** How many bytes it has not taken. */
export let lost: usize = 0;
let capturing = false;
let limit: u32 = 0;
/** The characters captured, or written under a limit. */
let characters: u32 = 0;

export function exit(code: u32): void {
  proc_exit(code);
  unreachable();
}

/** The host's stack may run out during a write, and a later call then carries on from the same byte. */
export function send(): void {
  let errno = stream === STANDARD_OUTPUT ? fault : 0;
  while (sent < filled && errno === 0) {
    errno = writeSome(stream, OUTPUT_BUFFER + sent, filled - sent);
    if (errno === 0) sent += transferred();
  }
  if (errno !== 0 && stream === STANDARD_OUTPUT) {
    fault = errno;
    lost += filled - sent;
  }
  sent = 0;
  filled = 0;
}

function stopForLostOutput(): void {
  const errno = fault;
  // A host that goes on with the module may have mended its stream.
  fault = 0;
  lost = 0;
  // Nobody is reading any more, as after `| head`.
  if (errno === ERRNO_CLOSED_PIPE) exit(0);
  stream = STANDARD_ERROR;
  writeAscii("onecast: cannot write to standard output");
  if (errno === ERRNO_AGAIN) writeAscii(", which is never ready");
  endErrorLine();
  exit(EXIT_USAGE);
}

/** In the middle of a run. */
export function flush(): void {
  send();
  if (stream === STANDARD_OUTPUT && lost >= <usize>OUTPUT_CAPACITY) stopForLostOutput();
}

/** At the end of a run, or of a call from the host, that has not failed. */
export function finishOutput(): void {
  send();
  if (lost > 0) stopForLostOutput();
}

/** After the host has cut a call off. What the program had printed is still to be written, unless it was a report. */
export function resetOutput(): void {
  if (stream === STANDARD_ERROR) {
    sent = 0;
    filled = 0;
  }
  stream = STANDARD_OUTPUT;
  capturing = false;
  limit = 0;
  store<u32>(CONTROL_FAILING, 0);
  store<u32>(CONTROL_FAILED_SITE, 0);
}

export function beginErrorLine(): void {
  send();
  stream = STANDARD_ERROR;
}

export function endErrorLine(): void {
  writeAscii("\n");
  send();
  stream = STANDARD_OUTPUT;
}

/** Until `endCapture`, what is written goes to CAPTURED instead. It has room for one number. */
export function beginCapture(): void {
  capturing = true;
  characters = 0;
}

export function endCapture(): u32 {
  capturing = false;
  return characters;
}

/** Until `endLimit`, only this many characters are written. */
export function limitTo(most: u32): void {
  limit = most;
  characters = 0;
}

export function isCutShort(): bool {
  return limit !== 0 && characters > limit;
}

/** Says whether anything was left out. */
export function endLimit(): bool {
  const wasCut = isCutShort();
  limit = 0;
  return wasCut;
}

function isLineBuffered(): bool {
  return load<u32>(CONTROL_LINE_BUFFERED) !== 0;
}

export function writeByte(byte: u32): void {
  if (capturing) {
    store<u8>(CAPTURED + characters++, byte);
    return;
  }
  if (limit !== 0 && !isContinuationByte(byte)) characters++;
  if (isCutShort()) return;
  store<u8>(OUTPUT_BUFFER + filled++, byte);
  if (filled === <usize>OUTPUT_CAPACITY || (byte === NEWLINE && isLineBuffered())) flush();
}

export function writeAscii(text: string): void {
  for (let i = 0; i < text.length; i++) writeByte(asciiAt(text, i));
}
