/** Compiling the program to Wasm, to run it or to save it. */
import { EXIT_BLAME, EXIT_EXHAUSTED, EXIT_RUN_TIME_ERROR } from "../../../../runtime-as/layout.js";
import type { FailedSite } from "../../../host/command.js";
import { explainBlame } from "../../../report/blame.js";
import { CompileError } from "../../../report/diagnostic.js";
import { Renderer } from "../../../report/render.js";
import { Source } from "../../../report/source.js";
import { FILE } from "../protocol.js";
import type { Context } from "./context.js";
import { byId, showCount, showStatus } from "./dom.js";
import { Output } from "./output.js";
import { excuse } from "./workers.js";

const ENDINGS: Readonly<Record<number, string>> = {
  0: "Finished",
  [EXIT_BLAME]: "Ended in blame",
  [EXIT_RUN_TIME_ERROR]: "Ended in a run-time error",
  [EXIT_EXHAUSTED]: "Ran out of space",
};

const LIMITS_NOTE = "The playground's limits are fixed. Download the module and use onecast run for larger ones.\n";

/** How long the browser is given to start reading a download. */
const DOWNLOAD_MILLISECONDS = 60_000;

function rendererFor(text: string): Renderer {
  const source = new Source(FILE, text);
  return new Renderer(() => source);
}

export class Runner {
  private readonly output = new Output(byId("output"));
  /** A run that is no longer the latest has nothing more to say. */
  private latest = 0;
  private hasCompiled = false;

  constructor(private readonly context: Context) {}

  /** Ends any run, and forgets the last. */
  reset(): void {
    this.latest++;
    this.context.workers.runner.stop();
    this.context.editor.clearFailure();
    this.output.clear();
    showStatus("");
  }

  async run(): Promise<void> {
    this.reset();
    const { latest, context, output } = this;
    const { text, input } = context.draft();
    try {
      const wasm = await this.build(text);
      if (latest !== this.latest) return;
      showStatus("Running…");
      let complaint = "";
      const { exitCode, site, milliseconds } = await context.workers.runner.ask("run", { wasm, input }, (written) => {
        if (written.kind === "stderr") complaint += written.text;
        output.write(written);
      });
      const explanation = site && exitCode === EXIT_BLAME ? await this.explain(text, site) : "";
      if (latest !== this.latest) return;
      if (site) this.showFailure(text, site, complaint, explanation);
      if (exitCode === EXIT_EXHAUSTED) output.write({ kind: "note", text: LIMITS_NOTE });
      showStatus(`${ENDINGS[exitCode] ?? "Failed"} after ${showCount(Math.ceil(milliseconds))} ms (exit ${exitCode}).`);
    } catch (error) {
      if (latest !== this.latest) return;
      if (error instanceof CompileError) {
        output.write({ kind: "stderr", text: rendererFor(text).diagnostics(error.diagnostics) });
      }
      showStatus(excuse(error));
    }
    output.flush();
  }

  async download(): Promise<void> {
    try {
      const wasm = await this.build(this.context.editor.text);
      const link = document.createElement("a");
      link.href = URL.createObjectURL(new Blob([wasm], { type: "application/wasm" }));
      link.download = "main.wasm";
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MILLISECONDS);
      showStatus(`Built ${link.download}, ${showCount(wasm.length)} bytes.`);
    } catch (error) {
      showStatus(excuse(error));
    }
  }

  private async build(text: string): Promise<Uint8Array<ArrayBuffer>> {
    showStatus(this.hasCompiled ? "Compiling…" : "Loading the compiler…");
    const wasm = await this.context.workers.compiler.ask("build", { text, optimize: this.context.optimize() });
    this.hasCompiled = true;
    return wasm;
  }

  /** A module knows no types, so the checker is asked which cast was there. */
  private async explain(text: string, { line, column, positive }: FailedSite): Promise<string> {
    const casts = await this.context.workers.checker.ask("casts", { text });
    const here = casts.filter((cast) => cast.line === line && cast.column === column);
    return explainBlame(positive, here);
  }

  private showFailure(text: string, site: FailedSite, complaint: string, explanation: string): void {
    const { line, column, width } = site;
    const excerpt = rendererFor(text).excerpt({ ...site, end: { line, column: column + width } });
    this.output.write({ kind: "note", text: excerpt + explanation });
    const { editor } = this.context;
    if (text === editor.text) editor.markFailure(site, complaint.split(`${FILE}:${line}:${column}: `).at(-1) ?? "");
  }
}
