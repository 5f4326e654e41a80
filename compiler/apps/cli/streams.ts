/** The process's standard streams, used synchronously so that a worker's output stays in order. */
import fs from "node:fs";
import { StreamError, type Streams, writeReport } from "../../host/wasi.js";

const RETRY_MILLISECONDS = 2;

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Why the system has refused: the words that `reasons` has for the error's code, or else the error's own message. */
export function reasonFor(error: unknown, reasons: Readonly<Record<string, string>>): string {
  const code = codeOf(error);
  const known = code === undefined ? undefined : reasons[code];
  return known ?? (error as Error).message;
}

/** Blocks the thread, by waiting on a cell that nothing will change. */
function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Repeats a transfer for as long as a non-blocking pipe or terminal is not ready for it. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const code = codeOf(error);
      if (code === undefined) throw error;
      if (code === "EOF") return 0;
      const isClosed = code === "EPIPE" || code === "ECONNRESET";
      const mayRetry = code === "EAGAIN" || code === "EINTR";
      if (!mayRetry) throw new StreamError(isClosed);
      sleep(RETRY_MILLISECONDS);
    }
  }
}

export const STANDARD_STREAMS: Streams = {
  read: (buffer) => patiently(() => fs.readSync(0, buffer, 0, buffer.length, null)),
  write: (stream, bytes) => {
    for (let at = 0; at < bytes.length; ) {
      const written = patiently(() => fs.writeSync(stream === "stdout" ? 1 : 2, bytes, at));
      if (written === 0) throw new StreamError(false);
      at += written;
    }
  },
};

export function print(text: string): void {
  STANDARD_STREAMS.write("stdout", Buffer.from(text));
}

export function printError(text: string): void {
  writeReport(STANDARD_STREAMS, text);
}
