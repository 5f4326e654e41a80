import type { Streams } from "./wasi.js";

/** Reads the given input, once through. */
export function readerOf(input: string | Uint8Array): Streams["read"] {
  let rest = typeof input === "string" ? new TextEncoder().encode(input) : input;
  return (buffer) => {
    const taken = rest.subarray(0, buffer.length);
    buffer.set(taken);
    rest = rest.subarray(taken.length);
    return taken.length;
  };
}

/** Streams that read given input and keep what is written. */
export class MemoryStreams implements Streams {
  readonly read: Streams["read"];
  private readonly written = { stdout: "", stderr: "" };
  private readonly decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };

  constructor(input: string | Uint8Array = "") {
    this.read = readerOf(input);
  }

  write(stream: "stdout" | "stderr", bytes: Uint8Array): void {
    this.written[stream] += this.decoders[stream].decode(bytes, { stream: true });
  }

  text(): { out: string; err: string } {
    return { out: this.written.stdout, err: this.written.stderr };
  }
}
