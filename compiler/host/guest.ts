/** One instance of a module: its streams, and the way in and out of it that keeps it usable after a failure. */
import * as layout from "../../runtime-as/layout.js";
import { isStackOverflow } from "../support/overflow.js";
import { ABI_PREFIX, OUT_OF_STACK_EXPORT } from "./abi.js";
import { failedSite } from "./command.js";
import { BlameError, ProgramError } from "./errors.js";
import { remediesIn, withRemedy } from "./exhaustion.js";
import { readerOf } from "./memory-streams.js";
import type { Console, Raw } from "./types.js";
import { Exit, type Streams } from "./wasi.js";

const IN_A_WRITE = new Error("a module cannot be called from its own stdout or stderr callback");

export class Guest implements Streams {
  exports: Readonly<Record<string, Raw>> = {};
  /** The runtime's functions, without their prefix. */
  readonly abi: Record<string, Raw> = {};
  private memory?: WebAssembly.Memory;
  readonly read: Streams["read"];
  private readonly decoders = { stdout: new TextDecoder("utf-8", { ignoreBOM: true }), stderr: new TextDecoder() };
  private unfinishedLine = "";
  /** How many bytes the module will send again, because `stdout` threw when it got them. */
  private repeated = 0;
  private report = "";
  /** How deep the module's root stack was when it last called the host. */
  private depth = 0;
  /** What the host's own code threw last. It passes through the module untouched. */
  private thrown: unknown;
  /** Why the module must not be called now, if it must not. */
  barred?: Error;

  constructor(private readonly console: Console) {
    const { stdin = "" } = console;
    this.read = readerOf(stdin);
  }

  attach({ exports }: WebAssembly.Instance): void {
    this.exports = exports as Record<string, Raw>;
    this.memory = exports.memory as WebAssembly.Memory;
    for (const name in exports)
      if (name.startsWith(ABI_PREFIX)) this.abi[name.slice(ABI_PREFIX.length)] = this.exports[name];
  }

  readonly getMemory = (): WebAssembly.Memory => this.memory as WebAssembly.Memory;

  /** A view of 32-bit words, good until the next call into the module. */
  words(address: number, count: number): Uint32Array {
    return new Uint32Array(this.getMemory().buffer, address >>> 0, count);
  }

  /** Calls a function of the ABI that also takes words from the buffer, and gives a handle. */
  callWithWords(name: string, words: readonly number[], ...args: number[]): number {
    const buffer = this.abi.buffer(words.length);
    this.words(buffer, words.length).set(words);
    return this.abi[name](...args);
  }

  write(stream: "stdout" | "stderr", bytes: Uint8Array): void {
    const text = this.decoders[stream].decode(bytes.subarray(this.repeated), { stream: true });
    this.repeated = stream === "stdout" ? bytes.length : 0;
    const sink = this.console[stream];
    if (stream === "stderr" && this.words(layout.CONTROL_FAILING, 1)[0]) this.report += text;
    else if (sink) this.deliver(sink, text);
    else if (stream === "stderr") console.error(text.trimEnd());
    else {
      const lines = (this.unfinishedLine + text).split("\n");
      this.unfinishedLine = lines.pop() ?? "";
      for (const line of lines) console.log(line);
      if (this.unfinishedLine) queueMicrotask(() => this.finishOutput());
    }
    this.repeated = 0;
  }

  /** The runtime is in the middle of its work during a write, so the sink must not call into the module. */
  private deliver(sink: (text: string) => void, text: string): void {
    const before = this.barred;
    this.barred = IN_A_WRITE;
    try {
      sink(text);
    } catch (error) {
      this.thrown = error;
      throw error;
    } finally {
      this.barred = before;
    }
  }

  /** Gives the console a last line that has no end. */
  finishOutput(): void {
    if (this.unfinishedLine) console.log(this.unfinishedLine);
    this.unfinishedLine = "";
  }

  /** Runs the host's own code for the module. */
  outside<T>(action: () => T): T {
    const outer = this.depth;
    this.depth = this.abi.depth();
    try {
      return action();
    } catch (error) {
      this.thrown = error;
      throw error;
    } finally {
      this.depth = outer;
    }
  }

  /** Runs an action that calls into the module. */
  inside<T>(action: () => T): T {
    if (this.barred) throw this.barred;
    try {
      return action();
    } catch (error) {
      throw this.failure(error);
    }
  }

  /** Mends the instance after a call into it has thrown, and gives what to throw in turn. */
  failure(error: unknown): unknown {
    let cause = error;
    const isOverflow = error !== this.thrown && isStackOverflow(error);
    if (isOverflow) {
      this.abi.recover?.(this.depth);
      try {
        this.exports[OUT_OF_STACK_EXPORT]();
      } catch (exit) {
        cause = exit;
      }
    }
    const result = cause instanceof Exit ? this.errorFor(cause.code, isOverflow) : cause;
    this.report = "";
    this.finishOutput();
    this.abi.recover?.(this.depth);
    return result;
  }

  /** @param isOverflow whether JavaScript's stack ran out, rather than the module's root stack */
  private advised(report: string, isOverflow: boolean): string {
    const remedies = {
      stack: isOverflow ? "JavaScript's own stack is full" : "compile with a larger maxStack",
      memory: "compile with a larger maxHeap",
    };
    return withRemedy(report, remediesIn(new DataView(this.getMemory().buffer), remedies));
  }

  private errorFor(code: number, isOverflow: boolean): Error {
    const report = this.report.trimEnd();
    const message = code === layout.EXIT_EXHAUSTED ? this.advised(report, isOverflow) : report;
    const site = failedSite(new DataView(this.getMemory().buffer));
    if (code === layout.EXIT_BLAME && site)
      return new BlameError(message, site, site.positive ? "positive" : "negative", site.label);
    const error = new ProgramError(message, code, site && { file: site.file, line: site.line, column: site.column });
    // The collector may have stopped halfway.
    if (code === layout.EXIT_EXHAUSTED && message.includes(": out of memory;")) this.barred = error;
    return error;
  }
}
