/** One read or write of the host's. */
import { HALF_WORD_SIZE } from "../layout";
import { fd_read, fd_write } from "./wasi_snapshot_preview1";

export const ERRNO_AGAIN: u32 = 6;
const ERRNO_INTERRUPTED: u32 = 27;
export const ERRNO_CLOSED_PIPE: u32 = 64;

/** A module imports nothing to wait with. So a stream that is not ready gets this many tries in a row, and then fails. */
const MOST_TRIES = 4096;

//   [ address | length | bytes transferred ]      The first two are WASI's description of a buffer.
const TRANSFER_ADDRESS = 0;
const TRANSFER_LENGTH = 4;
const TRANSFER_DONE = 8;
const TRANSFER_SIZE = 12;
const TRANSFER = memory.data(TRANSFER_SIZE, HALF_WORD_SIZE);

function prepare(address: usize, length: usize): void {
  store<usize>(TRANSFER, address, TRANSFER_ADDRESS);
  store<usize>(TRANSFER, length, TRANSFER_LENGTH);
  store<usize>(TRANSFER, 0, TRANSFER_DONE);
}

function isNotReady(errno: u32): bool {
  return errno === ERRNO_AGAIN || errno === ERRNO_INTERRUPTED;
}

/** How many bytes the last read or write moved, if it succeeded. */
export function transferred(): usize {
  return load<usize>(TRANSFER, TRANSFER_DONE);
}

/** Gives 0 or an errno. Nothing is transferred at the end of the input. */
export function readSome(stream: u32, address: usize, length: usize): u32 {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    prepare(address, length);
    const errno = fd_read(stream, TRANSFER, 1, TRANSFER + TRANSFER_DONE);
    if (!isNotReady(errno)) return errno;
  }
  return ERRNO_AGAIN;
}

/** Gives 0 once at least a byte is written, or else an errno. */
export function writeSome(stream: u32, address: usize, length: usize): u32 {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    prepare(address, length);
    const errno = fd_write(stream, TRANSFER, 1, TRANSFER + TRANSFER_DONE);
    const tookNothing = errno === 0 && transferred() === 0;
    if (!tookNothing && !isNotReady(errno)) return errno;
  }
  return ERRNO_AGAIN;
}
