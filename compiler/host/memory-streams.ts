import type { Streams } from "./wasi.js";

/** Streams that read given input and keep what is written. */
export class MemoryStreams implements Streams {
  private rest: Uint8Array;
  private readonly written = { stdout: "", stderr: "" };
  private readonly decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };

  constructor(input: string | Uint8Array = "") {
    this.rest = typeof input === "string" ? new TextEncoder().encode(input) : input;
  }

  read(buffer: Uint8Array): number {
    const taken = this.rest.subarray(0, buffer.length);
    buffer.set(taken);
    this.rest = this.rest.subarray(taken.length);
    return taken.length;
  }

  write(stream: "stdout" | "stderr", bytes: Uint8Array): void {
    this.written[stream] += this.decoders[stream].decode(bytes, { stream: true });
  }

  text(): { out: string; err: string } {
    return { out: this.written.stdout, err: this.written.stderr };
  }
}
