/** The page's side of its workers. */
import { CompileError } from "../../../report/diagnostic.js";
import type { InputOf, Jobs, Reply, ResultOf, Written } from "../protocol.js";

/** How a job ends when its worker is stopped. */
export class Stopped extends Error {
  constructor() {
    super("Stopped.");
  }
}

interface Waiting {
  resolve(result: unknown): void;
  reject(error: Error): void;
  onOutput?(written: Written): void;
}

/** A queue of jobs, and a worker that is started when one needs it. */
export class Lane {
  private worker?: Worker;
  private readonly waiting: Waiting[] = [];

  constructor(private readonly onChange: () => void) {}

  get isBusy(): boolean {
    return this.waiting.length > 0;
  }

  ask<Name extends keyof Jobs>(
    name: Name,
    input: InputOf<Name>,
    onOutput?: Waiting["onOutput"],
  ): Promise<ResultOf<Name>> {
    return new Promise((resolve, reject) => {
      this.worker ??= this.start();
      this.worker.postMessage({ name, input });
      this.waiting.push({ resolve, reject, onOutput });
      this.onChange();
    });
  }

  stop(): void {
    if (this.isBusy) this.end(new Stopped());
  }

  private start(): Worker {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply>): void => this.receive(data);
    worker.onerror = (): void => this.end(new Error("The compiler could not be loaded. Is the server still running?"));
    return worker;
  }

  private end(reason: Error): void {
    if (this.worker) {
      // Messages that are already on their way must not be taken for the next worker's.
      this.worker.onmessage = this.worker.onerror = null;
      this.worker.terminate();
    }
    this.worker = undefined;
    for (const job of this.waiting.splice(0)) job.reject(reason);
    this.onChange();
  }

  private receive(reply: Reply): void {
    switch (reply.kind) {
      case "stdout":
      case "stderr":
      case "note":
        this.waiting[0].onOutput?.(reply);
        return;
      case "failed":
        // The failure may have left the compiler's tables half updated.
        this.end(new Error(reply.message));
        return;
      case "done":
        this.waiting.shift()?.resolve(reply.result);
        break;
      case "rejected":
        this.waiting.shift()?.reject(new CompileError(reply.diagnostics));
        break;
    }
    this.onChange();
  }
}

/** Three lanes, so that checking never waits for Binaryen to load, and stopping a program does not unload it. */
export class Workers {
  readonly checker: Lane;
  readonly compiler: Lane;
  readonly runner: Lane;
  private readonly lanes: readonly Lane[];

  constructor(onBusy: (isBusy: boolean) => void) {
    const onChange = (): void => onBusy(this.lanes.some((lane) => lane.isBusy));
    this.lanes = [new Lane(onChange), new Lane(onChange), new Lane(onChange)];
    [this.checker, this.compiler, this.runner] = this.lanes;
  }

  stop(): void {
    for (const lane of this.lanes) lane.stop();
  }
}

/** Why a job has no result, in a sentence. */
export function excuse(error: unknown): string {
  return error instanceof CompileError ? "The program has errors." : (error as Error).message;
}
