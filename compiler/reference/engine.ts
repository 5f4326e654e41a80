/** Runs a program on a reference evaluator, with the output, first line and exit code that its module would have. */

import { EXIT_BLAME, EXIT_EXHAUSTED, EXIT_RUN_TIME_ERROR, EXIT_USAGE } from "../../runtime-as/layout.js";
import { type Ending, type FailedSite, noHostLine } from "../host/command.js";
import { NO_MORE, type Remedies, withRemedy } from "../host/exhaustion.js";
import { Exit, type Streams, writeReport } from "../host/wasi.js";
import type { Cast } from "../ir/calculi/blame.js";
import type { Term } from "../ir/calculi/term.js";
import { assertWellTyped } from "../ir/calculi/well-typed.js";
import { blameLine, showPlace, showSealer, showSuspects } from "../ir/failure.js";
import { DEFAULT_OPTIONS } from "../options.js";
import { type Span, siteOf } from "../report/source.js";
import type { Calculus } from "./calculus.js";
import { SEALED } from "./extension-printing.js";
import { RuntimeLibrary } from "./library.js";
import { Machine } from "./machine.js";
import { showBriefly } from "./show.js";
import { type BlameCause, Stop, type Value } from "./value.js";

/** What a frame and a vector's element count for against the limits. */
const FRAME_SIZE = 128;
const CELL_SIZE = 8;
/** JavaScript engines refuse arrays not much longer than this. */
const MOST_CELLS = 2 ** 26;
/** Output is flushed this often, so that a long run shows what it has printed. */
const STEPS_PER_FLUSH = 2 ** 16;

export interface EngineLimits {
  readonly maxHeap?: number;
  readonly maxStack?: number;
  /** What to advise if one of those is reached. */
  readonly remedies?: Remedies;
}

export interface EngineOutcome extends Ending {
  readonly steps: number;
  readonly peakFrames: number;
  readonly peakPendingCasts: number;
}

/** One run of a program, which a caller may step through. */
export class Engine<C> {
  readonly machine: Machine<C>;
  readonly library: RuntimeLibrary;
  /** Why the program failed, once it has. */
  stop?: Stop;
  private readonly remedies?: Remedies;
  private readonly canHaveMoreCells: boolean;
  private ending?: Ending;
  private readonly counts = { steps: 0, peakFrames: 0, peakPendingCasts: 0 };

  constructor(
    program: Term<Cast>,
    private readonly calculus: Calculus<C>,
    private readonly file: string,
    private readonly streams: Streams,
    { maxHeap = DEFAULT_OPTIONS.maxHeap, maxStack = DEFAULT_OPTIONS.maxStack, remedies }: EngineLimits = {},
  ) {
    this.remedies = remedies;
    this.canHaveMoreCells = maxHeap / CELL_SIZE < MOST_CELLS;
    const term = calculus.fromB(program);
    assertWellTyped(term, calculus.typing);
    this.library = new RuntimeLibrary(streams);
    const limits = { frames: maxStack / FRAME_SIZE, cells: Math.min(MOST_CELLS, maxHeap / CELL_SIZE) };
    this.machine = new Machine(term, calculus.rules, this.library, limits);
  }

  /** Makes one reduction and gives its rule, or nothing if the program has ended or has now failed. */
  step(): string | undefined {
    const { machine, counts } = this;
    try {
      const rule = machine.step();
      if (rule && ++counts.steps % STEPS_PER_FLUSH === 0) this.library.flush();
      counts.peakFrames = Math.max(counts.peakFrames, machine.frames.length);
      counts.peakPendingCasts = Math.max(counts.peakPendingCasts, machine.pendingCasts);
      return rule;
    } catch (error) {
      if (error instanceof Stop) this.stop = error;
      else if (error instanceof Exit) this.ending = { exitCode: error.code };
      else throw error;
      return undefined;
    }
  }

  /** Flushes the output, and reports any failure. */
  finish(): EngineOutcome {
    const ending = this.ending ?? (this.stop ? this.report(this.stop) : this.conclude());
    return { ...ending, ...this.counts };
  }

  run(): EngineOutcome {
    while (this.step());
    return this.finish();
  }

  private conclude(): Ending {
    try {
      this.library.finish();
      return { exitCode: 0 };
    } catch (error) {
      if (!(error instanceof Exit)) throw error;
      return { exitCode: error.code };
    }
  }

  private exhaustionLine(kind: "out of stack" | "out of memory"): string {
    const line = `${this.file}: ${kind}`;
    if (kind === "out of memory" && !this.canHaveMoreCells) return `${line}; ${NO_MORE}`;
    return this.remedies ? withRemedy(line, this.remedies) : line;
  }

  private report({ reason }: Stop): Ending {
    this.library.flushBeforeReport();
    const ending = (exitCode: number, line: string, span?: Span, positive = true): Ending => {
      writeReport(this.streams, `${line}\n`);
      const site: FailedSite | undefined = span && { ...siteOf(span), positive };
      return { exitCode, site };
    };
    if (reason.kind === "error") {
      return ending(EXIT_RUN_TIME_ERROR, `${showPlace(reason.span)}: run-time error: ${reason.message}`, reason.span);
    }
    if (reason.kind === "no host") return ending(EXIT_USAGE, noHostLine(reason.name));
    if (reason.kind !== "blame") return ending(EXIT_EXHAUSTED, this.exhaustionLine(reason.kind));
    if (!reason.cause) return ending(EXIT_BLAME, `${this.file}: blame: a cast failed (threesomes have no labels)`);
    const { label } = reason.cause;
    return ending(EXIT_BLAME, this.blameText(reason.cause), label.span, label.positive);
  }

  private blameText({ label, expected, got, value, sealer, isShown }: BlameCause): string {
    const { isTransient, rules } = this.calculus;
    const polarity = label.positive ? "positive" : "negative";
    let text = blameLine(label.span, isTransient ? "transient" : polarity, label.name, expected, got);
    if (!isShown) text += `\nThe value is ${value ? showBriefly(value as Value<C>, rules) : SEALED}`;
    if (sealer) text += showSealer(sealer.span);
    if (isTransient && value) text += showSuspects(this.machine.extensions.suspects(label, value));
    return text;
  }
}
