/** The process's standard streams, used synchronously so that a worker's output stays in order. */
import fs from "node:fs";
import { StreamError, type Streams, writeReport } from "../../host/wasi.js";

const RETRY_MILLISECONDS = 2;

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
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
      if (code !== "EAGAIN" && code !== "EINTR") throw new StreamError(code === "EPIPE" || code === "ECONNRESET");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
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
