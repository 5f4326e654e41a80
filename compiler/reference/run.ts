/** A program on the reference evaluators. */

import type { Streams } from "../host/wasi.js";
import type { Program } from "../ir/program.js";
import type { CalculusName } from "../options.js";
import { calculusFor } from "./calculus.js";
import { Engine, type EngineLimits, type EngineOutcome } from "./engine.js";
import { trace } from "./trace.js";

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
