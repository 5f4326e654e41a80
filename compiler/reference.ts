/** A program on the reference evaluators. */
import { calculusFor } from "./evaluate/calculus.js";
import { Engine, type EngineLimits, type EngineOutcome } from "./evaluate/engine.js";
import { trace } from "./evaluate/trace.js";
import type { Program } from "./front-end.js";
import type { Streams } from "./host/wasi.js";
import type { CalculusName } from "./options.js";

export function evaluate(
  program: Program,
  calculus: CalculusName,
  streams: Streams,
  limits?: EngineLimits,
): EngineOutcome {
  return new Engine(program.term, calculusFor(program, calculus), program.file, streams, limits).run();
}

export function traceProgram(program: Program, calculus: CalculusName, streams: Streams, steps: number): EngineOutcome {
  return trace(program.term, calculusFor(program, calculus), program.file, streams, steps);
}
