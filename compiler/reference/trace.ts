/** Prints a run, one reduction a line. Each line shows the top-level item that is running, after the reduction. */

import { StreamError, type Streams } from "../host/wasi.js";
import type { Cast } from "../ir/calculi/blame.js";
import { showLabel } from "../ir/calculi/label.js";
import { TermPrinter } from "../ir/calculi/print.js";
import type { Term } from "../ir/calculi/term.js";
import { childrenOf } from "../ir/calculi/walk.js";
import { quote } from "../report/quote.js";
import { render } from "../support/pretty.js";
import type { Calculus } from "./calculus.js";
import { Engine, type EngineOutcome } from "./engine.js";
import { Readback } from "./readback.js";

/** A line shows this many frames around the redex, this many values in them, and this much text. */
const MOST_FRAMES = 60;
const MOST_VALUES = 200;
const MOST_TEXT = 4000;

/** How far a program runs on when its trace cannot be written, in case it is about to fail. */
const MOST_UNSEEN_STEPS = 1_000_000;

const ONE_LINE = Number.POSITIVE_INFINITY;

function row(step: string, rule: string, pending: string, text: string): string {
  return `${step.padStart(5)}  ${rule.padEnd(11)} ${pending.padStart(5)}  ${text}\n`;
}

function showTerm<C>(term: Term<C>, { notation }: Calculus<C>, width: number): string {
  const text = render(new TermPrinter(notation).doc(term), width);
  return text.length > MOST_TEXT ? `${text.slice(0, MOST_TEXT)}…` : text;
}

/** The top-level item that runs first, if there is one. */
export function showStart<C>(program: Term<Cast>, calculus: Calculus<C>, width = ONE_LINE): string | undefined {
  const first = childrenOf(calculus.fromB(program)).find((item) => item.kind !== "lambda" && item.kind !== "tlambda");
  return first && showTerm(first, calculus, width);
}

export function showState<C>({ machine }: Engine<C>, calculus: Calculus<C>, width = ONE_LINE): string {
  // The outermost frame is the rest of the file.
  const first = Math.max(1, machine.frames.length - MOST_FRAMES);
  const term = new Readback<C>(MOST_VALUES).state(machine.focus, machine.frames.slice(first));
  return `${first > 1 ? "… " : ""}${showTerm(term, calculus, width)}`;
}

/** The reduction to blame that ended a run, if one did. */
export function lastReduction<C>({ stop }: Engine<C>): { readonly rule: string; readonly term: string } | undefined {
  const { reason, rule } = stop ?? {};
  if (!rule || reason?.kind !== "blame") return undefined;
  return { rule, term: reason.cause ? `blame ${showLabel(reason.cause.label)}` : "blame" };
}

export function trace<C>(
  program: Term<Cast>,
  calculus: Calculus<C>,
  file: string,
  streams: Streams,
  mostSteps: number,
): EngineOutcome {
  let fault: StreamError | undefined;
  let bound = mostSteps;
  let steps = 0;
  const print = (text: () => string): void => {
    try {
      if (!fault) streams.write("stdout", new TextEncoder().encode(text()));
    } catch (error) {
      if (!(error instanceof StreamError)) throw error;
      fault = error;
      bound = Math.min(bound, steps + MOST_UNSEEN_STEPS);
    }
  };
  const decoder = new TextDecoder();
  let output = "";
  const write: Streams["write"] = (stream, bytes) => {
    if (stream === "stdout") output += decoder.decode(bytes, { stream: true });
    else streams.write(stream, bytes);
  };
  const engine = new Engine(program, calculus, file, { read: (buffer) => streams.read(buffer), write });

  print(() => row("step", "rule", "casts", "term"));
  const start = showStart(program, calculus);
  if (start) print(() => row("0", "", "0", start));
  for (let rule = engine.step(); rule; rule = engine.step()) {
    steps++;
    print(() => row(String(steps), rule, String(engine.machine.pendingCasts), showState(engine, calculus)));
    engine.library.flush();
    if (output) print(() => row("", "output", "", quote(output)));
    output = "";
    if (steps < bound || engine.machine.frames.length === 0) continue;
    print(() => `stopped after ${steps} steps; --steps raises the bound\n`);
    break;
  }
  const last = lastReduction(engine);
  if (last) print(() => row(String(steps + 1), last.rule, "0", last.term));
  const outcome = engine.finish();
  if (fault && outcome.exitCode === 0) throw fault;
  return outcome;
}
