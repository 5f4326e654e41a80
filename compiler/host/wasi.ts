/** The four WASI preview 1 calls that built modules make. */

/** A program's standard streams. Each call is synchronous, and may throw a `StreamError`. */
export interface Streams {
  /** Fills the start of `buffer` and gives how much of it, which is 0 at the end of the input. */
  read(buffer: Uint8Array): number;
  /** Takes all the bytes, which are only valid during the call. */
  write(stream: "stdout" | "stderr", bytes: Uint8Array): void;
}

export class StreamError extends Error {
  /** @param closed the other end has gone, which is no fault */
  constructor(readonly closed: boolean) {
    super(closed ? "the stream is closed" : "the stream failed");
  }
}

/** A report that cannot be written has nowhere else to go, and must not change the exit code. */
export function writeReport(streams: Streams, text: string): void {
  try {
    streams.write("stderr", new TextEncoder().encode(text));
  } catch (error) {
    if (!(error instanceof StreamError)) throw error;
  }
}

/** Thrown through the program to end it. */
export class Exit {
  constructor(readonly code: number) {}
}

const ERRNO_IO = 29;
const ERRNO_CLOSED_PIPE = 64;
const IOVEC_SIZE = 8;
const IOVEC_LENGTH = 4;

export function wasiImports(streams: Streams, memory: () => WebAssembly.Memory): WebAssembly.Imports {
  const transfer = (iovecs: number, count: number, total: number, move: (bytes: Uint8Array) => number): number => {
    const view = new DataView(memory().buffer);
    let moved = 0;
    try {
      for (let i = 0; i < count; i++) {
        const iovec = iovecs + i * IOVEC_SIZE;
        const address = view.getUint32(iovec, true);
        const length = view.getUint32(iovec + IOVEC_LENGTH, true);
        const done = move(new Uint8Array(view.buffer, address, length));
        moved += done;
        if (done < length) break;
      }
    } catch (error) {
      if (!(error instanceof StreamError)) throw error;
      return error.closed ? ERRNO_CLOSED_PIPE : ERRNO_IO;
    }
    view.setUint32(total, moved, true);
    return 0;
  };
  return {
    wasi_snapshot_preview1: {
      fd_read: (_fd: number, iovecs: number, count: number, total: number): number =>
        transfer(iovecs, count, total, (bytes) => streams.read(bytes)),
      fd_write: (fd: number, iovecs: number, count: number, total: number): number =>
        transfer(iovecs, count, total, (bytes) => {
          streams.write(fd === 1 ? "stdout" : "stderr", bytes);
          return bytes.length;
        }),
      clock_time_get: (_clock: number, _precision: bigint, time: number): number => {
        new DataView(memory().buffer).setBigUint64(time, BigInt(Math.round(performance.now() * 1e6)), true);
        return 0;
      },
      proc_exit: (code: number): never => {
        throw new Exit(code);
      },
    },
  };
}
