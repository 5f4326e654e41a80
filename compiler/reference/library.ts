/**
 * Input, output and the float functions, for the reference evaluators. They come from the runtime, so that a
 * program reads the same numbers and gets the same last bit of a sine under every engine. They hold no casts.
 */

import { fromBase64, type RuntimeName, segmentsFor } from "../back/wasm/image.js";
import { RUNTIME_IMAGES } from "../back/wasm/runtime-image.js";
import { Exit, type Streams, wasiImports, writeReport } from "../host/wasi.js";
import type { Span } from "../report/source.js";
import { Stop } from "./value.js";

const IMAGE = RUNTIME_IMAGES.basic;

let compiled: WebAssembly.Module | undefined;

export class RuntimeLibrary {
  private readonly exports: WebAssembly.Exports;
  /** What the runtime has written to standard error during a call that may fail. */
  private complaint: string | undefined;

  constructor(private readonly streams: Streams) {
    compiled ??= new WebAssembly.Module(fromBase64(IMAGE.code));
    const memory = (): WebAssembly.Memory => this.exports.memory as WebAssembly.Memory;
    const write: Streams["write"] = (stream, bytes) => {
      if (stream === "stderr" && this.complaint !== undefined) this.complaint += new TextDecoder().decode(bytes);
      else streams.write(stream, bytes);
    };
    const imports = wasiImports({ read: (buffer) => streams.read(buffer), write }, memory);
    this.exports = new WebAssembly.Instance(compiled, imports).exports;
    for (const { address, bytes } of segmentsFor(IMAGE, Object.keys(IMAGE.exports) as RuntimeName[])) {
      new Uint8Array(memory().buffer).set(bytes, address);
    }
  }

  call(name: RuntimeName, ...args: readonly unknown[]): bigint | number | undefined {
    return (this.exports[name] as (...values: readonly unknown[]) => bigint | number | undefined)(...args);
  }

  /** Calls a function that may report a run-time error. The runtime has no sites here, so `span` is put in its place. */
  attempt(span: Span, name: RuntimeName, ...args: readonly unknown[]): bigint | number | undefined {
    this.complaint = "";
    try {
      return this.call(name, ...args, 0);
    } catch (error) {
      const message = /run-time error: (.*)/.exec(this.complaint)?.[1];
      if (error instanceof Exit && message) throw new Stop({ kind: "error", span, message });
      // A read flushes the output first, so the complaint may be about that.
      if (this.complaint) writeReport(this.streams, this.complaint);
      throw error;
    } finally {
      this.complaint = undefined;
    }
  }

  /** Calls a function that always reports a run-time error. */
  fail(span: Span, name: RuntimeName, ...args: readonly unknown[]): never {
    this.attempt(span, name, ...args);
    throw new Error(`${name} has reported nothing`);
  }

  /** The next line, or nothing at the end of the input. */
  readLine(span: Span): string | undefined {
    let line = "";
    for (;;) {
      const code = this.attempt(span, "nextChar") as number;
      if (code < 0) return line === "" ? undefined : line;
      if (code === 10) return line;
      line += String.fromCodePoint(code);
    }
  }

  readonly write = (text: string): void => {
    for (const character of text) this.call("writeChar", character.codePointAt(0));
  };

  /** Writes what has been printed, and ends the run with an `Exit` if too much of it has been lost. */
  flush(): void {
    this.call("flush");
  }

  /** The same for a run that has come to its end, where any loss is too much. */
  finish(): void {
    this.call("finish");
  }

  /** The same for a run that has failed, which matters more than any loss. */
  flushBeforeReport(): void {
    this.call("send");
  }
}
