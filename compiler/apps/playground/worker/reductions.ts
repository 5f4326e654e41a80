/** The reference evaluators, for the stepper and the plot. Going back a step is running again for one fewer. */

import { MemoryStreams } from "../../../host/memory-streams.js";
import type { Streams } from "../../../host/wasi.js";
import type { Program } from "../../../ir/program.js";
import type { CalculusName } from "../../../options.js";
import { calculusFor } from "../../../reference/calculus.js";
import { Engine } from "../../../reference/engine.js";
import { lastReduction, showStart, showState } from "../../../reference/trace.js";
import type { Series, Step } from "../protocol.js";
import { BoundedStreams } from "./streams.js";

/** An evaluator's values are many times the size of a module's. */
const LIMITS = { maxHeap: 2 ** 26 };

function start(program: Program, name: CalculusName, streams: Streams): Engine<unknown> {
  return new Engine(program.term, calculusFor(program, name), program.file, streams, LIMITS);
}

export function pendingCasts(program: Program, input: string, name: CalculusName, steps: number): Series {
  const source = new MemoryStreams(input);
  const engine = start(program, name, { read: (buffer) => source.read(buffer), write: () => {} });
  const pending = [0];
  while (engine.step()) {
    if (pending.length > steps) return { pending, hasEnded: false };
    pending.push(engine.machine.pendingCasts);
  }
  return { pending, hasEnded: true };
}

/** The state after `wanted` reductions, or the last if there are fewer. */
export function stepAt(program: Program, input: string, name: CalculusName, wanted: number, width: number): Step {
  // Printing a state costs far more than a step, so a first run finds which two to print.
  const { pending, hasEnded } = pendingCasts(program, input, name, wanted);
  const count = pending.length - 1;

  const calculus = calculusFor(program, name);
  let output = "";
  const streams = new BoundedStreams(input, ({ text }) => {
    output += text;
  });
  const engine = start(program, name, streams);
  let term = showStart(program.term, calculus, width) ?? "";
  let before: string | undefined;
  let rule: string | undefined;
  for (let index = 1; index <= count; index++) {
    rule = engine.step();
    if (index >= count - 1) [before, term] = [term, showState(engine, calculus, width)];
  }
  engine.library.flush();
  const reached = { index: count, rule, before, term, pendingCasts: pending[count], output, isLast: false };
  if (!hasEnded) return reached;

  engine.step();
  engine.finish();
  const blame = lastReduction(engine);
  if (!blame) return { ...reached, output, isLast: true };
  return wanted > count ? { ...blame, index: count + 1, before: term, pendingCasts: 0, output, isLast: true } : reached;
}
