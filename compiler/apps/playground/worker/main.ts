/** A worker: does the page's jobs, one at a time. */
import { frontEnd, toWasm } from "../../../compile.js";
import { runCommand } from "../../../host/command.js";
import type { Program } from "../../../ir/program.js";
import { DEFAULT_OPTIONS } from "../../../options.js";
import { CompileError } from "../../../report/diagnostic.js";
import { Source } from "../../../report/source.js";
import { isStackOverflow } from "../../../support/overflow.js";
import { showStage } from "../../stages.js";
import { FILE, type InputOf, type Jobs, type Reply, type Request, type ResultOf } from "../protocol.js";
import { castRows } from "./casts.js";
import { pendingCasts, stepAt } from "./reductions.js";
import { BoundedStreams } from "./streams.js";

/** A browser may end the whole tab if it takes all that a module can address. */
const MAX_HEAP = 2 ** 29;

let latest: { readonly text: string; readonly program: Program } | undefined;

function programOf(text: string): Program {
  if (latest?.text !== text) latest = { text, program: frontEnd(new Source(FILE, text)) };
  return latest.program;
}

function reply(message: Reply): void {
  postMessage(message);
}

const JOBS: { [Name in keyof Jobs]: (input: InputOf<Name>) => ResultOf<Name> | Promise<ResultOf<Name>> } = {
  check: ({ text }) => programOf(text).warnings,
  casts: ({ text }) => castRows(programOf(text).term),
  stage: ({ text, stage, optimize }) => showStage(programOf(text), stage, { ...DEFAULT_OPTIONS, optimize }),
  build: ({ text, optimize }) => toWasm(programOf(text), { ...DEFAULT_OPTIONS, optimize }),
  run: ({ wasm, input }) => {
    const start = performance.now();
    const settings = { lineBuffered: true, maxHeap: MAX_HEAP };
    const streams = new BoundedStreams(input, reply);
    const { exitCode, site } = runCommand(new WebAssembly.Module(wasm), streams, settings);
    streams.finish();
    return { exitCode, site, milliseconds: performance.now() - start };
  },
  step: ({ text, input, calculus, index, width }) => stepAt(programOf(text), input, calculus, index, width),
  plot: ({ text, input, steps }) => ({
    B: pendingCasts(programOf(text), input, "B", steps),
    S: pendingCasts(programOf(text), input, "S", steps),
  }),
};

function explain(error: unknown): string {
  const cause = error instanceof Error ? error.message : String(error);
  if (isStackOverflow(error)) {
    return "This program nests too deeply for the browser's stack. The onecast command has a larger one.";
  }
  if (error instanceof WebAssembly.CompileError) return `This browser refused the WebAssembly module: ${cause}`;
  return `The playground failed: ${cause}`;
}

async function answer<Name extends keyof Jobs>({ name, input }: Request<Name>): Promise<void> {
  try {
    reply({ kind: "done", result: await JOBS[name](input) });
  } catch (error) {
    if (error instanceof CompileError) reply({ kind: "rejected", diagnostics: error.diagnostics });
    else reply({ kind: "failed", message: explain(error) });
  }
}

let queue = Promise.resolve();
addEventListener("message", ({ data }: MessageEvent<Request>) => {
  queue = queue.then(() => answer(data));
});
